namespace Manet.Sim;

/// <summary>
/// A simulation on the ideal radio, taken one event at a time and seen as a run of the untimed <see cref="Network"/>:
/// a property can be checked on it, and its events replay there. Movement becomes link changes at their exact times.
/// </summary>
internal sealed class RecordedRun : JudgedNetwork
{
    private static readonly Bounds Unbounded = Enum.GetValues<Budget>()
        .Aggregate(default(Bounds), (bounds, budget) => bounds.With(budget, int.MaxValue));

    private readonly Violation?[] stepViolations;
    private readonly IdealLink link;
    private readonly List<NetworkEvent> events = [];
    private readonly HashSet<string> witnesses = [];
    private History history;
    private Bounds spent;
    private bool wasDisturbed;
    private NodeMap<int> withheldAtStart;
    private Network? mirror;
    private int mirrored;

    public RecordedRun(Protocol protocol, TimedScenario scenario, Property property, SimulationOptions options)
        : this(
            protocol,
            scenario.WithStatedLinks(options.Radio.Range),
            property,
            options,
            options.Radio as IdealRadio ?? throw new InputException("only a run on the ideal radio can be recorded")
        ) { }

    private RecordedRun(
        Protocol protocol,
        TimedScenario scenario,
        Property property,
        SimulationOptions options,
        IdealRadio radio
    )
        : base(protocol, Untimed(scenario, radio), property)
    {
        stepViolations = new Violation?[Names.Count];
        history = History.Start(Scenario, property.Reads).ForSampling();
        var unlimited = options with { Radio = radio with { StormLimit = 0 } };
        Simulation = new Simulation(protocol, scenario, unlimited, new EventObserver(this));
        link = (IdealLink)Simulation.Link;
    }

    public Simulation Simulation { get; }

    /// <summary>The events so far, each with its time.</summary>
    public IReadOnlyList<NetworkEvent> Events => events;

    /// <summary>The untimed scenario in which <see cref="Events"/> replay: its bounds are what they spend.</summary>
    public Scenario ReplayScenario => Scenario with { Bounds = spent, WithheldAtStart = withheldAtStart };

    /// <summary>The interesting things that have happened, for <see cref="Verdict.Good"/>.</summary>
    public HashSet<string> Witnesses => witnesses;

    public override Topology Links => ((FixedLinks)link.Reach).Links;

    public override IEnumerable<(NodeId From, NodeId To, Message Message)> InFlight =>
        link.InFlight.Select(copy => (copy.Transmission.From, copy.Hearer, copy.Transmission.Message));

    /// <summary>No message in flight, no lost link unnoticed, no deferred timer running.</summary>
    public override bool IsAtRest =>
        link.InFlightCount == 0
        && Nodes.All(node =>
            Protocol.NeighboursReliedOnIn(StateOf(node)).All(neighbour => Links.Reaches(neighbour, node))
            && Simulation.Timers.Running(node).All(timer => timer.Kind.Role != TimerRole.Deferred)
        );

    internal override History History => history;

    internal override bool WasDisturbed => wasDisturbed;

    /// <summary>Runs until one more event has happened. False once the scenario's time is up.</summary>
    public bool Advance()
    {
        int before = events.Count;
        while (events.Count == before)
        {
            if (!Simulation.Advance())
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>How the property is violated after the latest event, if it is.</summary>
    public Violation? CheckLatest() => Check(events.Count > 0 ? events[^1].Node : null, witnesses);

    /// <summary>The untimed network before any event, in which the run's events can all happen.</summary>
    public Network Untimed()
    {
        var scenario = ReplayScenario with { Bounds = Unbounded };
        Watchdog watchdog = Simulation.Options.CancellationToken.ThrowIfCancellationRequested;
        return new Network(Protocol, scenario, Property, watchdog).ForSampling();
    }

    internal override object StateOf(NodeId node) => Simulation.StateOf(node);

    internal override Violation? StepViolationAt(NodeId node) => stepViolations[node.Index];

    /// <summary>The untimed network defines convergence, so one is brought up to date with the simulator.</summary>
    protected override NetworkView Converged()
    {
        mirror ??= Untimed();
        for (; mirrored < events.Count; mirrored++)
        {
            mirror.Apply(events[mirrored]);
        }

        return mirror.Converge();
    }

    private static Scenario Untimed(TimedScenario scenario, IdealRadio radio) =>
        new(scenario.Topology!)
        {
            Requests = [.. scenario.Requests.Select(request => new Request(request.Source, request.Destination))],
            Flows = [.. scenario.Flows.Select(flow => new Request(flow.Source, flow.Destination)).Distinct()],
            Order = radio.KeepsOrder ? DeliveryOrder.Link : DeliveryOrder.Any,
        };

    private void Record(NetworkEvent happening, Budget? budget)
    {
        events.Add(happening with { At = Simulation.Now });
        if (budget is { } used)
        {
            spent = spent.With(used, spent[used] + 1);
            wasDisturbed |= used.Disturbs();
            history = history.Spend(used);
        }
    }

    private void RecordStep(NodeId node, in Input input, IReadOnlyList<Effect> effects, int withheld)
    {
        var happening = input.ToEvent(node);
        int position = happening.Kind == EventKind.Receive ? link.Overtaken : 0;
        Budget? budget = input.Kind switch
        {
            InputKind.Timer => Budgets.For(input.Timer!.Value.Kind.Role),
            InputKind.Originate => Budget.Packets,
            InputKind.Restart => Budget.Reboots,
            _ => null,
        };
        Record(happening with { Position = position, Withheld = withheld }, budget);
        if (input.Kind == InputKind.Discover)
        {
            history = history.Ask(history.FirstUnasked(Scenario, new Request(node, input.Peer)));
        }

        history = history.AfterStep(this, node, input, effects);
    }

    private sealed class EventObserver(RecordedRun run) : Observer
    {
        private readonly object?[] earlier = new object?[run.Names.Count];
        private Simulation? simulation;

        public override void Starting(Simulation simulation) => this.simulation = simulation;

        public override void Stepped(NodeContext node, object? before, in Input input, object after)
        {
            var (violation, witness) = StepJudge.Judge(
                run.Property,
                run.Protocol,
                run.Names,
                before,
                input,
                after,
                node
            );
            run.stepViolations[node.Id.Index] ??= violation;
            if (witness is not null)
            {
                run.witnesses.Add(witness);
            }
        }

        public override void Handled(NodeId node, in Input input, IReadOnlyList<Effect> effects, int withheld)
        {
            object state = simulation!.StateOf(node);
            object? before = ReferenceEquals(earlier[node.Index], state) ? null : earlier[node.Index];
            var evidence = effects.Where(effect => !run.Property.IsMimickedBy(effect));
            Witness.Collect(run.Protocol, before, state, evidence, run.witnesses);
            earlier[node.Index] = state;
            if (input.Kind != InputKind.Start)
            {
                run.RecordStep(node, input, effects, withheld);
            }
            else if (withheld != 0)
            {
                run.withheldAtStart = run.withheldAtStart.Set(node, withheld);
            }
        }

        public override void Lost(NodeId hearer, in Transmission transmission) =>
            run.Record(
                new NetworkEvent(EventKind.Lose, hearer, transmission.From) { Position = run.link.Overtaken },
                Budget.Losses
            );

        public override void LinkChanged(LinkChange change)
        {
            run.Record(
                new NetworkEvent(change.Up ? EventKind.LinkUp : EventKind.LinkDown, change.One, change.Another),
                Budget.Changes
            );
            run.history = run.history.WithLinks(run.Links);
        }
    }
}
