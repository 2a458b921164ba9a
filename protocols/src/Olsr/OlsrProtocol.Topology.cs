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
    /// Section 3.4, steps 3.1 and 4.1. On one interface a message is considered only once, even if it was not forwarded
    /// then.
    /// </summary>
    private static bool IsDuplicate(OlsrState state, OlsrTc tc) => state.Duplicates[tc.Originator].Contains(tc.Number);

    /// <summary>
    /// Section 9.5, steps 2 to 4. A TC lists the whole advertised set, so it replaces its originator's tuples.
    /// </summary>
    private OlsrState ProcessTc(NodeContext node, OlsrState state, OlsrTc tc)
    {
        var stored = state.Topology[tc.Originator];
        if (stored is not null && stored.Ansn.IsNewerThan(tc.Ansn))
        {
            return state;
        }

        if (tc.Advertised.IsEmpty)
        {
            node.CancelTimer(TopologyTimer.For(tc.Originator));
            return SetTopology(node, state, tc.Originator, links: null);
        }

        node.SetTimer(TopologyTimer.For(tc.Originator), Options.TopologyHoldTime);
        var links = new AdvertisedLinks(tc.Ansn, tc.Advertised);
        return links == stored ? state : SetTopology(node, state, tc.Originator, links);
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

        var ansn = advertised == last.Advertised ? last.Ansn : last.Ansn.Next;
        var tc = new OlsrTc(node.Id, last.Number.Next, ansn, advertised);
        int owedAfterLinks = Options.EmptyTcs ? Options.TopologyHold : 0;
        state = state with { LastTc = tc, EmptyTcsOwed = advertised.IsEmpty ? state.EmptyTcsOwed - 1 : owedAfterLinks };
        return Options.InStep ? Queue(node, state, tc) : Flush(node, Append(node, state, tc), hello: null);
    }

    /// <summary>
    /// Sections 3.4 and 3.4.1. A TC from a neighbour that is not symmetric is not even recorded as seen.
    /// </summary>
    private OlsrState ReceiveTc(NodeContext node, OlsrState state, NodeId from, OlsrTc tc)
    {
        if (tc.Originator == node.Id || IsDuplicate(state, tc) || !state.Neighbours.Contains(from))
        {
            return state;
        }

        state = RecordDuplicate(node, ProcessTc(node, state, tc), tc);
        if (!Retransmits(state, from, tc))
        {
            return state;
        }

        node.Note("tc-forwarded");
        return Queue(node, state, tc with { Ttl = tc.Ttl - 1 });
    }

    private OlsrState RecordDuplicate(NodeContext node, OlsrState state, OlsrTc tc)
    {
        node.SetTimer(DuplicateTimer.For(tc.Originator, tc.Number.Value), Options.DuplicateHold);
        var seen = state.Duplicates[tc.Originator];
        int at = 0;
        while (at < seen.Count && seen[at].Value < tc.Number.Value)
        {
            at++;
        }

        return state with
        {
            Duplicates = state.Duplicates.Set(tc.Originator, seen.Insert(at, tc.Number)),
        };
    }

    private static OlsrState ForgetDuplicate(OlsrState state, NodeId originator, OlsrNumber number)
    {
        var seen = state.Duplicates[originator];
        var rest = seen.RemoveAt(seen.IndexOf(number));
        return state with
        {
            Duplicates = rest.IsEmpty ? state.Duplicates.Remove(originator) : state.Duplicates.Set(originator, rest),
        };
    }
}
