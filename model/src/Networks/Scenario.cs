namespace Manet.Model;

/// <summary>A source and a destination.</summary>
public readonly record struct Request(NodeId Source, NodeId Destination)
{
    /// <summary>Reads <c>A:D</c>. Names may hold colons themselves, as IPv6 addresses do.</summary>
    /// <exception cref="InputException">The text is not of that form, or names a node that is not there.</exception>
    public static Request Parse(string text, NodeNames names)
    {
        var splits = Enumerable
            .Range(0, text.Length)
            .Where(at => text[at] == ':')
            .Select(at => (From: text[..at].Trim(), To: text[(at + 1)..].Trim()))
            .ToList();
        if (splits.Count == 0)
        {
            throw new InputException($"'{text}' is not of the form SOURCE:DESTINATION");
        }

        var (source, destination) = splits.MaxBy(split =>
            names.All.Count(name => name == split.From || name == split.To)
        );
        var request = new Request(names.Find(source), names.Find(destination));
        return request.Source != request.Destination
            ? request
            : throw new InputException($"in '{text}' the source is the destination");
    }
}

/// <summary>Which queued messages a node may take next.</summary>
public enum DeliveryOrder
{
    /// <summary>Each directed link is first-in first-out.</summary>
    Link,

    /// <summary>Each receiver has one queue, as one radio does.</summary>
    Inbox,

    /// <summary>Messages may overtake.</summary>
    Any,
}

/// <summary>The state in which a search finds the network.</summary>
public enum StartState
{
    /// <summary>Every node has just been switched on.</summary>
    Cold,

    /// <summary>
    /// The network has run undisturbed for <see cref="Protocol.ConvergenceTime"/>. That uses none of the bounds.
    /// </summary>
    Converged,
}

/// <summary>How often each kind of event may happen in one run.</summary>
/// <param name="Losses">A queued message is lost.</param>
/// <param name="Changes">A link appears or disappears. It may be <see cref="Unlimited"/>.</param>
/// <param name="Expiries">A route's lifetime ends.</param>
/// <param name="Retries">A source's wait for a reply ends.</param>
/// <param name="Hellos">A node sends a periodic message.</param>
/// <param name="Timeouts">Another timer fires.</param>
/// <param name="Packets">A node sends a data packet.</param>
/// <param name="Reboots">A node restarts with no state.</param>
public readonly record struct Bounds(
    int Losses = 0,
    int Changes = 0,
    int Expiries = 0,
    int Retries = 0,
    int Hellos = 0,
    int Timeouts = 0,
    int Packets = 0,
    int Reboots = 0
)
{
    /// <summary>As <see cref="Changes"/>: links change as often as they like.</summary>
    public const int Unlimited = int.MaxValue;

    internal const string UnlimitedText = "any";

    internal int this[Budget budget] =>
        budget switch
        {
            Budget.Losses => Losses,
            Budget.Changes => Changes,
            Budget.Expiries => Expiries,
            Budget.Retries => Retries,
            Budget.Hellos => Hellos,
            Budget.Timeouts => Timeouts,
            Budget.Packets => Packets,
            _ => Reboots,
        };

    /// <summary>A bound as flags and files spell it.</summary>
    internal string Text(Budget budget) =>
        budget == Budget.Changes && Changes == Unlimited ? UnlimitedText : $"{this[budget]}";

    internal Bounds With(Budget budget, int count) =>
        budget switch
        {
            Budget.Losses => this with { Losses = count },
            Budget.Changes => this with { Changes = count },
            Budget.Expiries => this with { Expiries = count },
            Budget.Retries => this with { Retries = count },
            Budget.Hellos => this with { Hellos = count },
            Budget.Timeouts => this with { Timeouts = count },
            Budget.Packets => this with { Packets = count },
            _ => this with { Reboots = count },
        };
}

/// <summary>Names one of the <see cref="Bounds"/>.</summary>
internal enum Budget
{
    Losses,
    Changes,
    Expiries,
    Retries,
    Hellos,
    Timeouts,
    Packets,
    Reboots,
}

internal static class Budgets
{
    /// <summary>The bound on timers of a role; null if they fire freely.</summary>
    public static Budget? For(TimerRole role) =>
        role switch
        {
            TimerRole.Expiry => Budget.Expiries,
            TimerRole.Retry => Budget.Retries,
            TimerRole.Periodic => Budget.Hellos,
            TimerRole.Timeout => Budget.Timeouts,
            _ => null,
        };

    /// <summary>Whether such an event can destroy what a discovery has achieved.</summary>
    public static bool Disturbs(this Budget budget) => budget.Disturbance() != Disturbances.None;

    public static Disturbances Disturbance(this Budget budget) =>
        budget switch
        {
            Budget.Losses => Disturbances.Loss,
            Budget.Changes => Disturbances.Change,
            Budget.Expiries => Disturbances.Expiry,
            Budget.Timeouts => Disturbances.Timeout,
            Budget.Reboots => Disturbances.Reboot,
            _ => Disturbances.None,
        };
}

/// <summary>A network, and what may happen in it.</summary>
/// <param name="Topology">The links at the start.</param>
public sealed record Scenario(Topology Topology)
{
    /// <summary>Each may start once, at any moment when its source has no route.</summary>
    public ValueList<Request> Requests { get; init; }

    /// <summary>Between whom data packets may be sent. If empty, between any two nodes.</summary>
    public ValueList<Request> Flows { get; init; }

    /// <summary>How often each disturbance may happen.</summary>
    public Bounds Bounds { get; init; }

    /// <summary>
    /// For a protocol that uses costs: a search gives each link whose cost is not stated each of these. If empty, such
    /// a link costs 1.
    /// </summary>
    public ValueList<double> Costs { get; init; }

    /// <summary>The only links that may change, whether they start up or down. If empty, any may.</summary>
    public ValueList<(NodeId One, NodeId Another)> ChangingLinks { get; init; }

    /// <summary>Whether links only break, so that none appears or comes back.</summary>
    public bool BreaksOnly { get; init; }

    /// <summary>The order of delivery.</summary>
    public DeliveryOrder Order { get; init; }

    /// <summary>The state before the first event.</summary>
    public StartState Start { get; init; }

    /// <summary>
    /// For each node whose start withholds broadcasts by chance: which, as in <see cref="NetworkEvent.Withheld"/>.
    /// </summary>
    internal NodeMap<int> WithheldAtStart { get; init; }

    internal NodeNames Names => Topology.Names;

    internal IEnumerable<Request> PossibleFlows =>
        Flows.IsEmpty
            ? from source in Names.Ids
            from destination in Names.Ids
            where source != destination
            select new Request(source, destination)
            : Flows;

    /// <summary>Whether the link between two nodes may change next, in a network with these links.</summary>
    internal bool LetsChange(Topology links, NodeId one, NodeId another) =>
        one != another
        && (!BreaksOnly || links.AreLinked(one, another))
        && (ChangingLinks.IsEmpty || ChangingLinks.Contains((one, another)) || ChangingLinks.Contains((another, one)));

    /// <summary>A scenario as the command line spells it: <c>Scenario.Parse("A-B,B-D", "A:D", "B:D")</c>.</summary>
    public static Scenario Parse(string links, params IEnumerable<string> requests)
    {
        var topology = Topology.Parse(links);
        return new(topology) { Requests = [.. requests.Select(request => Request.Parse(request, topology.Names))] };
    }
}
