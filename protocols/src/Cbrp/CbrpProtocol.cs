using Manet.Protocols.SourceRouting;

namespace Manet.Protocols.Cbrp;

/// <summary>
/// The Cluster Based Routing Protocol, from section 2.3 of "Performance Comparison and Analysis of Ad Hoc Routing
/// Algorithms". Paragraphs are that section's. This file takes each input to its handler, and forms the clusters
/// (paragraph 2).
/// </summary>
internal partial class CbrpProtocol(CbrpOptions options) : SourceRoutingProtocol<CbrpState>(options)
{
    private static readonly TimerKind HelloTimer = new("hello", TimerRole.Periodic);
    private static readonly TimerKind NeighbourTimer = new("neighbour", TimerRole.Timeout);

    public override IEnumerable<Property> OwnProperties => [.. base.OwnProperties, CbrpProperties.Clusters];

    public override bool IsOnDemand => true;

    private CbrpOptions Options { get; } = options;

    /// <summary>
    /// Lost neighbours time out. Links take two hellos, elections run down a chain at no more than two hellos a node,
    /// and the adjacency tables take three. Then a source that is backing off gets one more try.
    /// </summary>
    public override Duration ConvergenceTime(int nodes) =>
        Options.NeighbourHoldTime
        + (Options.HelloInterval * (2 + Options.ElectionHellos + (2 * nodes) + 3))
        + Options.MaxRequestPeriod;

    protected override CbrpState Start(NodeContext node)
    {
        node.SetTimer(HelloTimer.Only, Duration.Zero, jitter: Options.HelloInterval);
        return new(new Neighbourhood(node.Id));
    }

    protected override CbrpState OnMessage(NodeContext node, CbrpState state, NodeId from, Message message) =>
        message switch
        {
            CbrpHello hello => ProcessHello(node, state, from, hello),
            CbrpRequest request => ProcessRequest(node, state, from, request),
            CbrpReply reply => ProcessReply(node, state, reply),
            _ => ProcessError(node, state, (RouteError)message),
        };

    protected override CbrpState OnTimer(NodeContext node, CbrpState state, TimerId timer) =>
        timer.Kind switch
        {
            var kind when kind == HelloTimer => SendHello(node, state),
            var kind when kind == NeighbourTimer => OnNeighbourLost(node, state, timer.Subject),
            _ => base.OnTimer(node, state, timer),
        };

    protected override CbrpState OnNeighbourLost(NodeContext node, CbrpState state, NodeId neighbour)
    {
        node.CancelTimer(NeighbourTimer.For(neighbour));
        return Regroup(node, base.OnNeighbourLost(node, state, neighbour), state.Neighbours.Without(neighbour));
    }

    protected override NodeSet NeighboursReliedOn(CbrpState state) => state.Neighbours.Hellos.Keys;

    protected override IEnumerable<StateRow> Describe(CbrpState state, NodeNames names) =>
        [
            new(
                "role",
                "",
                state.Role == ClusterRole.Member
                    ? $"member of {names.Set(state.Neighbours.Heads)}"
                    : state.Role.ToString().ToLowerInvariant()
            ),
            .. state.Neighbours.Hellos.Select(heard => new StateRow(
                "neighbour",
                names[heard.Key],
                state.Neighbours.Links.Contains(heard.Key) ? $"links {names.Set(heard.Value.Links)}" : "one-way"
            )),
            .. state
                .Neighbours.AdjacentClusters()
                .Select(leg => new StateRow("cluster", names[leg.Goal], $"via {names[leg.Gateway]}, {leg.Hops} hops")),
            .. base.Describe(state, names),
        ];

    /// <summary>
    /// The paper does not say what two heads do when they meet. The lower address stays, as in an election.
    /// </summary>
    protected virtual bool StaysHead(NodeId self, NodeSet neighbouringHeads) =>
        neighbouringHeads.All(head => head.Index > self.Index);

    /// <summary>
    /// A neighbour that has joined another cluster will never be a head for this node, so only the undecided compete.
    /// </summary>
    protected virtual bool Competes(ClusterRole neighbour) => neighbour == ClusterRole.Undecided;

    private CbrpState SendHello(NodeContext node, CbrpState state)
    {
        state = state.Role == ClusterRole.Undecided ? StandForElection(node, state) : state;
        node.Broadcast(state.Neighbours.Announce(state.Role), Options.Jitter);
        node.SetTimer(HelloTimer.Only, Options.HelloInterval);
        return state;
    }

    /// <summary>A head answers an undecided node's hello at once with its own.</summary>
    private CbrpState ProcessHello(NodeContext node, CbrpState state, NodeId from, CbrpHello hello)
    {
        node.SetTimer(NeighbourTimer.For(from), Options.NeighbourHoldTime);
        if (hello != state.Neighbours.Hellos[from])
        {
            state = OnRoutesGained(node, Regroup(node, state, state.Neighbours.Hear(from, hello)));
        }

        if (state.Role == ClusterRole.Head && hello.Role == ClusterRole.Undecided)
        {
            node.Note("hello-triggered");
            node.Broadcast(state.Neighbours.Announce(state.Role), Options.Jitter);
        }

        return state;
    }

    /// <summary>
    /// A node next to a head is a member, and a member that has lost all its heads is undecided again.
    /// </summary>
    private CbrpState Regroup(NodeContext node, CbrpState state, Neighbourhood neighbours)
    {
        var role = state.Role switch
        {
            ClusterRole.Head when StaysHead(node.Id, neighbours.Heads) => ClusterRole.Head,
            _ when neighbours.Heads.IsEmpty => ClusterRole.Undecided,
            _ => ClusterRole.Member,
        };
        return state with
        {
            Neighbours = neighbours,
            Role = role,
            UndecidedHellos = role == ClusterRole.Undecided ? state.UndecidedHellos : 0,
        };
    }

    /// <summary>After a while, the node with the lowest address among its neighbours elects itself.</summary>
    private CbrpState StandForElection(NodeContext node, CbrpState state)
    {
        if (state.UndecidedHellos < Options.ElectionHellos)
        {
            return state with { UndecidedHellos = state.UndecidedHellos + 1 };
        }

        if (
            state.Neighbours.Links.Any(other =>
                other.Index < node.Id.Index && Competes(state.Neighbours.Hellos[other]!.Role)
            )
        )
        {
            return state;
        }

        node.Note("head-elected");
        return state with { Role = ClusterRole.Head, UndecidedHellos = 0 };
    }
}
