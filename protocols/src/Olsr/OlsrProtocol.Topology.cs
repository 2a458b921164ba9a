namespace Manet.Protocols.Olsr;

// TCs: what they advertise (section 9) and how they are flooded (section 3.4).
internal partial class OlsrProtocol
{
    /// <summary>Section 3.4.1, step 4.</summary>
    protected virtual bool Retransmits(OlsrState state, NodeId from, OlsrTc tc) =>
        state.Selectors.Contains(from) && tc.Ttl > 1;

    /// <summary>
    /// Sections 9.2 and 15.1. A node that never relays uses no redundancy, or routes would be found through it.
    /// </summary>
    private NodeSet AdvertisedSet(OlsrState state) =>
        Options.TcRedundancy switch
        {
            _ when state.Willingness == Neighbour.WillNever => state.Selectors,
            TcRedundancy.Selectors => state.Selectors,
            TcRedundancy.SelectorsAndMprs => state.Selectors.Union(state.Mprs),
            _ => state.Neighbours.Keys,
        };

    /// <summary>
    /// Section 9.5, steps 2 to 4: the tuples to keep for a TC's originator. A TC lists the whole advertised set, so it
    /// replaces them.
    /// </summary>
    private AdvertisedLinks? ProcessTc(NodeContext node, AdvertisedLinks? stored, OlsrTc tc)
    {
        if (stored is not null && stored.Ansn.IsNewerThan(tc.Ansn))
        {
            return stored;
        }

        if (tc.Advertised.IsEmpty)
        {
            node.CancelTimer(TopologyTimer.For(tc.Originator));
            return null;
        }

        node.SetTimer(TopologyTimer.For(tc.Originator), Options.TopologyHoldTime);
        return tc.Links == stored ? stored : tc.Links;
    }

    /// <summary>
    /// The first TC comes at a random point of the interval, as it would from a timer that had run all along.
    /// </summary>
    private OlsrState StartAdvertising(NodeContext node, OlsrState state)
    {
        if (state.IsAdvertising || AdvertisedSet(state).IsEmpty)
        {
            return state;
        }

        node.SetTimer(TcTimer.Only, Duration.Zero, jitter: Options.TcInterval);
        return state with { IsAdvertising = true };
    }

    /// <summary>Section 9.3. Empty TCs go on for as long as the last one with links is valid.</summary>
    private OlsrState SendTc(NodeContext node, OlsrState state)
    {
        var last = state.LastTc;
        var advertised = AdvertisedSet(state);
        bool isSilent = advertised.IsEmpty && state.EmptyTcsOwed == 0;
        if (isSilent && !Options.InStep)
        {
            return state with { IsAdvertising = false };
        }

        Repeat(node, TcTimer, Options.TcInterval);
        if (isSilent)
        {
            return state;
        }

        var links = advertised == last.Advertised ? last.Links : new AdvertisedLinks(last.Ansn.Next, advertised);
        var tc = new OlsrTc(node.Id, last.Number.Next, links);
        int owedAfterLinks = Options.EmptyTcs ? Options.TopologyHold : 0;
        state = state with { LastTc = tc, EmptyTcsOwed = advertised.IsEmpty ? state.EmptyTcsOwed - 1 : owedAfterLinks };
        return Options.InStep ? Queue(node, state, tc) : Flush(node, Append(node, state, tc), hello: null);
    }

    /// <summary>
    /// Sections 3.4 and 3.4.1. A TC from a neighbour that is not symmetric is not even recorded as seen. On one
    /// interface a message is considered only once, even if it was not forwarded then (steps 3.1 and 4.1).
    /// Nothing reads the routes between the TCs of one packet, so they are calculated after the last.
    /// </summary>
    private OlsrState ReceiveTcs(NodeContext node, OlsrState state, NodeId from, ValueList<OlsrTc> tcs)
    {
        if (tcs.IsEmpty || !state.Neighbours.Contains(from))
        {
            return state;
        }

        var duplicates = state.Duplicates.ToBuilder();
        var topology = state.Topology.ToBuilder();
        bool isNews = false;
        bool isAffected = false;
        foreach (var tc in tcs)
        {
            if (tc.Originator == node.Id || !duplicates.Add(tc.Originator, tc.Number))
            {
                continue;
            }

            isNews = true;
            var stored = topology[tc.Originator];
            var links = ProcessTc(node, stored, tc);
            if (!ReferenceEquals(links, stored))
            {
                topology.Set(tc.Originator, links);
                isAffected = isAffected || AffectsRoutes(node, state, tc.Originator, stored, links);
            }

            node.SetTimer(DuplicateTimer.For(tc.Originator, tc.Number.Value), Options.DuplicateHold);
            if (Retransmits(state, from, tc))
            {
                node.Note("tc-forwarded");
                state = Queue(node, state, tc with { Ttl = tc.Ttl - 1 });
            }
        }

        state = isNews ? state with { Duplicates = duplicates.ToSet(), Topology = topology.ToArray() } : state;
        return isAffected ? RouteCalculation.Run(node.Id, state) : state;
    }

    private static OlsrState ExpireTopology(NodeContext node, OlsrState state, NodeId last)
    {
        var next = state with { Topology = state.Topology.Set(last, null) };
        return AffectsRoutes(node, state, last, state.Topology[last], after: null)
            ? RouteCalculation.Run(node.Id, next)
            : next;
    }

    private static OlsrState ForgetDuplicate(OlsrState state, NodeId originator, OlsrNumber number) =>
        state with
        {
            Duplicates = state.Duplicates.Remove(originator, number),
        };
}
