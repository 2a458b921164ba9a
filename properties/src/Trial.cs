using Manet.Sim;

namespace Manet.Properties;

/// <summary>A violating run, as events of the untimed network in which it replays.</summary>
internal sealed record Failure(Scenario Scenario, Counterexample Run);

/// <summary>One case, run on the simulator and judged.</summary>
internal sealed class Trial
{
    private static readonly Duration LeastTail = Duration.Seconds(10);
    private readonly FuzzCase generated;
    private readonly Property property;
    private readonly FuzzOptions options;
    private readonly RecordedRun run;
    private readonly NodeId destination;
    private readonly object?[] lastStates;
    private readonly List<NetworkEvent> mirrored = [];
    private readonly HashSet<Situation> situations = [];
    private readonly List<(Situation, Landmark)> reached = [];

    private Trial(Protocol protocol, Property property, FuzzCase generated, FuzzOptions options)
    {
        this.generated = generated;
        this.property = property;
        this.options = options;
        destination = generated.MostWanted;
        lastStates = new object?[generated.Graph.Nodes];
        var tail = Duration.Max(LeastTail, protocol.ConvergenceTime(generated.Graph.Nodes) / 2);
        run = new RecordedRun(
            protocol,
            generated.ToScenario(tail),
            property,
            new()
            {
                Radio = generated.Radio,
                Seed = generated.Seed,
                AuditSteps = true,
                CancellationToken = options.CancellationToken,
            }
        );
        if (generated.NoticeDelay is { } delay)
        {
            foreach (var broken in generated.Changes.Where(change => !change.Up))
            {
                run.Simulation.At(broken.At + delay, () => Notice(broken.One, broken.Another));
                run.Simulation.At(broken.At + delay, () => Notice(broken.Another, broken.One));
            }
        }
    }

    public Failure? Failure { get; private set; }

    /// <summary>Whether it ended at a limit, so that what follows is unknown.</summary>
    public bool IsCut { get; private set; }

    public int Events => Math.Max(run.Events.Count, mirrored.Count);

    public IReadOnlySet<string> Witnesses => run.Witnesses;

    /// <summary>The situations that nodes came into, in order, each with the first time that one did.</summary>
    public IReadOnlyList<(Situation Situation, Landmark Landmark)> Reached => reached;

    public static Trial Of(Protocol protocol, Property property, FuzzCase generated, FuzzOptions options)
    {
        var trial = new Trial(protocol, property, generated, options);
        try
        {
            trial.Simulate();
        }
        catch (OperationCanceledException) when (options.CancellationToken.IsCancellationRequested)
        {
            trial.IsCut = true;
        }

        if (
            property.When == Moment.Eventually
            && !trial.run.IsAtRest
            && !options.CancellationToken.IsCancellationRequested
        )
        {
            trial.LookForCycle();
        }

        return trial;
    }

    private void Simulate()
    {
        long mostEvents = options.MaxSteps ?? (generated.FloodEvents * (1000L + (200 * generated.Graph.Nodes)));
        long mostInFlight = generated.FloodEvents * (20L + (4 * generated.Graph.Nodes));
        var scriptEnd = generated.ScriptEnd;
        var link = (IdealLink)run.Simulation.Link;

        // Converging is dear, so it is tried only at the first rest after a request, and at the first after the script.
        bool convergeAtRest = true;
        for (var before = Duration.Zero; !Violates(ref convergeAtRest); before = run.Simulation.Now)
        {
            if ((property.Reads.HasFlag(Reads.Requests) && run.WasDisturbed) || !run.Advance())
            {
                return;
            }

            if (
                run.Events.Count > mostEvents
                || link.InFlightCount > mostInFlight
                || options.CancellationToken.IsCancellationRequested
            )
            {
                IsCut = true;
                return;
            }

            Remember(run.Events[^1]);
            convergeAtRest |=
                run.Events[^1].Kind == EventKind.Request || (before < scriptEnd && run.Simulation.Now >= scriptEnd);
        }

        Failure = new(run.ReplayScenario, new Counterexample(run.Events));
    }

    private void Notice(NodeId node, NodeId neighbour)
    {
        if (
            !run.Links.Reaches(neighbour, node)
            && run.Protocol.NeighboursReliedOnIn(run.StateOf(node)).Contains(neighbour)
        )
        {
            run.Simulation.Handle(node, Input.NeighbourLost(neighbour));
        }
    }

    private void Remember(NetworkEvent happened)
    {
        // Most events are messages that change nothing.
        object state = run.StateOf(happened.Node);
        bool isNews = happened.Kind != EventKind.Receive || !ReferenceEquals(state, lastStates[happened.Node.Index]);
        lastStates[happened.Node.Index] = state;
        if (!isNews || run.Simulation.Now < generated.NewFrom)
        {
            return;
        }

        var situation = Situation.After(happened, destination, run);
        if (situations.Add(situation))
        {
            var nextHop = run.Routes(happened.Node).NextHop(destination);
            reached.Add((situation, new(generated, run.Simulation.Now, happened.Node, nextHop, run.Links)));
        }
    }

    private bool Violates(ref bool convergeAtRest)
    {
        if (property.When == Moment.Converged && !(convergeAtRest && run.IsAtRest))
        {
            return false;
        }

        convergeAtRest = false;
        return run.CheckLatest() is not null;
    }

    /// <summary>
    /// The run has ended with work left. With the timers stopped, the network must come to rest before it repeats a
    /// state.
    /// </summary>
    private void LookForCycle()
    {
        var mirror = run.Untimed();
        var cycles = new CycleWatch(mirror);
        long mostEvents = options.MaxSteps ?? (run.Events.Count + (100L * generated.FloodEvents));
        foreach (var happening in run.Events.Concat(mirror.OwedUntilRest()))
        {
            if (
                mirrored.Count >= mostEvents
                || options.CancellationToken.IsCancellationRequested
                || IsSwamped(mirror.Inbox(happening.Node))
            )
            {
                IsCut = true;
                return;
            }

            mirror.Apply(happening);
            mirrored.Add(happening);
            if (cycles.After(happening) is { } start)
            {
                Failure = new(run.ReplayScenario, new Counterexample(mirrored, start));
                IsCut = false;
                return;
            }
        }
    }

    // Queues that only grow never repeat a state, and each step on them is slower than the last.
    private bool IsSwamped(ValueList<Envelope> inbox) => inbox.Count > 100 + (4 * generated.FloodEvents);
}
