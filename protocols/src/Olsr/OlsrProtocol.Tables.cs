namespace Manet.Protocols.Olsr;

// The three repositories from which MPRs and routes follow (sections 8.5 and 10). They change only here.
internal partial class OlsrProtocol
{
    private const string MprSelected = "mpr-selected";

    /// <summary>Section 8.3.1.</summary>
    protected virtual NodeSet SelectMprs(NodeMap<Neighbour> neighbours)
    {
        var mprs = MprSelection.Select(neighbours);
        return Options.PruneMprs ? MprSelection.Prune(neighbours, mprs) : mprs;
    }

    /// <summary>Replaces a symmetric neighbour's tuples, or removes them.</summary>
    private OlsrState SetNeighbour(NodeContext node, OlsrState state, NodeId address, Neighbour? tuple)
    {
        var neighbours = tuple is null ? state.Neighbours.Remove(address) : state.Neighbours.Set(address, tuple);
        var mprs = SelectMprs(neighbours);
        if (!mprs.Except(state.Mprs).IsEmpty)
        {
            node.Note(MprSelected);
        }

        bool isAffected =
            state.Neighbours[address] is not { } known
            || known.Willingness != tuple?.Willingness
            || RouteCalculation.IsAffected(node.Id, state, state.Routes.Table[address]!, known.Reaches, tuple.Reaches);
        state = StartAdvertising(node, state with { Neighbours = neighbours, Mprs = mprs });
        return isAffected ? Reroute(node, state) : state;
    }

    private OlsrState SetSelectors(NodeContext node, OlsrState state, NodeSet selectors) =>
        Reroute(node, StartAdvertising(node, state with { Selectors = selectors }));

    /// <summary>
    /// Replaces the topology tuples with one last hop, or removes them. Routes use them only from two hops away.
    /// </summary>
    private static OlsrState SetTopology(NodeContext node, OlsrState state, NodeId last, AdvertisedLinks? links)
    {
        var before = state.Topology[last]?.Destinations ?? default;
        var after = links?.Destinations ?? default;
        bool isAffected =
            state.Routes.Table[last] is { Distance: > 1 } toLast
            && RouteCalculation.IsAffected(node.Id, state, toLast, before, after);
        state = state with { Topology = links is null ? state.Topology.Remove(last) : state.Topology.Set(last, links) };
        return isAffected ? Reroute(node, state) : state;
    }

    private static OlsrState Reroute(NodeContext node, OlsrState state)
    {
        var routes = RouteCalculation.Run(node.Id, state);
        return ReferenceEquals(routes, state.Routes) ? state : state with { Routes = routes };
    }
}
