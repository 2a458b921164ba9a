namespace Manet.Checker.Tests;

/// <summary>
/// A protocol whose every step is drawn from a seed. It makes no sense, and so does what no real protocol would think
/// of: it ignores a message for a while and then heeds it, mends loops, falls silent and speaks again.
/// </summary>
internal sealed class Scrambled(int seed, int nodes) : Protocol<Scrambled.State>
{
    private const int Moods = 5;

    private static readonly TimerKind Pause = new("pause", TimerRole.Deferred);
    private static readonly TimerKind Beat = new("beat", TimerRole.Periodic);

    public override bool Overhears => seed % 4 == 0;

    // In one protocol of eight a message is never ignored and may be passed on as strong as it came, and so for ever.
    private bool Echoes => seed % 8 == 1;

    protected override State Start(NodeContext node)
    {
        node.SetTimer(Beat.Only, Duration.Zero);
        return new(0, NextHops.Empty);
    }

    protected override State OnRouteWanted(NodeContext node, State state, NodeId destination)
    {
        node.Broadcast(new Word(0, Strength: 2));
        return state with { Mood = Math.Min(state.Mood, seed % 3) };
    }

    protected override State OnMessage(NodeContext node, State state, NodeId from, Message message) =>
        React(node, state, from, (Word)message);

    protected override State OnOverhear(NodeContext node, State state, NodeId from, NodeId to, Message message) =>
        React(node, state, from, new(3, 0));

    protected override State OnSendFailed(NodeContext node, State state, NodeId neighbour, Message message) =>
        state with
        {
            Mood = 0,
        };

    protected override State OnTimer(NodeContext node, State state, TimerId timer)
    {
        node.Broadcast(new Word(state.Mood % 3, Strength: timer.Kind == Beat ? 1 : 0));
        return timer.Kind == Beat ? state with { Mood = seed % Moods } : state;
    }

    protected override State OnPacket(NodeContext node, State state, NodeId from, DataPacket packet) =>
        React(node, state, new((node.Id.Index + 1) % nodes), new(1, 1));

    protected override State OnNeighbourLost(NodeContext node, State state, NodeId neighbour)
    {
        node.Broadcast(new Word(2, Strength: 0));
        return state with { Routes = NextHops.Empty };
    }

    protected override Forwarding Routes(State state) => state.Routes;

    // Only where a notice cannot bring about another for ever.
    protected override NodeSet NeighboursReliedOn(State state) => state.Mood < 2 ? base.NeighboursReliedOn(state) : [];

    private State React(NodeContext node, State state, NodeId from, Word word)
    {
        ulong draw = new[] { node.Id.Index, state.Mood, from.Index, word.Sound, word.Strength }.Aggregate(
            (ulong)seed,
            (mixed, part) => Mix(mixed + (ulong)part)
        );
        if (Roll(Moods + 1) <= (Echoes ? -1 : state.Mood))
        {
            return state;
        }

        var answer = new Word(Roll(3), word.Strength - (Echoes && Roll(4) > 0 ? 0 : 1));
        switch (word.Strength == 0 ? -1 : Roll(10))
        {
            case 0:
                node.SetTimer(Pause.Only, Duration.Zero);
                break;
            case 1:
                node.Broadcast(answer, chance: 0.5);
                break;
            case 2 or 3 or 4:
                node.Unicast(from, answer);
                break;
            case > 5:
                node.Broadcast(answer);
                break;
        }

        var destination = new NodeId(nodes - 1);
        var routes =
            node.Id == destination
                ? state.Routes
                : Roll(6) switch
                {
                    0 or 1 => new(default(NodeMap<Hop>).Set(destination, new(from, 1))),
                    2 => NextHops.Empty,
                    _ => state.Routes,
                };
        return new(Roll(8) == 0 ? Roll(Moods) : Math.Min(Moods, state.Mood + Roll(3)), routes);

        int Roll(int sides) => (int)((draw = Mix(draw)) % (ulong)sides);
    }

    private static ulong Mix(ulong value)
    {
        value = (value + 0x9E3779B97F4A7C15) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 31)) * 0x94D049BB133111EB;
        return value ^ (value >> 29);
    }

    internal sealed record State(int Mood, NextHops Routes);

    private sealed record Word(int Sound, int Strength) : Message
    {
        public override string Kind => "WORD";

        public override int Bytes => 1;
    }
}
