using Manet.Protocols.SourceRouting;

namespace Manet.Protocols.Cbrp;

// Paragraph 4: requests go from head to head, and the reply works out the route.
internal partial class CbrpProtocol
{
    /// <summary>A member's broadcast is taken up by its heads. A head's goes straight to its gateways.</summary>
    protected override CbrpState SendRequest(NodeContext node, CbrpState state, NodeId target)
    {
        var request = new CbrpRequest(state.LastRequestId, [node.Id], target);
        if (state.Role == ClusterRole.Member)
        {
            node.Broadcast(request, Options.Jitter);
        }
        else
        {
            ActAsHead(node, state, request);
        }

        return state;
    }

    /// <summary>The clusters that a head passes a request to.</summary>
    protected virtual IEnumerable<Leg> ClustersToAsk(Neighbourhood neighbours) => neighbours.AdjacentClusters();

    /// <summary>
    /// Puts this node at the start of a route. A reply may pass a gateway twice, and the loop between is then cut out.
    /// </summary>
    protected virtual ValueList<NodeId> Prepend(NodeId self, ValueList<NodeId> found) =>
        [self, .. found[(found.IndexOf(self) + 1)..]];

    /// <summary>
    /// An undecided node has no head to act for it, so it acts as one: before clusters form, a request is flooded. So
    /// does a member that is addressed as a head, since news of a resignation takes three hellos to spread.
    /// </summary>
    private CbrpState ProcessRequest(NodeContext node, CbrpState state, NodeId from, CbrpRequest request)
    {
        if (request.Target == node.Id)
        {
            SendReply(node, state, new CbrpReply(request.Record, [node.Id], Leg.Longest), Options.Jitter);
        }
        else if (state.Role == ClusterRole.Member && !request.Legs.Contains(new Leg(node.Id, node.Id, Hops: 1)))
        {
            ActAsGateway(node, state.Neighbours, request);
        }
        else if (
            !request.Record.Contains(node.Id)
            && CanReturn(state.Neighbours, from, request)
            && IsNew(ref state, request.Record[0], request.Id, request.Target)
        )
        {
            ActAsHead(node, state, request with { Record = request.Record.Add(node.Id) });
        }

        return state;
    }

    /// <summary>
    /// A broadcast may have come over a one-way link, and must not use up the request. A gateway sends only over
    /// two-way links.
    /// </summary>
    private static bool CanReturn(Neighbourhood neighbours, NodeId from, CbrpRequest request) =>
        from != request.Record[^1] || neighbours.Links.Contains(from) || !neighbours.Hellos.Contains(from);

    /// <summary>
    /// Passes a request to the target if it is a neighbour, else to each adjacent cluster that it is not known to reach
    /// anyway. A head unicasts, so that it learns if a gateway has gone.
    /// </summary>
    private void ActAsHead(NodeContext node, CbrpState state, CbrpRequest request)
    {
        if (state.Neighbours.Links.Contains(request.Target))
        {
            node.Unicast(request.Target, request with { Legs = default, Covered = default });
            return;
        }

        ValueList<Leg> legs =
        [
            .. ClustersToAsk(state.Neighbours)
                .Where(leg => !request.Covered.Contains(leg.Goal) && !request.Record.Contains(leg.Goal)),
        ];
        request = request with { Legs = legs, Covered = [.. legs.Select(leg => leg.Goal)] };
        if (state.Role == ClusterRole.Undecided)
        {
            node.Broadcast(request, Options.Jitter);
        }
        else
        {
            Dispatch(node, request, legs.Cast<Leg?>());
        }
    }

    private static void ActAsGateway(NodeContext node, Neighbourhood neighbours, CbrpRequest request)
    {
        var own = request.Legs.Where(leg => leg.Gateway == node.Id);
        var onward = own.Select(leg => neighbours.Towards(leg.Goal, leg.Hops - 1)).ToList();
        if (onward.Count > 0)
        {
            node.Note("gateway-used");
            Dispatch(node, request, onward);
        }
    }

    /// <summary>
    /// Sends each gateway one copy, with its own legs. A leg that the tables no longer show is null, and is given up.
    /// </summary>
    private static void Dispatch(NodeContext node, CbrpRequest request, IEnumerable<Leg?> legs)
    {
        foreach (var through in legs.OfType<Leg>().GroupBy(leg => leg.Gateway))
        {
            node.Unicast(through.Key, request with { Legs = [.. through] });
        }
    }

    /// <summary>
    /// A request or a reply that did not reach a neighbour takes another gateway, which may be one hop more if it had
    /// none.
    /// </summary>
    private void Redirect(NodeContext node, CbrpState state, Message failed)
    {
        switch (failed)
        {
            case CbrpRequest { Legs.IsEmpty: true } toTarget:
                ActAsHead(node, state, toTarget);
                break;
            case CbrpRequest request:
                var legs = request.Legs.Select(leg => state.Neighbours.Towards(leg.Goal, Math.Max(leg.Hops, 2)));
                Dispatch(node, request, legs);
                break;
            case CbrpReply reply
                when state.Neighbours.Towards(reply.Record[^1], Math.Max(reply.HopsLeft + 1, 2)) is { } leg:
                var redirected = reply with { Found = Prepend(node.Id, reply.Found), HopsLeft = leg.Hops };
                SendReply(node, state, redirected, jitter: default);
                break;
        }
    }

    private CbrpState ProcessReply(NodeContext node, CbrpState state, CbrpReply reply)
    {
        reply = reply with { Found = Prepend(node.Id, reply.Found) };
        if (reply.Record[0] != node.Id)
        {
            if (reply.Record[^1] == node.Id)
            {
                reply = reply with { Record = reply.Record[..^1], HopsLeft = Leg.Longest };
            }

            SendReply(node, state, reply, jitter: default);
        }

        return Learn(node, state, reply.Found.AsSpan());
    }

    /// <summary>
    /// Sends a reply, whose route starts with this node, towards the next head. A head leaves itself out if the nodes
    /// before and after it are neighbours. A node that its tables do not show is tried directly: it may be a neighbour
    /// whose hello is yet to come.
    /// </summary>
    private static void SendReply(NodeContext node, CbrpState state, CbrpReply reply, Duration jitter)
    {
        var goal = reply.Record[^1];
        var found = reply.Found;
        var bypasses =
            state.Role == ClusterRole.Head && found.Count > 1 && state.Neighbours.Hellos[found[1]] is { } previous
                ? previous.Links.Add(found[1])
                : default;
        var leg = state.Neighbours.Towards(goal, reply.HopsLeft, preferred: bypasses) ?? new Leg(goal, goal, Hops: 1);
        if (bypasses.Contains(leg.Gateway))
        {
            node.Note("head-bypassed");
            found = found[1..];
        }

        node.Unicast(leg.Gateway, reply with { Found = found, HopsLeft = leg.Hops - 1 }, jitter);
    }
}
