namespace Manet.Model;

/// <summary>A queued message. <c>Addressee</c> is none unless the receiver only overhears it.</summary>
internal readonly record struct Envelope(NodeId From, NodeId Addressee, Message Message)
{
    public Input AsInput => Addressee.IsNone ? Input.Receive(From, Message) : Input.Overhear(From, Addressee, Message);
}

/// <summary>
/// The untimed network that searches explore, in its plainest form. Replay runs it, and engines with faster
/// encodings are tested against it. This file has its state, and Network.Apply.cs what each event means.
/// </summary>
internal sealed partial class Network : JudgedNetwork
{
    private readonly NodeStepper stepper;
    private readonly Watchdog? watchdog;
    private NodeState[] nodes;
    private ValueList<Envelope>[] inboxes;
    private Topology links;
    private History history;

    public Network(Protocol protocol, Scenario scenario, Property property, Watchdog? watchdog = null)
        : base(protocol, scenario, property)
    {
        if (property.When == Moment.Eventually && property != Property.Terminates)
        {
            throw new InputException(
                $"property '{property.Name}' would never be checked: only 'terminates' may have "
                    + "Moment.Eventually. Use Moment.AtRest or Moment.Converged"
            );
        }

        this.watchdog = watchdog;
        stepper = new NodeStepper(protocol, scenario, property);
        nodes = new NodeState[scenario.Topology.Count];
        inboxes = new ValueList<Envelope>[nodes.Length];
        links = scenario.Topology;
        Remaining = scenario.Bounds;
        history = History.Start(scenario, property.Reads);
        if (scenario.Start == StartState.Converged)
        {
            StartConverged();
            return;
        }

        List<IReadOnlyList<Effect>> effects = [];
        foreach (var node in Nodes)
        {
            var result = Run(node, Input.Start, scenario.WithheldAtStart[node]);
            effects.Add(result.Effects);
            if (result.Chances > 0)
            {
                ChancesAtStart = ChancesAtStart.Set(node, result.Chances);
            }
        }

        EffectsAtStart = effects;
    }

    public Bounds Remaining { get; private set; }

    /// <summary>
    /// What tells states apart of <see cref="Remaining"/>: unlimited changes are counted only to one.
    /// </summary>
    public Bounds RemainingInState =>
        Scenario.Bounds.Changes == Bounds.Unlimited
            ? Remaining with
            {
                Changes = Math.Max(Remaining.Changes, Bounds.Unlimited - 1),
            }
            : Remaining;

    /// <summary>For a cold start: how many broadcasts each node left to chance.</summary>
    public NodeMap<int> ChancesAtStart { get; }

    /// <summary>For a cold start: the effects of each node's first event.</summary>
    public IReadOnlyList<IReadOnlyList<Effect>> EffectsAtStart { get; } = [];

    public override Topology Links => links;

    public override IEnumerable<(NodeId From, NodeId To, Message Message)> InFlight =>
        Nodes.SelectMany(node => Inbox(node).Select(queued => (queued.From, node, queued.Message)));

    public override bool IsAtRest =>
        inboxes.All(inbox => inbox.IsEmpty)
        && Nodes.All(node =>
            !Unnoticed(node).Any() && nodes[node.Index].Timers.All(timer => timer.Id.Kind.Role != TimerRole.Deferred)
        );

    internal override History History => history;

    internal override bool WasDisturbed =>
        Enum.GetValues<Budget>().Any(budget => budget.Disturbs() && Remaining[budget] < Scenario.Bounds[budget]);

    public NodeState Node(NodeId node) => nodes[node.Index];

    public ValueList<Envelope> Inbox(NodeId node) => inboxes[node.Index];

    public Network Clone()
    {
        var copy = (Network)MemberwiseClone();
        copy.nodes = [.. nodes];
        copy.inboxes = [.. inboxes];
        return copy;
    }

    /// <summary>Makes a network in which nothing has happened keep the history that one sampled run needs.</summary>
    public Network ForSampling()
    {
        history = history.ForSampling();
        return this;
    }

    /// <summary>
    /// This network with other states and queues, for engines that store states in a form of their own. It takes the
    /// arrays over.
    /// </summary>
    public Network With(NodeState[] nodes, ValueList<Envelope>[] inboxes)
    {
        var copy = (Network)MemberwiseClone();
        copy.nodes = nodes;
        copy.inboxes = inboxes;
        return copy;
    }

    /// <summary>This network with other links, for an engine that keeps none in its states.</summary>
    public Network With(Topology others)
    {
        var copy = Clone();
        copy.links = others;
        return copy;
    }

    /// <summary>A value that is equal for two networks exactly when they are in the same state.</summary>
    public object Snapshot() =>
        (
            ValueList.Create<NodeState>(nodes),
            (ValueList<ValueList<Envelope>>)[.. inboxes.Select(Canonical)],
            links.Hearers,
            Remaining,
            history
        );

    internal override object StateOf(NodeId node) => nodes[node.Index].Value;

    internal override Violation? StepViolationAt(NodeId node) => nodes[node.Index].Violation;

    protected override NetworkView Converged() => Converge();

    private ValueList<Envelope> Canonical(ValueList<Envelope> inbox) =>
        Scenario.Order switch
        {
            DeliveryOrder.Inbox => inbox,
            DeliveryOrder.Link => [.. inbox.OrderBy(queued => queued.From.Index)],
            _ =>
            [
                .. inbox.OrderBy(queued => (queued.From.Index, queued.Addressee.Index, queued.Message.GetHashCode())),
            ],
        };

    private IEnumerable<NodeId> Unnoticed(NodeId node) =>
        Protocol.NeighboursReliedOnIn(StateOf(node)).Where(neighbour => !links.Reaches(neighbour, node));
}
