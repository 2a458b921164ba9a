namespace Manet.Protocols.Olsr;

// The repositories from which MPRs and routes follow (sections 8.5 and 10).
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
            || RouteCalculation.IsAffected(node.Id, state, address, known.Reaches, tuple.Reaches);
        state = StartAdvertising(node, state with { Neighbours = neighbours, Mprs = mprs });
        return isAffected ? RouteCalculation.Run(node.Id, state) : state;
    }

    private OlsrState SetSelectors(NodeContext node, OlsrState state, NodeSet selectors) =>
        RouteCalculation.Run(node.Id, StartAdvertising(node, state with { Selectors = selectors }));

    /// <summary>
    /// Whether a change to one last hop's topology tuples could change a route. They count only from two hops away.
    /// </summary>
    private static bool AffectsRoutes(
        NodeContext node,
        OlsrState state,
        NodeId last,
        AdvertisedLinks? before,
        AdvertisedLinks? after
    ) =>
        state.Routes[last].Distance > 1
        && RouteCalculation.IsAffected(
            node.Id,
            state,
            last,
            before?.Destinations ?? default,
            after?.Destinations ?? default
        );
}
