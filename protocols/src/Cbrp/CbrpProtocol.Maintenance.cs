using Manet.Protocols.SourceRouting;

namespace Manet.Protocols.Cbrp;

// Paragraph 5: source routing as in DSR, with the neighbour table used to shorten and to repair.
internal partial class CbrpProtocol
{
    protected override bool HasRoute(CbrpState state, NodeId destination) =>
        state.Neighbours.Links.Contains(destination) || base.HasRoute(state, destination);

    protected override IEnumerable<ValueList<NodeId>> SourceRoutes(CbrpState state) =>
        base.SourceRoutes(state)
            .Concat(state.Neighbours.Links.Select(neighbour => (ValueList<NodeId>)[state.Neighbours.Self, neighbour]));

    protected override ValueList<NodeId> ChooseRoute(NodeContext node, CbrpState state, NodeId destination) =>
        state.Neighbours.Links.Contains(destination)
            ? [node.Id, destination]
            : base.ChooseRoute(node, state, destination);

    /// <summary>A packet goes to the furthest node of its route that is a neighbour.</summary>
    protected override void Forward(NodeContext node, CbrpState state, DataPacket packet, SourceRoute route)
    {
        if (Options.Shorten && Skip(state.Neighbours, route) is { } shorter)
        {
            node.Note("route-shortened");
            route = shorter;
        }

        base.Forward(node, state, packet, route);
    }

    /// <summary>
    /// The source hears of a break at once. If the route could be repaired, the error carries the new one and no
    /// discovery is needed.
    /// </summary>
    protected override CbrpState OnSendFailed(NodeContext node, CbrpState state, NodeId neighbour, Message message)
    {
        bool wasLink = state.Neighbours.Links.Contains(neighbour);
        state = BreakLink(node, state, neighbour);
        if (message is not DataPacket { Header: SourceRoute route } packet)
        {
            // Each redirection must use up a link, or two nodes with stale tables would pass a reply to and fro for
            // ever.
            if (wasLink)
            {
                Redirect(node, state, message);
            }

            return state;
        }

        if (Options.LocalRepair && (Skip(state.Neighbours, route) ?? Detour(state.Neighbours, route)) is { } repaired)
        {
            node.Note("route-repaired");
            state = ReportBreak(node, state, route, repaired.Path);
            base.Forward(node, state, packet, repaired);
            return Learn(node, state, repaired.Path.AsSpan());
        }

        if (route.IsAtSource)
        {
            return Originate(node, state, packet);
        }

        state = ReportBreak(node, state, route);
        node.Drop(packet, DropCause.LinkBroken);
        return state;
    }

    private static SourceRoute? Skip(Neighbourhood neighbours, SourceRoute route)
    {
        for (int at = route.Path.Count - 1; at > route.Position; at--)
        {
            if (neighbours.Links.Contains(route.Path[at]))
            {
                return route with { Path = [.. route.Travelled, .. route.Path[at..]] };
            }
        }

        return null;
    }

    /// <summary>
    /// Rejoins the route, as far along as possible, through a neighbour that the packet has not passed. The route stays
    /// simple.
    /// </summary>
    private static SourceRoute? Detour(Neighbourhood neighbours, SourceRoute route)
    {
        for (int at = route.Path.Count - 1; at >= route.Position; at--)
        {
            if (
                neighbours.Gateways(route.Path[at], hops: 2).Except([.. route.Travelled]) is { IsEmpty: false } gateways
            )
            {
                return route with { Path = [.. route.Travelled, gateways.First(), .. route.Path[at..]] };
            }
        }

        return null;
    }

    private CbrpState ProcessError(NodeContext node, CbrpState state, RouteError error)
    {
        Relay(node, error);
        return Learn(node, Forget(node, state, error.Broken), error.Repaired.AsSpan());
    }
}
