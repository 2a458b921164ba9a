namespace Manet.Protocols.Aodv;

// 6.12, and section III-C of "Ad Hoc On-Demand Distance-Vector Routing Scalability": local repair.
public partial class AodvProtocol
{
    private static bool IsRepairing(AodvState state, NodeId destination) =>
        state.Session.Searches[destination].IsRepair;

    /// <summary>
    /// Keeps a packet that did not reach its next hop, repairing its route if need be. Null if the packet must be
    /// dropped.
    /// </summary>
    private AodvState? Rescue(NodeContext node, AodvState state, NodeId neighbour, DataPacket packet)
    {
        var destination = packet.Destination;
        if (options.LocalRepair == RepairRule.Off || packet.Source == node.Id)
        {
            return null;
        }

        if (state.Routes.Valid(destination) is not { } route)
        {
            return IsRepairing(state, destination) ? Buffer(node, state, packet) : null;
        }

        if (route.NextHop != neighbour)
        {
            return Forward(node, state, NodeId.None, packet);
        }

        if (RepairAttempt(state, packet, route.Hops) is not { } attempt)
        {
            return null;
        }

        // The increment keeps the routers upstream, whose routes lead here, from answering.
        node.Note("local-repair");
        Retire(node, destination);
        state = state.With(
            options.RepairLapses ? node.Routes.Expire(destination) : node.Routes.Invalidate(destination)
        );
        return Ask(node, Buffer(node, state, packet), destination, attempt with { BrokenHops = route.Hops });
    }

    private Search? RepairAttempt(AodvState state, DataPacket packet, int hopsAhead)
    {
        // The hop that failed has been counted.
        int hopsBehind = packet.Hops - 1;
        int maxRepairTtl = options.NetDiameter * 3 / 10;
        int minRepairTtl = Math.Max(hopsAhead, hopsBehind / 2);
        return options.LocalRepair switch
        {
            RepairRule.Anywhere => Within(hopsAhead + options.LocalAddTtl),
            RepairRule.NearDestination when hopsAhead <= maxRepairTtl => Within(minRepairTtl + options.LocalAddTtl),
            RepairRule.PastMidpoint when hopsBehind > hopsAhead => FirstAttempt(state, packet.Destination),
            _ => null,
        };
    }

    private AodvState FinishRepair(NodeContext node, AodvState state, NodeId destination, Search repair)
    {
        node.Note("local-repair-succeeded");
        bool tells =
            options.RepairNotice == RepairNotice.Always
            || (options.RepairNotice == RepairNotice.IfLonger && state.Routes[destination]!.Hops > repair.BrokenHops);
        return tells ? Report(node, state, [destination], isFirstToKnow: true, noDelete: true) : state;
    }

    /// <summary>
    /// 6.12: a RERR with the N flag deletes nothing. It goes on upstream, and a source looks for a better route while
    /// it keeps sending.
    /// </summary>
    private AodvState ProcessRepairNotice(NodeContext node, AodvState state, NodeId from, AodvError notice)
    {
        foreach (var (destination, number) in notice.Destinations)
        {
            if (state.Routes.NextHop(destination) != from)
            {
                continue;
            }

            state = Report(node, state, [destination], isFirstToKnow: false, noDelete: true);
            if (state.Session.SourceFor.Contains(destination) && MayAsk(state.Session))
            {
                // The repaired route has the reported number, so only a newer one can displace it.
                node.Note("route-rediscovery");
                state = state.With(state.Session with { SourceFor = state.Session.SourceFor.Remove(destination) });
                var wanted = SeqNo.Newest(number, state.Routes[destination]!.Number).Next;
                state = Originate(node, state, destination, wanted, FirstAttempt(state, destination));
            }
        }

        return state;
    }
}
