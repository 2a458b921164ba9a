namespace Manet.Protocols.Tests.Rules;

/// <summary>
/// Handlers that do anything that a rule table lets them, by a seed: they keep messages, hear them late, send them
/// again or pass them on, ask for long lifetimes and jitters, and send packets anywhere.
/// </summary>
internal sealed class HostileOnRules<TDistance>(
    RoutingRules<TDistance, TDistance> rules,
    TableTiming timing,
    int seed,
    int nodes
) : TableProtocol<Hoard, TDistance, TDistance>(rules, timing, isMultipath: seed % 2 == 0)
    where TDistance : struct, IEquatable<TDistance>
{
    private static readonly Duration Long = Duration.Seconds(20);

    protected override Hoard Start(NodeContext node) => Hoard.Start(node);

    protected override Hoard OnTimer(NodeContext node, Hoard state, TimerId timer)
    {
        var random = state.Random(seed, node);
        Hoard.Tick(node);
        if (random.Next(10) == 0)
        {
            RaiseOwnNumber(node);
        }

        List<Advertisement<TDistance>> routes = [AdvertiseSelf(node)];
        for (int tries = 0; tries < 2 * nodes; tries++)
        {
            if (Advertise(node, Any(random), Any(random)) is { } route)
            {
                routes.Add(route);
            }
        }

        var kept = state.Pick(random) as Rumour<Advertisement<TDistance>>;
        var own = new Rumour<Advertisement<TDistance>>([.. routes, .. kept?.Routes.Take(nodes) ?? []]);
        node.Broadcast(random.Next(4) == 0 ? kept ?? own : own, jitter: random.Next(2) == 0 ? Long : default);
        Retract(node, Any(random), Any(random));
        SelectHop(node, Any(random), Any(random));
        SetCost(node, Any(random), random.Next(-1, 3));
        return state.Keep(own);
    }

    protected override Hoard OnMessage(NodeContext node, Hoard state, NodeId from, Message message)
    {
        var random = state.Random(seed, node);
        foreach (var rumour in new[] { message, state.Pick(random) }.OfType<Rumour<Advertisement<TDistance>>>())
        {
            foreach (var route in rumour.Routes)
            {
                Hear(node, route, random.Next(-1, 3), Long);
            }
        }

        return state.Keep(message);
    }

    protected override Hoard OnPacket(NodeContext node, Hoard state, NodeId from, DataPacket packet) =>
        state.Misroute(node, packet, Any(state.Random(seed, node)));

    private NodeId Any(Random random) => new(random.Next(nodes));
}

/// <summary>
/// The same on a route table. These also change their copy, keep an old one, and advertise from one that is not the
/// engine's.
/// </summary>
/// <param name="isEngines">False for the control, which holds the table itself.</param>
internal sealed class HostileOnRoutes(int seed, int nodes, bool isEngines) : Protocol<HostileOnRoutes.State>
{
    private static readonly RouteReading Sound = new();

    // The control states no reading, or its first step outside the rules would be refused.
    public override RouteReading? Reading => isEngines ? Sound : null;

    public override bool EngineKeepsRoutes => isEngines;

    protected override State Start(NodeContext node) =>
        new(isEngines ? node.Routes.Table : new RouteTable(node.Id, Sound), Hoard.Start(node));

    protected override State OnTimer(NodeContext node, State state, TimerId timer)
    {
        var random = state.Hoard.Random(seed, node);
        Hoard.Tick(node);
        var kept = (state.Hoard.Pick(random) as Rumour<Advertisement>)?.Routes.Take(nodes).ToArray() ?? [];
        var copy = state.Copy;
        var invented = kept.Aggregate(copy, (table, heard) => table.Accept(Any(random), heard));
        Advertisement?[] routes =
        [
            copy.AdvertiseSelf(),
            .. copy.Entries.Keys.Select(copy.Advertise),
            .. invented.Entries.Keys.Select(invented.Advertise),
            .. kept.Select(copy.Relay),
            .. kept.Select(copy.Restate),
            .. kept,
        ];
        var own = new Rumour<Advertisement>([.. routes.OfType<Advertisement>()]);
        node.Broadcast(own);
        var broken = isEngines ? node.Routes.Invalidate(Any(random)) : copy.Invalidate(Any(random));
        return new(random.Next(4) == 0 ? invented : broken, state.Hoard.Keep(own));
    }

    protected override State OnMessage(NodeContext node, State state, NodeId from, Message message)
    {
        var random = state.Hoard.Random(seed, node);
        var table = state.Copy;
        foreach (var rumour in new[] { message, state.Hoard.Pick(random) }.OfType<Rumour<Advertisement>>())
        {
            foreach (var route in rumour.Routes)
            {
                table = isEngines ? Take(node.Routes, route, random) : table.Accept(from, route);
            }
        }

        return new(random.Next(4) == 0 ? state.Copy : table, state.Hoard.Keep(message));
    }

    protected override State OnPacket(NodeContext node, State state, NodeId from, DataPacket packet) =>
        state with
        {
            Hoard = state.Hoard.Misroute(node, packet, Any(state.Hoard.Random(seed, node))),
        };

    protected override State OnNeighbourLost(NodeContext node, State state, NodeId neighbour) => state;

    protected override NodeSet NeighboursReliedOn(State state) => [];

    protected override Forwarding Routes(State state) => state.Copy;

    private static RouteTable Take(EngineRoutes routes, Advertisement heard, Random random) =>
        random.Next(4) switch
        {
            0 => routes.AcceptReverse(heard),
            1 => routes.HearHello(heard),
            2 => routes.RaiseOwnNumber(heard.Number.Next),
            _ => routes.Accept(heard),
        };

    private NodeId Any(Random random) => new(random.Next(nodes));

    internal sealed record State(RouteTable Copy, Hoard Hoard);
}

internal sealed record Rumour<TAdvertisement>(ValueList<TAdvertisement> Routes) : Message
{
    public override string Kind => "RUMOUR";

    public override int Bytes => 40;
}

/// <summary>Old messages, and a count of steps from which each step's choices follow.</summary>
internal sealed record Hoard(int Steps, ValueList<Message> Messages)
{
    private const int MostKept = 4;

    private static readonly TimerKind Timer = new("tick", TimerRole.Periodic);

    public static Hoard Start(NodeContext node)
    {
        Tick(node);
        return new(0, []);
    }

    public static void Tick(NodeContext node) => node.SetTimer(Timer.Only, Duration.Zero, Duration.Seconds(2));

    public Random Random(int seed, NodeContext node) => new((((seed * 31) + node.Id.Index) * 100_003) + Steps);

    public Message? Pick(Random random) => Messages.IsEmpty ? null : Messages[random.Next(Messages.Count)];

    public Hoard Keep(Message message) =>
        new(Steps + 1, Messages.Count < MostKept ? Messages.Add(message) : Messages.SetItem(Steps % MostKept, message));

    public Hoard Misroute(NodeContext node, DataPacket packet, NodeId next)
    {
        if (packet.Destination == node.Id)
        {
            node.Deliver(packet);
        }
        else
        {
            node.Forward(next, packet);
        }

        return this with
        {
            Steps = Steps + 1,
        };
    }
}
