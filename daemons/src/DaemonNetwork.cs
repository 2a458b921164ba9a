namespace Manet.Daemons;

/// <summary>What a run of daemons shows besides a <see cref="SimulationResult"/>.</summary>
/// <param name="Versions">Each daemon's name, and what it says its version is.</param>
/// <param name="RoutedFrom">
/// The second from which the kernels' tables led from every node to every other that it was connected to; null if they
/// did not at the end.
/// </param>
/// <param name="Digest">Stands for every frame and route change, with its time.</param>
public sealed record DaemonReport(ValueList<string> Versions, Duration? RoutedFrom, string Digest);

/// <summary>
/// Real daemons for the simulator: give it <see cref="Protocol"/>, <see cref="Scenario"/> and <see cref="Options"/>.
/// Each run starts them afresh, in namespaces with no link to the outside. They end when this is disposed of.
/// </summary>
public sealed class DaemonNetwork : IDisposable
{
    /// <summary>The daemons are given to the nodes in turn.</summary>
    /// <exception cref="InputException">There are too many nodes, or the daemons' addresses do not fit.</exception>
    public DaemonNetwork(IReadOnlyList<Daemon> daemons, TimedScenario scenario, SimulationOptions options)
    {
        Routers = new(DaemonCase.Assign(daemons, scenario.Names.Count), script: []);
        Scenario = scenario;
        Options = options.AuditSteps
            ? throw new InputException("a daemon's steps cannot be audited; fuzz it for the property keeps-rules")
            : options;
    }

    internal DaemonNetwork(DaemonCase run, CancellationToken cancellation)
    {
        Routers = new(run.Daemons, run.Events);
        Scenario = run.Scenario;
        Options = new()
        {
            Radio = new ScriptedLinks(run, Routers).Radio,
            Seed = run.Seed,
            CancellationToken = cancellation,
        };
    }

    /// <summary>The daemons, as a protocol that only the simulator can run.</summary>
    public Protocol Protocol => Routers;

    /// <summary>The network and its traffic.</summary>
    public TimedScenario Scenario { get; }

    /// <summary>The radio and the seed.</summary>
    public SimulationOptions Options { get; }

    /// <summary>Of the latest run; null before the first.</summary>
    public DaemonReport? Report =>
        Routers.Simulation is null ? null : new(Routers.Versions, Routers.Routing.RoutedFrom, Routers.Digest);

    internal DaemonProtocol Routers { get; }

    /// <summary>The run of a trace of daemons, which are chosen as for <see cref="DaemonReplay.Run"/>.</summary>
    public static DaemonNetwork Of(Trace trace, IReadOnlyList<Daemon> daemons, CancellationToken cancellationToken) =>
        new(DaemonCase.Of(trace, daemons), cancellationToken);

    /// <summary>Runs the scenario, with its movement as link changes, and holds it to a property.</summary>
    /// <exception cref="InputException">
    /// The radio is not the plain ideal one, which is all that a trace can hold, or the daemons cannot be started.
    /// </exception>
    public Verdict Check(DaemonProperty property)
    {
        if (Options.Radio != new IdealRadio { Range = Options.Radio.Range } || !Scenario.Reboots.IsEmpty)
        {
            throw new InputException(
                "daemons are held to a property only on the ideal radio, with no option but its range, and no reboots"
            );
        }

        InputException.ThrowIfOutside("the seed", Options.Seed, 0, int.MaxValue);
        var stated = Scenario.WithStatedLinks(Options.Radio.Range);
        var changes = stated.LinkChanges.Where(change => change.At < stated.Duration).OrderBy(change => change.At);
        var run = new DaemonCase(
            stated.Topology!,
            Routers.Daemons,
            (int)Options.Seed,
            [.. changes.Select(Disturbance.Of)]
        );
        var trial = DaemonTrial.Of(run.Lasting(stated.Duration), property, Options.CancellationToken);
        return trial switch
        {
            { Fault: not null } => trial.Faulted(),
            { Findings.Count: > 0 } => DaemonTrial.Confirm(trial.Case, property, "simulate", Options.CancellationToken),
            _ => trial.Passed($"no violation in one run of {stated.Duration}"),
        };
    }

    /// <inheritdoc/>
    public void Dispose() => Routers.Dispose();
}
