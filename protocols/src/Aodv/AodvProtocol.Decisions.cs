namespace Manet.Protocols.Aodv;

// The decisions that a subclass may make otherwise. They take and give plain values, and cannot write a route.
public partial class AodvProtocol
{
    /// <summary>6.4: the TTL of a search's first request. It is kept between 1 and NET_DIAMETER.</summary>
    /// <param name="lastHops">The last known distance to the destination, if any.</param>
    protected virtual int FirstTtl(int? lastHops) =>
        lastHops switch
        {
            _ when options.Search != SearchRule.Ring => options.NetDiameter,
            null => options.TtlStart,
            int hops when IsTooFarForRing(hops) => options.NetDiameter,
            int hops => hops + options.TtlMargin,
        };

    /// <summary>6.4: the TTL that follows an unanswered ring. It grows by at least one, up to NET_DIAMETER.</summary>
    protected virtual int NextTtl(int lastTtl)
    {
        int wider = lastTtl + options.TtlIncrement;
        return wider > options.TtlThreshold ? options.NetDiameter : wider;
    }

    /// <summary>6.6 (ii): whether a router answers a request from its valid route, whose number is confirmed.</summary>
    protected virtual bool CanAnswer(AodvRequest request, Advertisement route) =>
        PendingTuple.Meets(route.Number, request.Wanted) && !request.Has(RequestMarks.DestinationOnly);

    /// <summary>6.5: the chance, from 0 to 1, that a router passes on a request whose TTL allows it.</summary>
    /// <param name="request">The request as it would be sent.</param>
    /// <param name="neighbours">How many neighbours the router watches; 0 without hellos.</param>
    protected virtual double ForwardingChance(AodvRequest request, int neighbours) => ChanceByDensity(neighbours);

    /// <summary>6.7: whether a reply is offered to the route table. One that is not goes no further.</summary>
    protected virtual bool AcceptsReply(NodeId from, Advertisement route) => true;

    /// <summary>6.7: whether a router passes a reply on towards its originator.</summary>
    /// <param name="route">The route as it was received.</param>
    /// <param name="isUpdated">Whether it changed the router's table.</param>
    protected virtual bool ForwardsReply(Advertisement route, bool isUpdated) =>
        isUpdated || options.ForwardReplies != ReplyForwarding.IfUpdated;

    /// <summary>
    /// 6.11: which of a route's precursors are sent a RERR for it. Others may hear one that is broadcast.
    /// </summary>
    protected virtual NodeSet PrecursorsToTell(NodeId destination, NodeSet precursors) => precursors;
}
