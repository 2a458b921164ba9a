namespace Manet.Daemons;

/// <summary>One case, run on its daemons and judged.</summary>
internal sealed class DaemonTrial
{
    // A reported run goes on for longer, to show how long its violation lasts.
    private static readonly Duration Aftermath = Duration.Seconds(240);

    private readonly DaemonProperty property;
    private readonly List<DaemonStep> routeChanges = [];

    /// <summary>Whether <see cref="Fault"/> came before any time had passed, so that no run can be made.</summary>
    private bool failedToStart;

    private DaemonTrial(DaemonCase run, DaemonProperty property)
    {
        Case = run;
        this.property = property;
    }

    public DaemonCase Case { get; }

    /// <summary>Its violations, with the one to report first.</summary>
    public IReadOnlyList<Finding> Findings { get; private set; } = [];

    /// <summary>How a daemon crashed, hung or escaped the clock, if one did. The run then shows nothing else.</summary>
    public string? Fault { get; private set; }

    public HashSet<string> Witnesses { get; } = [];

    /// <summary>The names of the daemons that installed a route.</summary>
    public HashSet<string> Routing { get; } = [];

    public long Steps { get; private set; }

    public DaemonReport Report { get; private set; } = null!;

    /// <exception cref="OperationCanceledException">It was stopped.</exception>
    public static DaemonTrial Of(DaemonCase run, DaemonProperty property, CancellationToken cancellation)
    {
        var trial = new DaemonTrial(run, property);
        using var network = new DaemonNetwork(run, cancellation);
        try
        {
            trial.Simulate(network);
        }
        catch (InputException fault)
        {
            trial.Fault = fault.Message;
            trial.failedToStart = (network.Routers.Simulation?.Now ?? Duration.Zero) == Duration.Zero;
        }

        return trial;
    }

    /// <summary>Violated, once the case has been run twice more with the same frames and routes.</summary>
    public static Verdict Confirm(
        DaemonCase failing,
        DaemonProperty property,
        string foundBy,
        CancellationToken cancellation
    )
    {
        var longer = failing with { Tail = failing.Tail + Aftermath };
        var first = Of(longer, property, cancellation);
        var second = Of(longer, property, cancellation);
        if ((first.Fault is null ? second : first) is { Fault: not null } faulty)
        {
            return faulty.Faulted();
        }

        if (first.Findings.Count > 0 && first.Report == second.Report)
        {
            return first.Violated(foundBy);
        }

        const string Reason =
            "a run violated the property, but it does not repeat, so a daemon escapes the virtual clock or its seed";
        var verdict = Verdict.Undecided(property.Property, Reason).On(failing.Topology);
        return verdict with { Details = ["", Story.Tell(failing, [], finding: null)] };
    }

    /// <summary>Undecided for its fault, with what led to that.</summary>
    /// <exception cref="InputException">The daemons cannot be run at all.</exception>
    public Verdict Faulted()
    {
        if (failedToStart)
        {
            throw new InputException(Fault!);
        }

        var verdict = Verdict.Undecided(property.Property, Fault!);
        return verdict.On(Case.Topology) with { Details = ["", Story.Tell(Case, [], finding: null)] };
    }

    public Verdict Passed(string summary)
    {
        var totals = new Totals();
        totals.Add(this);
        return totals.Good(property, Case.Daemons, summary).On(Case.Topology);
    }

    public Verdict Violated(string foundBy)
    {
        var finding = Findings[0];
        string title = string.Join('+', Case.Daemons.Select(daemon => daemon.Name).Distinct());
        var trace = new Trace(title, [], new Scenario(Case.Topology), property.Name, Case.Events)
        {
            Daemons = new([.. Case.Daemons.Select(daemon => daemon.Name)], Case.Seed, Case.Duration)
            {
                Within = property.Within,
                Versions = Report.Versions,
                Digest = Report.Digest,
            },
            FoundBy = foundBy,
            Finding = $"{finding}",
        };
        var verdict = Verdict.ViolatedByDaemons(property.Property, trace, Story.Tell(Case, routeChanges, finding));
        return (verdict with { Details = Report.Versions })
            .With("violations", Findings.Count)
            .With("lasts_ms", finding.Lasts.Nanoseconds / 1_000_000);
    }

    private void Simulate(DaemonNetwork network)
    {
        var judge = property.Judge(network.Routers, Case);
        network.Routers.Stepped += judge.Observe;
        network.Routers.Stepped += Observe;
        var simulation = new Simulation(network.Protocol, network.Scenario, network.Options);
        while (simulation.Advance()) { }

        Findings = judge.Finish(simulation.Now);
        Report = network.Report!;
        Witnesses.UnionWith(judge.Witnesses);
        Witnesses.UnionWith(Case.Events.Select(WitnessOf));
        if (simulation.Ledger.Notes.ContainsKey(IdealRadio.StormNote))
        {
            Witnesses.Add(IdealRadio.StormNote);
        }
    }

    private static string WitnessOf(NetworkEvent happening) =>
        happening.Kind switch
        {
            EventKind.Reboot => happening.Disruption!.IsClean ? "clean-stop" : "crash",
            EventKind.Lose => "lossy-link",
            EventKind.Receive => "late-frames",
            _ => "link-change",
        };

    private void Observe(DaemonStep step)
    {
        Steps++;
        if (step.Before == step.After)
        {
            return;
        }

        routeChanges.Add(step);
        Routing.Add(Case.Daemons[step.Node.Index].Name);
        Witnesses.Add(step.After.Table.Count < step.Before.Table.Count ? Witness.RouteInvalidated : Witness.RouteFound);
    }
}
