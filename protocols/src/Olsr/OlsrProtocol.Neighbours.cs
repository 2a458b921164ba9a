namespace Manet.Protocols.Olsr;

// Hellos: link sensing (section 7) and neighbour detection (section 8).
internal partial class OlsrProtocol
{
    /// <summary>Section 7.1.1, step 2.2.2: whether the sender of a hello says that it hears this node.</summary>
    protected virtual bool Confirms(OlsrHello hello, NodeId self) =>
        hello.Symmetric.Contains(self) || hello.Asymmetric.Contains(self);

    /// <summary>
    /// Section 8.5: a neighbour that is no longer symmetric takes its two-hop tuples and its MPR selection with it.
    /// </summary>
    private OlsrState LoseSymmetry(NodeContext node, OlsrState state, NodeId neighbour)
    {
        if (!state.IsConfirmed(neighbour))
        {
            return state;
        }

        node.CancelTimer(SymmetricTimer.For(neighbour));
        node.CancelTimer(SelectorTimer.For(neighbour));
        if (Options.EarlyTc && !Options.InStep && state.Selectors.Contains(neighbour))
        {
            // Section 9.3.
            node.SetTimer(TcTimer.Only, Duration.Zero, Options.MaxJitter);
        }

        state = state with
        {
            Links = state.Links.Set(neighbour, LinkStatus.Asymmetric),
            Selectors = state.Selectors.Remove(neighbour),
        };
        return SetNeighbour(node, state, neighbour, tuple: null);
    }

    /// <summary>Section 6.2.</summary>
    private OlsrState SendHello(NodeContext node, OlsrState state)
    {
        Repeat(node, HelloTimer, Options.HelloInterval);
        var hello = new OlsrHello(state.Willingness)
        {
            Symmetric = LinksThatAre(LinkStatus.Symmetric, state),
            Mprs = state.Mprs,
            Asymmetric = LinksThatAre(LinkStatus.Asymmetric, state),
            Lost = LinksThatAre(LinkStatus.Lost, state),
            IsGrouped = Options.GroupLinks,
        };
        return Flush(node, MakeRoom(node, state, hello.Bytes), hello);
    }

    /// <summary>Sections 8.1.1, 8.2.1 and 8.4.1.</summary>
    private OlsrState ProcessHello(NodeContext node, OlsrState state, NodeId from, OlsrHello hello)
    {
        state = SenseLink(node, state, from, hello);
        if (state.HeldLost.Contains(from))
        {
            return state with { HeldLost = state.HeldLost.Set(from, hello.Willingness) };
        }

        if (!state.IsConfirmed(from))
        {
            return state;
        }

        // A hello lists every link, and a lost one for as long as its tuple could live here, so two-hop tuples need no
        // timers.
        var twoHop = hello.Symmetric.Remove(node.Id);
        if (state.Neighbours[from] is not { } known || known.TwoHop != twoHop || known.Willingness != hello.Willingness)
        {
            state = SetNeighbour(node, state, from, new Neighbour(hello.Willingness, twoHop));
        }

        if (!hello.Mprs.Contains(node.Id))
        {
            return state;
        }

        node.SetTimer(SelectorTimer.For(from), Options.NeighbourHoldTime);
        return state.Selectors.Contains(from) ? state : SetSelectors(node, state, state.Selectors.Add(from));
    }

    /// <summary>Section 7.1.1. The three timers are L_ASYM_time, L_SYM_time and L_time.</summary>
    private OlsrState SenseLink(NodeContext node, OlsrState state, NodeId from, OlsrHello hello)
    {
        var hold = Options.NeighbourHoldTime;
        node.SetTimer(HeardTimer.For(from), hold);
        if (Confirms(hello, node.Id))
        {
            node.SetTimer(SymmetricTimer.For(from), hold);
            node.SetTimer(LinkTimer.For(from), hold * 2);
            return WithLink(state, from, LinkStatus.Symmetric);
        }

        node.ExtendTimer(LinkTimer.For(from), hold);
        state = hello.Lost.Contains(node.Id) ? LoseSymmetry(node, state, from) : state;
        return state.IsConfirmed(from) ? state : WithLink(state, from, LinkStatus.Asymmetric);
    }

    // L_SYM_time never ends after L_ASYM_time, nor that after L_time. A search may fire them in any order, so each ends
    // the earlier ones.
    private OlsrState LoseLink(NodeContext node, OlsrState state, NodeId neighbour)
    {
        node.CancelTimer(HeardTimer.For(neighbour));
        return WithLink(LoseSymmetry(node, state, neighbour), neighbour, LinkStatus.Lost);
    }

    private OlsrState ForgetLink(NodeContext node, OlsrState state, NodeId neighbour)
    {
        if (state.HeldLost.Contains(neighbour))
        {
            node.CancelTimer(LostTimer.For(neighbour));
        }

        return LoseLink(node, state, neighbour) with
        {
            Links = state.Links.Remove(neighbour),
            HeldLost = state.HeldLost.Remove(neighbour),
        };
    }

    /// <summary>
    /// Section 13, steps 2 and 3. L_SYM_time and L_ASYM_time would end within the hold, so they end now.
    /// </summary>
    private OlsrState HoldLost(NodeContext node, OlsrState state, NodeId neighbour)
    {
        if (!state.Links.TryGet(neighbour, out var link) || link == LinkStatus.Lost)
        {
            return state;
        }

        node.SetTimer(LostTimer.For(neighbour), Options.NeighbourHoldTime);
        node.SetTimer(LinkTimer.For(neighbour), Options.NeighbourHoldTime);
        return LoseLink(node, state, neighbour) with { HeldLost = state.HeldLost.Set(neighbour, Neighbour.WillNever) };
    }

    /// <summary>Sections 13 and 8.1: the link is again what the hellos of the meantime have made it.</summary>
    private OlsrState EndHold(NodeContext node, OlsrState state, NodeId neighbour)
    {
        var tuple = new Neighbour(state.HeldLost[neighbour], TwoHop: []);
        state = state with { HeldLost = state.HeldLost.Remove(neighbour) };
        return state.IsConfirmed(neighbour) ? SetNeighbour(node, state, neighbour, tuple) : state;
    }

    private static OlsrState WithLink(OlsrState state, NodeId neighbour, LinkStatus status)
    {
        bool isUnchanged = state.Links.TryGet(neighbour, out var known) && known == status;
        return isUnchanged ? state : state with { Links = state.Links.Set(neighbour, status) };
    }

    private static NodeSet LinksThatAre(LinkStatus wanted, OlsrState state)
    {
        NodeSet links = default;
        foreach (var (neighbour, status) in state.Links)
        {
            var advertised = state.HeldLost.Contains(neighbour) ? LinkStatus.Lost : status;
            links = advertised == wanted ? links.Add(neighbour) : links;
        }

        return links;
    }
}
