namespace Manet.Model;

/// <summary>The kinds of event that can destroy what a protocol has achieved.</summary>
[Flags]
public enum Disturbances
{
    /// <summary>There has been none.</summary>
    None = 0,

    /// <summary>A message was lost.</summary>
    Loss = 1,

    /// <summary>A link appeared or disappeared.</summary>
    Change = 2,

    /// <summary>A route's lifetime ended.</summary>
    Expiry = 4,

    /// <summary>Another time-out ended.</summary>
    Timeout = 8,

    /// <summary>A node restarted.</summary>
    Reboot = 16,
}

/// <summary>
/// What has become of one flow's packets. Copies can multiply, so neither count goes more than one past those sent.
/// </summary>
/// <param name="Flow">Their source and destination.</param>
/// <param name="Sent">How many the source has had.</param>
/// <param name="Delivered">How many copies have been delivered.</param>
/// <param name="Dropped">How many copies have been dropped.</param>
public readonly record struct Deliveries(Request Flow, int Sent, int Delivered, int Dropped);

/// <summary>The whole network at one moment, as a <see cref="Property"/> sees it under any engine.</summary>
public abstract class NetworkView
{
    private protected NetworkView(Protocol protocol, Scenario scenario)
    {
        Protocol = protocol;
        Scenario = scenario;
    }

    /// <summary>The nodes' names.</summary>
    public NodeNames Names => Scenario.Names;

    /// <summary>Every node.</summary>
    public IEnumerable<NodeId> Nodes => Names.Ids;

    /// <summary>The links now. Needs <see cref="Reads.Links"/>.</summary>
    public abstract Topology Links { get; }

    /// <summary>
    /// Each queued copy of a message, with its sender and its receiver. Needs <see cref="Reads.Messages"/>.
    /// </summary>
    public abstract IEnumerable<(NodeId From, NodeId To, Message Message)> InFlight { get; }

    /// <summary>The requests that have been made. Needs <see cref="Reads.Requests"/>.</summary>
    public IEnumerable<Request> Requested =>
        Allowed(Reads.Requests).History.Asked.Select(index => Scenario.Requests[index.Index]);

    /// <summary>The kinds of disturbance that there have been. Needs <see cref="Reads.Disturbances"/>.</summary>
    public Disturbances Disturbances => Allowed(Reads.Disturbances).History.Disturbances;

    /// <summary>
    /// What has become of the packets of each flow that has sent one. Needs <see cref="Reads.Deliveries"/>.
    /// </summary>
    public IEnumerable<Deliveries> Deliveries => Allowed(Reads.Deliveries).History.Deliveries;

    internal Protocol Protocol { get; }

    internal Scenario Scenario { get; }

    internal abstract History History { get; }

    /// <summary>Whether there has been a loss, a link change, an expiry, a time-out or a reboot.</summary>
    internal abstract bool WasDisturbed { get; }

    /// <summary>A node's state.</summary>
    public TState State<TState>(NodeId node) => (TState)Protocol.HandlerStateOf(StateOf(node));

    /// <summary>A node's next hops.</summary>
    public Forwarding Routes(NodeId node) => Protocol.RoutesOf(StateForRoutes(node));

    /// <summary>The whole paths that a node knows.</summary>
    public IEnumerable<ValueList<NodeId>> SourceRoutes(NodeId node) => Protocol.SourceRoutesOf(StateForRoutes(node));

    /// <summary>Whether a node could send a packet to a destination now.</summary>
    public bool HasRoute(NodeId node, NodeId destination) =>
        RouteAudit.HasRoute(Protocol, node, StateForRoutes(node), destination);

    /// <summary>Whether one node's messages have ever reached another. Needs <see cref="Reads.PastLinks"/>.</summary>
    public bool EverReached(NodeId from, NodeId to) => Allowed(Reads.PastLinks).History.PastLinks[from].Contains(to);

    internal abstract object StateOf(NodeId node);

    /// <summary>How a step of a node has violated the property, if one has.</summary>
    internal virtual Violation? StepViolationAt(NodeId node) => null;

    /// <summary>A node's state, for reading its routes.</summary>
    private protected virtual object StateForRoutes(NodeId node) => StateOf(node);

    /// <summary>The view from which a part may be read.</summary>
    private protected virtual NetworkView Allowed(Reads part) => this;
}
