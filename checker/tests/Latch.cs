namespace Manet.Checker.Tests;

/// <summary>
/// A family of random protocols in which messages close a node, so that it ignores them, and only its own timers,
/// requests and packets open it again. A reduction that overlooks those events drops messages that matter.
/// </summary>
internal sealed class Latch(int seed, int nodes) : Protocol<Latch.State>
{
    private const int Closed = 2;

    private static readonly TimerKind[] Kinds =
    [
        new("d", TimerRole.Deferred),
        new("e", TimerRole.Expiry),
        new("r", TimerRole.Retry),
        new("p", TimerRole.Periodic),
        new("t", TimerRole.Timeout),
    ];

    public override bool Overhears => seed % 5 == 0;

    protected override State Start(NodeContext node)
    {
        var random = RandomFor(node.Id.Index, -1);
        if (random.Next(2) == 0)
        {
            node.SetTimer(Kinds[random.Next(Kinds.Length)].Only, Duration.Zero);
        }

        return new(random.Next(4) == 0 ? Closed : 0, 0, NextHops.Empty);
    }

    protected override State OnRouteWanted(NodeContext node, State state, NodeId destination) => Act(node, state, -1);

    protected override State OnTimer(NodeContext node, State state, TimerId timer) =>
        Act(node, state, Array.IndexOf(Kinds, timer.Kind));

    protected override State OnPacket(NodeContext node, State state, NodeId from, DataPacket packet) =>
        Act(node, state, 9);

    protected override State OnNeighbourLost(NodeContext node, State state, NodeId neighbour) =>
        Act(node, state, 8) with
        {
            Routes = NextHops.Empty,
        };

    protected override State OnOverhear(NodeContext node, State state, NodeId from, NodeId to, Message message) =>
        OnMessage(node, state, from, new Word(1, 0));

    protected override State OnMessage(NodeContext node, State state, NodeId from, Message message)
    {
        var word = (Word)message;
        var random = RandomFor(node.Id.Index, state.Mood, from.Index, word.Sound, word.Ttl);
        if (state.Mood == Closed || (state.Mood == 1 && random.Next(2) == 0))
        {
            return state;
        }

        switch (word.Ttl == 0 ? -1 : random.Next(7))
        {
            case 0 or 1:
                node.Broadcast(new Word(random.Next(2), 0));
                break;
            case 2:
                node.Unicast(from, new Word(random.Next(2), 0));
                break;
            case 3:
                node.Broadcast(new Word(0, 0), chance: 0.5);
                break;
            case 4:
                node.SetTimer(Kinds[random.Next(Kinds.Length)].Only, Duration.Zero);
                break;
        }

        if (random.Next(4) == 0)
        {
            node.CancelTimer(Kinds[random.Next(Kinds.Length)].Only);
        }

        var destination = new NodeId(nodes - 1);
        int mood = Math.Min(Closed, state.Mood + 1 + random.Next(2));
        var routes =
            node.Id == destination
                ? state.Routes
                : random.Next(5) switch
                {
                    0 or 1 => new(default(NodeMap<Hop>).Set(destination, new(from, 1))),
                    2 => NextHops.Empty,
                    _ => state.Routes,
                };
        return new(mood, Math.Min(3, state.Heard + 1), routes);
    }

    protected override Forwarding Routes(State state) => state.Routes;

    private Random RandomFor(params int[] parts) =>
        new(parts.Aggregate(seed, (hash, part) => (int)(((uint)(hash + part + 7) * 2654435761u) ^ ((uint)hash >> 13))));

    private State Act(NodeContext node, State state, int cause)
    {
        var random = RandomFor(node.Id.Index, state.Mood, cause, -2);
        for (int words = cause < 0 ? 1 + random.Next(2) : random.Next(2); words > 0; words--)
        {
            node.Broadcast(new Word(random.Next(2), cause < 0 ? 1 : 0));
        }

        return state with
        {
            Mood = random.Next(3) == 0 ? random.Next(3) : 0,
        };
    }

    internal sealed record State(int Mood, int Heard, NextHops Routes);

    private sealed record Word(int Sound, int Ttl) : Message
    {
        public override string Kind => "WORD";

        public override int Bytes => 1;
    }
}
