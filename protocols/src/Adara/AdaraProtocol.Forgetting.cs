namespace Manet.Protocols.Adara;

// How a router may forget a sequence number without making a loop: by outlasting every route that rests on it. None of
// it is in the paper, and all of it is off by default; docs/proof.md has the theorem. The rest of the protocol calls
// StartHoldDown where a neighbour may still rely on an invalid entry, and takes no part in routing while IsQuiet.
public partial class AdaraProtocol
{
    private static readonly TimerKind HoldDownTimer = new("hold-down", TimerRole.Timeout);
    private static readonly TimerKind QuietTimer = new("quiet", TimerRole.Timeout);

    /// <summary>
    /// A reply carries no lifetime, so a route may outlive its next hop's by a whole lifetime of its own.
    /// </summary>
    public override RouteTiming? Timing =>
        Options is { HoldDown: null, QuietTime: null }
            ? null
            : new(Duration.Max(Options.ReplyRouteTimeout, Options.ActiveRouteTimeout), Options.ActiveRouteTimeout)
            {
                HoldDown = Options.HoldDown,
                QuietTime = Options.QuietTime,
                Jitter = Options.Jitter,
            };

    /// <summary>
    /// RFC 3561, 6.13, except that the router learns no route while it waits: that route could lead back through it.
    /// </summary>
    protected override AdaraState Restart(NodeContext node)
    {
        if (Options.QuietTime is not { } quietTime)
        {
            return Start(node);
        }

        node.SetTimer(QuietTimer.Only, quietTime);
        return new(FirstTable(node)) { IsQuiet = true };
    }

    /// <summary>
    /// RFC 3561, 6.13: a neighbour's packet shows that it still has a route through this router, so the wait starts
    /// again.
    /// </summary>
    private AdaraState RefuseWhileQuiet(NodeContext node, AdaraState state, NodeId from, DataPacket packet)
    {
        node.Drop(packet, DropCause.NoRoute);
        if (!from.IsNone)
        {
            node.SetTimer(QuietTimer.Only, Options.QuietTime.GetValueOrDefault());
            node.Broadcast(new AdaraError(state.Routes.AdvertiseSelf(), [packet.Destination]), Options.Jitter);
        }

        return state;
    }

    /// <summary>
    /// RFC 3561, 6.11: starts the wait after which an entry is forgotten, or starts it again, if the entry is invalid.
    /// </summary>
    private void StartHoldDown(NodeContext node, RouteTable routes, NodeId destination)
    {
        if (Options.HoldDown is { } holdDown && routes[destination] is { IsValid: false })
        {
            node.SetTimer(HoldDownTimer.For(destination), holdDown);
        }
    }
}
