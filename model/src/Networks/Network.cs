namespace Manet.Model;

/// <summary>A queued message. <c>Addressee</c> is none unless the receiver only overhears it.</summary>
internal readonly record struct Envelope(NodeId From, NodeId Addressee, Message Message)
{
    public Input AsInput => Addressee.IsNone ? Input.Receive(From, Message) : Input.Overhear(From, Addressee, Message);
}

/// <summary>What one event did.</summary>
/// <param name="Taken">The message that was received or lost.</param>
/// <param name="Effects">The effects of its steps, without the broadcasts that chance withheld.</param>
/// <param name="Chances">How many of its broadcasts were left to chance.</param>
internal sealed record EventResult(Envelope? Taken, IReadOnlyList<Effect> Effects, int Chances);

/// <summary>An event cannot happen in the network's present state. The message says why.</summary>
internal sealed class ImpossibleEventException(string message) : Exception(message);

/// <summary>
/// The untimed network that searches explore, in its plainest form. This class defines what each event means: replay
/// runs it, and engines with faster encodings are tested against it.
/// </summary>
internal sealed partial class Network : JudgedNetwork
{
    private const int MostFailedSends = 10_000;

    // An event's outcomes are counted in an int.
    private const int MostChances = 30;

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
            ChancesAtStart = result.Chances > 0 ? ChancesAtStart.Set(node, result.Chances) : ChancesAtStart;
            effects.Add(result.Effects);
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

    /// <summary>Makes an event happen.</summary>
    /// <exception cref="ImpossibleEventException">It cannot happen now.</exception>
    public EventResult Apply(NetworkEvent happening)
    {
        var node = happening.Node;
        var peer = happening.Peer;
        switch (happening.Kind)
        {
            case EventKind.Request:
                Require(!HasRoute(node, peer), $"{Names[node]} already has a route to {Names[peer]}");
                int request = history.FirstUnasked(Scenario, new Request(node, peer));
                Require(request >= 0, $"the scenario has no request left from {Names[node]} for {Names[peer]}");
                history = history.Ask(request);
                return Run(node, Input.Discover(peer), happening.Withheld);
            case EventKind.Receive:
                var received = Take(happening);
                return Run(node, received.AsInput, happening.Withheld) with { Taken = received };
            case EventKind.Lose:
                Spend(Budget.Losses);
                return new(Take(happening), [], 0);
            case EventKind.LinkUp or EventKind.LinkDown:
                bool down = happening.Kind == EventKind.LinkDown;
                Require(
                    node != peer && links.AreLinked(node, peer) == down,
                    $"the link {Names[node]}-{Names[peer]} is already {(down ? "down" : "up")}"
                );
                Require(
                    Scenario.LetsChange(links, node, peer),
                    $"the scenario does not let the link {Names[node]}-{Names[peer]} {(down ? "break" : "appear")}"
                );
                Spend(Budget.Changes);
                links = links.Toggle(node, peer);
                history = history.WithLinks(links);
                return new(null, [], 0);
            case EventKind.Notice:
                Require(Unnoticed(node).Contains(peer), $"{Names[node]} relies on no lost link to {Names[peer]}");
                return Run(node, Input.NeighbourLost(peer), happening.Withheld);
            case EventKind.Timer:
                return Run(node, Input.Fire(SpendTimer(happening)), happening.Withheld);
            case EventKind.Packet:
                Require(
                    Scenario.Flows.IsEmpty ? node != peer : Scenario.Flows.Contains(new Request(node, peer)),
                    $"the scenario has no flow from {Names[node]} to {Names[peer]}"
                );
                Spend(Budget.Packets);
                return Run(node, Input.Originate(new DataPacket(node, peer)), happening.Withheld);
            default:
                Spend(Budget.Reboots);
                return Run(node, Input.Restart, happening.Withheld);
        }
    }

    internal override object StateOf(NodeId node) => nodes[node.Index].Value;

    internal override Violation? StepViolationAt(NodeId node) => nodes[node.Index].Violation;

    protected override NetworkView Converged() => Converge();

    private static void Require(bool condition, string otherwise)
    {
        if (!condition)
        {
            throw new ImpossibleEventException(otherwise);
        }
    }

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

    private void Spend(Budget budget)
    {
        Require(Remaining[budget] > 0, $"the scenario allows no more {Spelling.Of(budget)}");
        Remaining = Remaining.With(budget, Remaining[budget] - 1);
        history = history.Spend(budget);
    }

    private TimerId SpendTimer(NetworkEvent happening)
    {
        var timer = Node(happening.Node)
            .Timers.Select(armed => armed.Id)
            .FirstOrDefault(id =>
                id.Kind.Name == happening.TimerName && id.Subject == happening.Peer && id.Tag == happening.TimerTag
            );
        Require(
            timer.Kind is not null,
            $"{Names[happening.Node]} has no '{happening.TimerName}' timer "
                + $"running{(happening.Peer.IsNone ? "" : " for " + Names[happening.Peer])}"
        );
        if (Budgets.For(timer.Kind!.Role) is { } budget)
        {
            Spend(budget);
        }

        return timer;
    }

    private Envelope Take(NetworkEvent happening)
    {
        var inbox = Inbox(happening.Node);
        int at = Enumerable
            .Range(0, inbox.Count)
            .Where(index => inbox[index].From == happening.Peer)
            .Skip(happening.Position)
            .FirstOrDefault(-1);
        Require(at >= 0, $"no such message from {Names[happening.Peer]} is queued for {Names[happening.Node]}");
        Require(
            MayBeTaken(at, happening.Position),
            $"the message would overtake another, which order '{Spelling.Of(Scenario.Order)}' forbids"
        );
        inboxes[happening.Node.Index] = inbox.RemoveAt(at);
        return inbox[at];
    }

    private bool MayBeTaken(int placeInInbox, int placeOnLink) =>
        Scenario.Order switch
        {
            DeliveryOrder.Inbox => placeInInbox == 0,
            DeliveryOrder.Link => placeOnLink == 0,
            _ => true,
        };

    /// <summary>Runs a step, then one more for each unicast that found no link, all as one event.</summary>
    private EventResult Run(NodeId node, Input first, int withheld)
    {
        var inputs = new Queue<Input>([first]);
        var effects = new List<Effect>();
        int chances = 0;
        for (int steps = 0; inputs.TryDequeue(out var input); steps++)
        {
            if (steps > MostFailedSends)
            {
                throw new InputException(
                    $"protocol '{Protocol.Name}' never comes to rest: node {Names[node]} keeps sending to "
                        + $"{Names[input.Peer]} each time that it is told the send failed"
                );
            }

            var step = stepper.Step(
                node,
                input.Kind is InputKind.Start or InputKind.Restart ? null : Node(node),
                input
            );
            nodes[node.Index] = step.Next;
            foreach (var effect in step.Effects)
            {
                if (
                    effect is { Kind: EffectKind.Send, Chance: < 1 }
                    && (effect.Chance <= 0 || ((withheld >> chances++) & 1) != 0)
                )
                {
                    continue;
                }

                effects.Add(effect);
                if (effect.Kind == EffectKind.Send && !Transmit(node, effect.To, effect.Message!))
                {
                    inputs.Enqueue(Input.SendFailed(effect.To, effect.Message!));
                }
            }
        }

        if (chances > MostChances)
        {
            throw ContractAudit.Breach(
                Protocol,
                first,
                $"left {chances} broadcasts to chance, and a search follows at most {MostChances}"
            );
        }

        history = history.AfterStep(this, node, first, effects);
        return new(null, effects, chances);
    }

    private bool Transmit(NodeId from, NodeId to, Message message)
    {
        if (!to.IsNone && !links.Reaches(from, to))
        {
            return false;
        }

        foreach (var hearer in to.IsNone || Protocol.Overhears ? links.Neighbours(from) : [to])
        {
            inboxes[hearer.Index] = Inbox(hearer).Add(new Envelope(from, hearer == to ? NodeId.None : to, message));
        }

        return true;
    }
}
