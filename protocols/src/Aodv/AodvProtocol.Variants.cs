namespace Manet.Protocols.Aodv;

// What the papers add to the RFC, besides aggregation and local repair. With its option off, each changes nothing.
public partial class AodvProtocol
{
    /// <summary>6.5, at the test for a duplicate: one that came a shorter way is handled again.</summary>
    private bool IsShorterDuplicate(AodvState state, AodvRequest request) =>
        options.ShorterDuplicates
        && state.Routes.Valid(request.Origin.Destination) is { } back
        && back.Number == request.Origin.Number
        && request.Origin.Hops + 1 < back.Hops;

    /// <summary>
    /// Query localization: a node that has handled a reply or a packet for a destination is on its route for tau.
    /// </summary>
    private AodvState JoinRoute(NodeContext node, AodvState state, NodeId destination)
    {
        if (options.Search != SearchRule.Localized)
        {
            return state;
        }

        node.SetTimer(OnRouteTimer.For(destination), options.LocalityTime);
        return state.Session.OnRouteTo.Contains(destination)
            ? state
            : state.With(state.Session with { OnRouteTo = state.Session.OnRouteTo.Add(destination) });
    }

    /// <summary>Query localization, 6.3: a source that was on the route lately looks near it first.</summary>
    private int FirstLocality(AodvState state, NodeId destination) =>
        state.Session.OnRouteTo.Contains(destination) ? options.Locality : 0;

    /// <summary>Query localization, 6.4: twice as far, and then anywhere.</summary>
    private int NextLocality(int last) => last == options.Locality ? 2 * last : 0;

    /// <summary>
    /// Query localization, 6.5: the hops since a request left the last route; null if they are too many.
    /// </summary>
    private static int? CountStrayedHops(NodeContext node, AodvState state, AodvRequest request)
    {
        if (request.Locality == 0 || state.Session.OnRouteTo.Contains(request.Destination))
        {
            return 0;
        }

        if (request.Strayed < request.Locality)
        {
            return request.Strayed + 1;
        }

        node.Note("request-strayed");
        return null;
    }

    /// <summary>AODV_EXT, 6.5: with n neighbours, 1 if n is at most d, else d * Cf / n.</summary>
    private double ChanceByDensity(int neighbours) =>
        options.DensityThreshold == 0 || neighbours <= options.DensityThreshold
            ? 1
            : options.DensityThreshold * options.DensityFactor / neighbours;

    /// <summary>6.6: an answered request travels on, to lay reverse routes.</summary>
    private AodvState SendOnAnswered(
        NodeContext node,
        AodvState state,
        NodeId from,
        AodvRequest request,
        Advertisement back
    ) =>
        options.ForwardAnswered
            ? SendOn(node, state, from, request with { Marks = request.Marks | RequestMarks.Answered }, back)
            : state;
}
