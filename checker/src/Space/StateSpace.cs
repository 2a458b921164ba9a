namespace Manet.Checker;

/// <summary>
/// Turns a <see cref="Network"/> into a row of small numbers and back: its global state, each node's state, then each
/// queue. Threads may share it.
/// </summary>
internal sealed partial class StateSpace
{
    public const int GlobalField = 0;

    private const int MostQueues = 4096;

    private readonly Watchdog? watchdog;
    private readonly Numbering<NodeState, Local>[] locals;
    private readonly Numbering<Envelope, Envelope> envelopes = Numbering.Of<Envelope>();
    private readonly Numbering<GlobalKey, GlobalState> globals;
    private readonly Numbering<object, object> views = Numbering.Of<object>();
    private readonly Dictionary<EnvironmentKey, NodeEnvironment> environments = [];
    private readonly Numbering<object, Memo<Move>> receipts = new((_, _) => new());

    /// <exception cref="InputException">The network is too large.</exception>
    public StateSpace(Protocol protocol, Scenario scenario, Property property, Watchdog? watchdog = null)
        : this(protocol, scenario, property, watchdog, reduces: false) { }

    private StateSpace(Protocol protocol, Scenario scenario, Property property, Watchdog? watchdog, bool reduces)
    {
        this.watchdog = watchdog;
        Protocol = protocol;
        Scenario = scenario;
        Property = property;
        Nodes = scenario.Topology.Count;
        Channels =
        [
            .. Queues(scenario)
                .Take(MostQueues + 1)
                .Select((queue, index) => new Channel(1 + Nodes + index, queue.From, queue.To, scenario.Order)),
        ];
        if (Math.Max(Nodes, Channels.Length) > MostQueues)
        {
            throw new InputException(
                $"the network is too large to search exhaustively: the limit is {MostQueues} nodes and as many "
                    + "queues, and link changes need a queue for every two nodes; sample it with 'explore'"
            );
        }

        Incoming = [.. scenario.Names.Ids.Select(node => Array.FindAll(Channels, channel => channel.To == node))];
        Width = (1 + Nodes + Channels.Length + 3) & ~3;
        locals =
        [
            .. scenario.Names.Ids.Select(node => new Numbering<NodeState, Local>(
                (state, id) => new(node, id, state, ViewOf(state, id))
            )),
        ];
        globals = new((key, _) => NewGlobal(key));
        Start = new Network(protocol, scenario, property, watchdog);
        free = reduces ? FreeLinks() : default;
    }

    public Protocol Protocol { get; }

    public Scenario Scenario { get; }

    public Property Property { get; }

    /// <summary>The network before any event. Clone it to change it.</summary>
    public Network Start { get; }

    public int Nodes { get; }

    /// <summary>The length of a state, padded with zeros to a multiple of four.</summary>
    public int Width { get; }

    /// <summary>Every queue, by receiver and then by sender.</summary>
    public Channel[] Channels { get; }

    /// <summary>The queues of each node.</summary>
    public Channel[][] Incoming { get; }

    public static int FieldOf(int node) => 1 + node;

    /// <summary>A new space of the same question, which leaves the links out of its states where it can.</summary>
    public StateSpace ForReduction() => new(Protocol, Scenario, Property, watchdog, reduces: true);

    /// <summary>A node's queues lie side by side in a state, from this place on.</summary>
    public int FirstQueueOf(int node) => Incoming[node] is [var first, ..] ? first.Field : 0;

    public GlobalState GlobalOf(ReadOnlySpan<int> state) => globals[state[GlobalField]];

    public Local LocalOf(ReadOnlySpan<int> state, int node) => locals[node][state[FieldOf(node)]];

    public Local LocalOf(NodeId node, int local) => locals[node.Index][local];

    /// <summary>Only where the property is loop freedom.</summary>
    public LoopView LoopViewOf(Local local) => (LoopView)views[local.View];

    public Envelope Envelope(int number) => envelopes[number];

    /// <summary>The queue that carries one node's messages to another.</summary>
    public Channel ChannelOf(NodeId from, NodeId to) =>
        Array.Find(Incoming[to.Index], channel => channel.From == from || channel.From.IsNone)!;

    /// <summary>The state before any event.</summary>
    public int[] First()
    {
        var network = Start;
        int[] state = new int[Width];
        state[GlobalField] = globals.NumberOf(new(network, free.IsEmpty ? ChangeableAtStart() : default));
        foreach (var node in network.Nodes)
        {
            state[FieldOf(node.Index)] = locals[node.Index].NumberOf(network.Node(node));
            foreach (var queued in network.Inbox(node))
            {
                var channel = ChannelOf(queued.From, node);
                state[channel.Field] = channel.Append(state[channel.Field], envelopes.NumberOf(queued));
            }
        }

        return state;
    }

    public Network Decode(ReadOnlySpan<int> state)
    {
        var inboxes = new ValueList<Envelope>[Nodes];
        foreach (var channel in Channels)
        {
            foreach (int envelope in channel.Envelopes(state[channel.Field]))
            {
                inboxes[channel.To.Index] = inboxes[channel.To.Index].Add(envelopes[envelope]);
            }
        }

        return Decode(state, inboxes);
    }

    private static IEnumerable<(NodeId From, NodeId To)> Queues(Scenario scenario) =>
        scenario.Order == DeliveryOrder.Inbox
            ? scenario.Names.Ids.Select(node => (NodeId.None, node))
            : from receiver in scenario.Names.Ids
            from sender in scenario.Names.Ids
            where
                scenario.Topology.Reaches(sender, receiver)
                || (scenario.Bounds.Changes > 0 && scenario.LetsChange(scenario.Topology, sender, receiver))
            select (sender, receiver);

    private Network Decode(ReadOnlySpan<int> state, ValueList<Envelope>[] inboxes)
    {
        var nodes = new NodeState[Nodes];
        for (int node = 0; node < Nodes; node++)
        {
            nodes[node] = LocalOf(state, node).State;
        }

        return GlobalOf(state).Example.With(nodes, inboxes);
    }

    // These are checked in every state, and read so little of a node that very few checks are new.
    private int ViewOf(NodeState state, int id)
    {
        if (Property == Property.LoopFree)
        {
            return views.NumberOf(LoopView.Of(Protocol, state));
        }

        return Property.OfSteps is null ? id : (state.Violation is null ? 0 : 1);
    }

    private GlobalState NewGlobal(GlobalKey key)
    {
        var (network, changeable, isPlannedPair) = key;
        var reads = Property.Reads;
        bool readsLinks = reads.HasFlag(Reads.Links) || Property.When == Moment.Converged;
        bool readsHistory = (reads & ~(Reads.Links | Reads.Messages)) != 0;
        return new()
        {
            Example = network,
            AllowsLosses = network.Remaining.Losses > 0,
            Changeable = changeable,
            IsPlannedPair = isPlannedPair,
            Environments = [.. network.Nodes.Select(node => EnvironmentOf(network, node, changeable[node]))],
            OrdersRequests =
                reads.HasFlag(Reads.Answers)
                && network.History.Asked.Count < Scenario.Requests.Count
                && Array.Exists(Enum.GetValues<Budget>(), budget => budget.Disturbs() && network.Remaining[budget] > 0),
            View = views.NumberOf(
                new GlobalView(
                    readsLinks ? network.Links.Hearers : default,
                    readsHistory ? network.History : default,
                    readsHistory && network.WasDisturbed
                )
            ),
        };
    }

    // Called only while a global state is being numbered, so by one thread at a time.
    private NodeEnvironment EnvironmentOf(Network network, NodeId node, NodeSet changeable)
    {
        var key = EnvironmentKey.Of(network, node, changeable);
        return environments.TryGetValue(key, out var environment)
            ? environment
            : environments[key] = new()
            {
                Id = environments.Count,
                Node = node,
                Example = WithoutFreeLinks(network, node),
                Heard = Masks.Of(key.Heard),
                Hearers = Masks.Of(key.HearersKey.Hearers),
                Changeable = changeable,
                ChangeableMask = Masks.Of(changeable),
                Free = Masks.Of(free[node]),
                OpenBudgets = key.OpenBudgets,
                Asked = key.AskedRequests,
                Receipts = receipts.ItemOf(key.HearersKey),
            };
    }

    private sealed record GlobalView(NodeMap<NodeSet> Hearers, History History, bool WasDisturbed);

    private sealed record GlobalKey(Network Network, NodeMap<NodeSet> Changeable, bool IsPlannedPair = false)
    {
        public bool Equals(GlobalKey? other) =>
            other is not null
            && Network.RemainingInState == other.Network.RemainingInState
            && Changeable == other.Changeable
            && IsPlannedPair == other.IsPlannedPair
            && Network.History == other.Network.History
            && Network.Links.Hearers == other.Network.Links.Hearers;

        public override int GetHashCode() =>
            HashCode.Combine(
                Network.RemainingInState.GetHashCode(),
                Changeable.GetHashCode(),
                Network.History.GetHashCode(),
                Network.Links.Hearers.GetHashCode()
            );
    }

    private sealed record HearersKey(NodeId Node, NodeSet Hearers);

    private sealed record EnvironmentKey(
        HearersKey HearersKey,
        NodeSet Heard,
        NodeSet Changeable,
        int OpenBudgets,
        NodeSet AskedRequests
    )
    {
        public static EnvironmentKey Of(Network network, NodeId node, NodeSet changeable) =>
            new(
                new(node, network.Links.Neighbours(node)),
                [.. network.Nodes.Where(other => network.Links.Reaches(other, node))],
                changeable,
                Enum.GetValues<Budget>()
                    .Where(budget => budget != Budget.Changes && network.Remaining[budget] > 0)
                    .Sum(budget => 1 << (int)budget),
                [.. network.History.Asked.Where(request => network.Scenario.Requests[request.Index].Source == node)]
            );
    }
}
