namespace Manet.Model.Tests.Networks;

/// <summary>
/// A protocol that writes down each input. Asked for a route, it broadcasts two words; it takes a word's sender as a
/// neighbour.
/// </summary>
internal sealed class Diary(double chance = 1, bool overhears = false, bool resends = false, bool usesCosts = false)
    : Protocol<Diary.Page>
{
    private static readonly TimerKind[] Timers =
    [
        .. Enum.GetValues<TimerRole>().Select(role => new TimerKind(Spelling.Of(role), role)),
    ];

    public override bool Overhears => overhears;

    public override bool UsesCosts => usesCosts;

    protected override Page Start(NodeContext node) => new([], NextHops.Empty);

    protected override Page OnRouteWanted(NodeContext node, Page state, NodeId destination)
    {
        node.Broadcast(new Word("one"), chance: chance);
        node.Broadcast(new Word("two"));
        return state;
    }

    protected override Page OnMessage(NodeContext node, Page state, NodeId from, Message message) =>
        state.Write(message.Kind) with
        {
            Routes = new(state.Routes.Table.Set(from, new Hop(from, 1))),
        };

    protected override Page OnPacket(NodeContext node, Page state, NodeId from, DataPacket packet)
    {
        if (!from.IsNone)
        {
            return state.Write("packet");
        }

        node.Forward(packet.Destination, packet);
        Array.ForEach(Timers, timer => node.SetTimer(timer.Only, Duration.Seconds(1)));
        return state;
    }

    protected override Page OnTimer(NodeContext node, Page state, TimerId timer) => state.Write(timer.Kind.Name);

    protected override Page OnNeighbourLost(NodeContext node, Page state, NodeId neighbour) =>
        state with
        {
            Routes = new(state.Routes.Table.Remove(neighbour)),
        };

    protected override Page OnSendFailed(NodeContext node, Page state, NodeId neighbour, Message message)
    {
        if (!resends)
        {
            return state.Write("failed");
        }

        node.Unicast(neighbour, message);
        return state;
    }

    protected override Page OnOverhear(NodeContext node, Page state, NodeId from, NodeId to, Message message) =>
        state.Write("overheard");

    protected override Forwarding Routes(Page state) => state.Routes;

    internal sealed record Page(ValueList<string> Lines, NextHops Routes)
    {
        public Page Write(string line) => this with { Lines = Lines.Add(line) };
    }

    private sealed record Word(string Text) : Message
    {
        public override string Kind => Text;

        public override int Bytes => Text.Length;
    }
}
