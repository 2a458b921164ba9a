namespace Manet.Protocols.Rules;

/// <summary>
/// Makes a protocol of rules alone. Each node broadcasts all of its routes at intervals, and does nothing else.
/// </summary>
public static class PeriodicProtocol
{
    /// <summary>The protocol. Give it to <see cref="ProtocolPreset.Of"/> for a name and options.</summary>
    public static Protocol Of<TSummary, TAdvertisement>(
        RoutingRules<TSummary, TAdvertisement> rules,
        PeriodicOptions? options = null
    )
        where TSummary : struct, IEquatable<TSummary>
        where TAdvertisement : struct, IEquatable<TAdvertisement> =>
        new PeriodicProtocol<TSummary, TAdvertisement>(rules, options ?? new());
}

internal sealed record NoState
{
    public static NoState Only { get; } = new();
}

/// <summary>
/// All of a node's routes, so one that is left out is retracted. Each is taken as 12 bytes on the wire.
/// </summary>
/// <param name="Routes">The sender's advertisements, of itself first.</param>
/// <param name="HiddenFrom">Under split horizon, the next hop of each destination.</param>
internal sealed record PeriodicUpdate<TAdvertisement>(
    ValueList<Advertisement<TAdvertisement>> Routes,
    NodeMap<NodeId> HiddenFrom
) : Message
    where TAdvertisement : struct, IEquatable<TAdvertisement>
{
    public override string Kind => "UPDATE";

    public override int Bytes => DataPacket.IpAndUdpBytes + (12 * Routes.Count);

    public override string Describe(NodeNames names)
    {
        var routes = Routes.Select(route =>
            route.Describe(names) + (HiddenFrom.TryGet(route.Destination, out var next) ? $" via {names[next]}" : "")
        );
        return $"{Kind}({string.Join(", ", routes)})";
    }
}

internal sealed class PeriodicProtocol<TSummary, TAdvertisement>(
    RoutingRules<TSummary, TAdvertisement> rules,
    PeriodicOptions options
)
    : TableProtocol<NoState, TSummary, TAdvertisement>(
        rules,
        new(options.Lifetime) { Collection = options.Collection, QuietTime = options.QuietTime },
        options.Multipath
    )
    where TSummary : struct, IEquatable<TSummary>
    where TAdvertisement : struct, IEquatable<TAdvertisement>
{
    // Rules with no sequence number count to infinity, which RIP puts at this many updates.
    private const int CountToInfinity = 16;

    private static readonly TimerKind UpdateTimer = new("update", TimerRole.Periodic);

    public override bool UsesCosts => true;

    /// <summary>
    /// A rebooted node waits. Stale routes expire and are retracted hop by hop; then a new number crosses the network.
    /// </summary>
    public override Duration ConvergenceTime(int nodes) =>
        (options.QuietTime ?? Duration.Zero) + options.Lifetime + (options.Interval * ((2 * nodes) + CountToInfinity));

    protected override NoState Start(NodeContext node)
    {
        node.SetTimer(UpdateTimer.Only, Duration.Zero, jitter: options.Interval);
        return NoState.Only;
    }

    protected override NoState OnTimer(NodeContext node, NoState state, TimerId timer)
    {
        var jitter = options.Interval / 4;
        node.SetTimer(UpdateTimer.Only, options.Interval - jitter, jitter);
        if (options.Renumber)
        {
            RaiseOwnNumber(node);
        }

        List<Advertisement<TAdvertisement>> routes = [AdvertiseSelf(node)];
        NodeMap<NodeId> hiddenFrom = default;
        foreach (var (destination, entry) in Table(node).Entries)
        {
            if (Advertise(node, destination) is { } route)
            {
                routes.Add(route);
                hiddenFrom = options.SplitHorizon ? hiddenFrom.Set(destination, entry.NextHop) : hiddenFrom;
            }
        }

        node.Broadcast(new PeriodicUpdate<TAdvertisement>([.. routes], hiddenFrom));
        return state;
    }

    protected override NoState OnMessage(NodeContext node, NoState state, NodeId from, Message message)
    {
        var update = (PeriodicUpdate<TAdvertisement>)message;
        int cost = node.CostTo(from);
        List<NodeId> heard = new(update.Routes.Count);
        foreach (var route in update.Routes)
        {
            bool isHidden = update.HiddenFrom.TryGet(route.Destination, out var next) && next == node.Id;
            if (!isHidden && Hear(node, route, cost))
            {
                heard.Add(route.Destination);
            }
        }

        foreach (var destination in Table(node).Entries.Keys.Except([.. heard]))
        {
            Retract(node, destination, from);
        }

        return state;
    }

    /// <summary>With several next hops, a packet's source chooses one, so that a flow stays in order.</summary>
    protected override NoState OnPacket(NodeContext node, NoState state, NodeId from, DataPacket packet)
    {
        var hops = Table(node).AllNextHops(packet.Destination);
        if (hops.Count < 2)
        {
            return base.OnPacket(node, state, from, packet);
        }

        node.Forward(hops.ElementAt(packet.Source.Index % hops.Count), packet);
        return state;
    }
}
