using Microsoft.Coyote.Runtime;

namespace Manet.Coyote;

/// <summary>
/// Decides when the requests and the bounded events of one run happen. Left to the scheduler they would all come in the
/// first few steps, so each run draws its own pace, and its own weight for each kind of event.
/// </summary>
internal sealed class Adversary
{
    private const int MostOfUnlimitedChanges = 32;

    private readonly ICoyoteRuntime runtime;
    private readonly int meanGap;
    private readonly List<(Budget? Budget, int Weight)> choices;

    // A run must end, so of unlimited changes it makes a number that it draws, and leaves this many.
    private readonly int changesUnused;

    public Adversary(Exploration exploration, ICoyoteRuntime runtime)
    {
        this.runtime = runtime;
        meanGap = 1 << runtime.RandomInteger(int.Log2(exploration.FloodEvents) + 3);
        var budgets = Enum.GetValues<Budget>().Where(budget => exploration.Scenario.Bounds[budget] > 0).Cast<Budget?>();
        choices = [.. budgets.Append(null).Select(budget => (budget, 1 << (2 * runtime.RandomInteger(3))))];
        changesUnused =
            exploration.Scenario.Bounds.Changes == Bounds.Unlimited
                ? Bounds.Unlimited - runtime.RandomInteger(1 + (MostOfUnlimitedChanges >> runtime.RandomInteger(5)))
                : 0;
    }

    /// <summary>
    /// Now and then, an event that a request or a bound allows. An idle network gets one if there is any.
    /// </summary>
    public NetworkEvent? Next(Network network, bool isIdle)
    {
        if (!isIdle && runtime.RandomInteger(meanGap) > 0)
        {
            return null;
        }

        var open = choices.FindAll(choice =>
            choice.Budget is { } budget
                ? network.Remaining[budget] > (budget == Budget.Changes ? changesUnused : 0)
                : network.History.Asked.Count < network.Scenario.Requests.Count
        );
        while (open.Count > 0)
        {
            int at = 0;
            for (int draw = runtime.RandomInteger(open.Sum(choice => choice.Weight)); draw >= open[at].Weight; at++)
            {
                draw -= open[at].Weight;
            }

            if (Candidates(network, open[at].Budget) is { Count: > 0 } candidates)
            {
                return candidates[runtime.RandomInteger(candidates.Count)];
            }

            open.RemoveAt(at);
        }

        return null;
    }

    private static Budget? BudgetOf(Network network, NetworkEvent happening) =>
        happening.Kind switch
        {
            EventKind.Lose => Budget.Losses,
            EventKind.LinkUp or EventKind.LinkDown => Budget.Changes,
            EventKind.Packet => Budget.Packets,
            EventKind.Reboot => Budget.Reboots,
            EventKind.Timer => Budgets.For(RoleOfTimer(network, happening)),
            _ => null,
        };

    private static TimerRole RoleOfTimer(Network network, NetworkEvent firing) =>
        network.Node(firing.Node).Timers.First(timer => timer.Id.Kind.Name == firing.TimerName).Id.Kind.Role;

    /// <summary>
    /// The events under one budget, or the requests. Kinds get equal chances, or a sparse network would hardly ever
    /// lose a link.
    /// </summary>
    private List<NetworkEvent> Candidates(Network network, Budget? budget)
    {
        var nodes = budget is null
            ? network.Scenario.Requests.Select(request => request.Source).Distinct()
            : network.Nodes;
        var kinds = nodes
            .SelectMany(network.Optional)
            .Where(happening => BudgetOf(network, happening) == budget)
            .GroupBy(happening => (happening.Kind, happening.TimerName))
            .ToList();
        return kinds.Count == 0 ? [] : [.. kinds[runtime.RandomInteger(kinds.Count)]];
    }
}
