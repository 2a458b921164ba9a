namespace Manet.Sim;

/// <summary>A running simulation: it gives each node its inputs, and carries out the effects of its steps.</summary>
internal sealed class Simulation
{
    private const int MostEventsAtOneInstant = 1_000_000;
    private readonly object[] states;
    private readonly NodeContext context;
    private readonly ContractAudit audit;
    private readonly SplitMix64 random;
    private readonly Queue<Transmission> failures = new();
    private readonly Queue<LateFailure> lateFailures = new();
    private readonly long jitterStep;
    private readonly List<Effect>? observedEffects;
    private int chances;
    private int withheld;
    private bool isDiscarding;
    private (long At, long Fired) lastProgress;

    public Simulation(Protocol protocol, TimedScenario scenario, SimulationOptions options, Observer? observer = null)
    {
        scenario.Validate();
        Protocol = protocol;
        Scenario = scenario;
        Options = options;
        Observer = observer;
        states = new object[scenario.Names.Count];
        Queue = new EventQueue(states.Length);
        Timers = new Timers(this);
        context = new NodeContext(protocol, states.Length, scenario.Topology?.Costs ?? default);
        audit = new ContractAudit(protocol, isSearch: false);
        random = new SplitMix64(options.Seed, Purpose.Protocol);
        jitterStep = protocol.JitterStep.Nanoseconds;
        observedEffects = observer is null ? null : [];
        Ledger = new Ledger((int)scenario.CountPackets());
        Loops = new LoopDetector(this);
        Prefetcher = states.Length >= Prefetcher.LeastNodes ? new Prefetcher(states, Loops, Timers) : null;
        Link = options.Radio.Attach(this);
        (protocol as IExternalProtocol)?.Attach(this);
        observer?.Starting(this);
        for (int index = 0; index < states.Length; index++)
        {
            Handle(new NodeId(index), Input.Start);
        }

        ScheduleScript();
    }

    public Protocol Protocol { get; }

    public TimedScenario Scenario { get; }

    public SimulationOptions Options { get; }

    public Observer? Observer { get; }

    public EventQueue Queue { get; }

    public Timers Timers { get; }

    public Ledger Ledger { get; }

    public LoopDetector Loops { get; }

    public Prefetcher? Prefetcher { get; }

    public LinkLayer Link { get; }

    public Duration Now => new(Queue.Now);

    public object StateOf(NodeId node) => states[node.Index];

    /// <summary>Makes the next thing happen. False once the scenario's time is up.</summary>
    public bool Advance()
    {
        if ((Queue.Fired & 0x3FF) == 0)
        {
            CheckProgress();
        }

        bool fired = Queue.FireNext(Scenario.Duration.Nanoseconds);
        if (lateFailures.Count > 0)
        {
            ReportFailures();
        }

        return fired;
    }

    /// <summary>
    /// The radio has given up a unicast that it had taken. Its sender is told once the present event is over.
    /// </summary>
    public void Fail(in Transmission transmission, Fate cause)
    {
        if (isDiscarding)
        {
            Ledger.Dropped(transmission.Message, cause);
        }
        else
        {
            lateFailures.Enqueue(new LateFailure(transmission, cause));
        }
    }

    /// <summary>Runs an action at a given time.</summary>
    public void At(Duration time, Action action) => Queue.Set(new ActionEvent(action), time.Nanoseconds);

    /// <summary>Runs a node's step, and then one more for each of its unicasts that failed at once.</summary>
    public void Handle(NodeId node, in Input input, Duration? carried = null)
    {
        chances = 0;
        withheld = 0;
        observedEffects?.Clear();
        Step(node, input, carried);
        if (failures.Count > 0)
        {
            StepFailures(node);
        }

        Observer?.Handled(node, input, observedEffects!, withheld);
    }

    /// <summary>Gives a hearer a transmission, as its addressee or as one that overhears.</summary>
    public void Receive(NodeId hearer, in Transmission heard)
    {
        bool isAddressed = heard.To.IsNone || heard.To == hearer;
        Ledger.ControlReceived += isAddressed && heard.Message is not DataPacket ? 1 : 0;
        var kind = isAddressed ? InputKind.Receive : InputKind.Overhear;
        Handle(hearer, new Input(kind, heard.From, isAddressed ? default : heard.To, heard.Message), heard.Carried);
    }

    private void StepFailures(NodeId node)
    {
        for (int steps = 0; failures.TryDequeue(out var failed); steps++)
        {
            ThrowIfEndless(steps);
            Step(node, Input.SendFailed(failed.To, failed.Message), carried: null);
        }
    }

    private void ReportFailures()
    {
        for (int steps = 0; lateFailures.TryDequeue(out var failure); steps++)
        {
            ThrowIfEndless(steps);
            var (sender, neighbour, message, _) = failure.Transmission;
            Handle(sender, Input.SendFailed(neighbour, message));

            // A protocol takes every failure for a broken link; the radio knows better.
            if (message is DataPacket packet && Ledger.Packets[packet.Id].Fate == Fate.LinkBroken)
            {
                Ledger.Dropped(packet, failure.Cause);
            }
        }
    }

    private void Step(NodeId node, in Input input, Duration? carried)
    {
        context.Begin(node);
        object? before = input.Kind is InputKind.Start or InputKind.Restart ? null : states[node.Index];
        object after = audit.Step(context, before, input);
        if (Options.AuditSteps)
        {
            StepAudit.Check(Protocol, Scenario.Names, before, input, after, context);
        }

        Prefetcher?.Prepare(context);
        Observer?.Stepped(context, before, input, after);
        if (!ReferenceEquals(before, after))
        {
            states[node.Index] = after;
            Loops.Update(node, Protocol.RoutesOf(after));
        }

        if (context.HasEffects)
        {
            CarryOut(node, before, input, after, carried);
        }
    }

    private void CarryOut(NodeId node, object? before, in Input input, object after, Duration? carried)
    {
        foreach (var (neighbour, discards) in context.Recalls)
        {
            isDiscarding = discards;
            Link.Recall(node, neighbour);
            isDiscarding = false;
        }

        foreach (ref readonly var effect in context.Effects)
        {
            if (effect.Kind != EffectKind.Send || effect.Chance >= 1 || IsSentByChance(effect.Chance))
            {
                observedEffects?.Add(effect);
                Prefetcher?.Observe(input.Peer, effect);
                if (
                    effect.Kind == EffectKind.Send
                    && !context.EngineKeepsRoutes
                    && ForwardingAudit.Stray(Protocol, node, before, input, after, effect) is { } stray
                )
                {
                    Ledger.FirstStray ??= ForwardingAudit.Describe(Scenario.Names, node, effect.To, stray);
                }

                CarryOut(node, effect, carried);
            }
        }
    }

    private bool IsSentByChance(double chance)
    {
        if (chance <= 0)
        {
            return false;
        }

        bool isSent = Options.Draws?.IsSent(context.Id, chances) ?? (random.Fraction() < chance);
        withheld |= (isSent ? 0 : 1) << chances++;
        return isSent;
    }

    private long Jitter(NodeId node, TimerId? timer, Duration after, Duration most) =>
        Options.Draws?.Jitter(node, timer, after, most) ?? random.UpTo(most, jitterStep);

    private void CarryOut(NodeId node, in Effect effect, Duration? carried)
    {
        switch (effect.Kind)
        {
            case EffectKind.Send:
                var transmission = new Transmission(
                    node,
                    effect.To,
                    effect.Message!,
                    effect.Timer.Kind is null ? null : Timers.Remaining(node, effect.Timer)
                );
                Ledger.HandedDown(transmission.Message);
                Loops.Sending(node, transmission.Message);
                if (!Link.Send(transmission, Jitter(node, timer: null, Duration.Zero, effect.Jitter)))
                {
                    failures.Enqueue(transmission);
                }

                break;
            case EffectKind.Deliver:
                Ledger.Delivered((DataPacket)effect.Message!, Queue.Now);
                break;
            case EffectKind.Drop:
                Ledger.Dropped(effect.Message!, Ledger.FateOf(effect.Cause));
                Loops.Dropping(node, effect);
                break;
            case EffectKind.Note:
                Ledger.Noted(effect.Note!);
                break;
            default:
                var timers = new TimersOfNode(this, node, carried);
                TimerEffects.Apply(ref timers, effect);
                break;
        }
    }

    private void ScheduleScript()
    {
        foreach (var change in Scenario.LinkChanges)
        {
            At(change.At, () => ChangeLink(change));
        }

        foreach (var (at, node) in Scenario.Reboots)
        {
            At(at, () => Reboot(node));
        }

        foreach (var (at, source, destination) in Scenario.Requests)
        {
            At(at, () => Request(source, destination));
        }

        for (int flow = 0; flow < Scenario.Flows.Count; flow++)
        {
            new FlowSource(this, flow).ScheduleNext();
        }
    }

    private void ChangeLink(LinkChange change)
    {
        if (((FixedLinks)Link.Reach).Apply(change))
        {
            Observer?.LinkChanged(change);
        }
    }

    private void Request(NodeId source, NodeId destination)
    {
        if (!Protocol.HasRouteIn(StateOf(source), destination))
        {
            Handle(source, Input.Discover(destination));
        }
    }

    private void Reboot(NodeId node)
    {
        foreach (var packet in Protocol.BufferedIn(StateOf(node)))
        {
            Ledger.Dropped(packet, Fate.Reboot);
        }

        Timers.CancelAll(node);
        Handle(node, Input.Restart);
    }

    private void CheckProgress()
    {
        Options.CancellationToken.ThrowIfCancellationRequested();
        if (Queue.Now > lastProgress.At)
        {
            lastProgress = (Queue.Now, Queue.Fired);
        }
        else if (Queue.Fired - lastProgress.Fired > MostEventsAtOneInstant + (100L * states.Length))
        {
            throw TimeStandsStill();
        }
    }

    private void ThrowIfEndless(int steps)
    {
        if (steps >= MostEventsAtOneInstant)
        {
            throw TimeStandsStill();
        }
    }

    private InputException TimeStandsStill() =>
        new(
            $"protocol '{Protocol.Name}' acts without end at {Now}, so time cannot pass; "
                + "is a timer or the radio's delay zero?"
        );

    private readonly struct TimersOfNode(Simulation simulation, NodeId node, Duration? carried) : ITimers
    {
        public void Start(TimerId timer, Duration after, Duration jitter) =>
            simulation.Timers.Set(node, timer, after.Nanoseconds + simulation.Jitter(node, timer, after, jitter));

        public void Extend(TimerId timer, Duration after) =>
            simulation.Timers.Set(node, timer, after.Nanoseconds, onlyLater: true);

        public bool TryInherit(TimerId timer)
        {
            if (carried is { } left)
            {
                simulation.Timers.Set(node, timer, left.Nanoseconds);
            }

            return carried is not null;
        }

        public void Stop(TimerId timer) => simulation.Timers.Cancel(node, timer);
    }

    private sealed record LateFailure(Transmission Transmission, Fate Cause);
}
