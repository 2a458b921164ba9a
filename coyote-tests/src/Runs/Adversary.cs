using Microsoft.Coyote.Runtime;

namespace Manet.Coyote;

/// <summary>
/// Decides when the requests and the bounded events of one run happen. Left to the scheduler they would all come in the
/// first few steps. So each run draws its own mix, as in swarm testing: a pace, a weight for each kind of event, the
/// kinds that wait for rest, and perhaps one node whose routes the timers single out.
/// </summary>
internal sealed class Adversary
{
    private readonly ICoyoteRuntime runtime;
    private readonly int meanGap;
    private readonly List<Choice> choices;

    // A fault in the routes to one node needs its events to meet, so timers about other nodes come last.
    private readonly NodeId focus;

    // Of unlimited changes a run makes a number that it draws, and leaves this many.
    private readonly int changesUnused;

    public Adversary(Exploration exploration, ICoyoteRuntime runtime)
    {
        this.runtime = runtime;
        meanGap = 1 << runtime.RandomInteger(int.Log2(exploration.FloodEvents) + 2);
        var budgets = Enum.GetValues<Budget>().Where(budget => exploration.Scenario.Bounds[budget] > 0).Cast<Budget?>();
        choices =
        [
            .. from budget in budgets.Append(null)
            select new Choice(
                budget,
                Weight: 1 << (2 * runtime.RandomInteger(3)),
                WaitsForRest: runtime.RandomInteger(3) == 0
            ),
        ];
        focus = runtime.RandomBoolean() ? MostlyADestination(exploration.Scenario) : NodeId.None;
        if (exploration.Scenario.Bounds.Changes == Bounds.Unlimited)
        {
            int most = Exploration.MostOfUnlimitedChanges >> runtime.RandomInteger(5);
            changesUnused = Bounds.Unlimited - runtime.RandomInteger(1 + most);
        }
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

        var open = choices.FindAll(choice => (isIdle || !choice.WaitsForRest) && HasAnyLeft(network, choice.Budget));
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

    private NodeId MostlyADestination(Scenario scenario)
    {
        List<Request> wanted = [.. scenario.Requests, .. scenario.Flows];
        return wanted.Count > 0 && runtime.RandomInteger(4) > 0
            ? wanted[runtime.RandomInteger(wanted.Count)].Destination
            : new NodeId(runtime.RandomInteger(scenario.Topology.Count));
    }

    private bool IsInFocus(NetworkEvent happening) =>
        focus.IsNone || happening.Kind != EventKind.Timer || happening.Peer.IsNone || happening.Peer == focus;

    private bool HasAnyLeft(Network network, Budget? budget) =>
        budget is { } bound
            ? network.Remaining[bound] > (bound == Budget.Changes ? changesUnused : 0)
            : network.History.Asked.Count < network.Scenario.Requests.Count;

    /// <summary>
    /// The events under one budget, or the requests. Kinds get equal chances, or a sparse network would hardly ever
    /// lose a link.
    /// </summary>
    private List<NetworkEvent> Candidates(Network network, Budget? budget)
    {
        var nodes = budget is null
            ? network.Scenario.Requests.Select(request => request.Source).Distinct()
            : network.Nodes;
        var events = nodes
            .SelectMany(network.Optional)
            .Where(happening => BudgetOf(network, happening) == budget)
            .ToList();
        var kinds = (events.Exists(IsInFocus) ? events.Where(IsInFocus) : events)
            .GroupBy(happening => (happening.Kind, happening.TimerName))
            .ToList();
        return kinds.Count == 0 ? [] : [.. kinds[runtime.RandomInteger(kinds.Count)]];
    }

    /// <summary>The events under one budget, or the requests if that is null.</summary>
    private sealed record Choice(Budget? Budget, int Weight, bool WaitsForRest);
}
