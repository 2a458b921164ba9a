using System.Diagnostics;

namespace Manet.Sim;

/// <summary>How a scenario is simulated.</summary>
public sealed record SimulationOptions
{
    /// <summary>The radio and its MAC.</summary>
    public Radio Radio { get; init; } = new IdealRadio();

    /// <summary>The same protocol, scenario, radio and seed give the same result.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Whether each step is held to the route rules that the proof covers. This is slow.</summary>
    public bool AuditSteps { get; init; }

    /// <summary>Stops the run with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; init; }

    /// <summary>Is told about once a second how far the run has come.</summary>
    public Action<string>? Progress { get; init; }

    internal IDraws? Draws { get; init; }
}

/// <summary>Runs a protocol's step function under real timers, on a radio.</summary>
public static class Simulator
{
    /// <summary>
    /// One timed run, on the calling thread. Runs share nothing that changes, so many may go on at once.
    /// </summary>
    /// <exception cref="InputException">The scenario or the radio is not valid.</exception>
    public static SimulationResult Run(Protocol protocol, TimedScenario scenario, SimulationOptions? options = null)
    {
        protocol.AuditAfresh();
        return Run(protocol, scenario, options ?? new(), observer: null);
    }

    /// <summary>
    /// One timed run on the ideal radio, held to a property: passed, violated with a trace, or undecided.
    /// </summary>
    /// <exception cref="InputException">The radio is another, or the property is <c>terminates</c>.</exception>
    public static Verdict Check(
        Protocol protocol,
        TimedScenario scenario,
        Property property,
        SimulationOptions? options = null
    )
    {
        protocol.AuditAfresh();
        return JudgedRun.Of(protocol, scenario, property, options ?? new());
    }

    /// <summary>
    /// As <see cref="Model.Trace.RunOn"/>, but a trace of a timed search also runs in the simulator, and is undecided
    /// if a timer or a message cannot keep to its time.
    /// </summary>
    public static Verdict Replay(Protocol protocol, Model.Trace trace) => TimedReplay.Run(protocol, trace);

    /// <summary>A replay that can be stopped, with an <see cref="OperationCanceledException"/>.</summary>
    public static Verdict Replay(Protocol protocol, Model.Trace trace, CancellationToken cancellationToken) =>
        TimedReplay.Run(protocol, trace, cancellationToken.ThrowIfCancellationRequested);

    /// <summary>One timed run that writes each packet to a stream, in the pcap format.</summary>
    /// <exception cref="InputException">
    /// The scenario or the radio is not valid, or a message has no wire format.
    /// </exception>
    public static SimulationResult Capture(
        Protocol protocol,
        TimedScenario scenario,
        SimulationOptions options,
        Stream pcap
    )
    {
        protocol.AuditAfresh();
        return Run(protocol, scenario, options, new PacketCapture(pcap));
    }

    internal static SimulationResult Run(
        Protocol protocol,
        TimedScenario scenario,
        SimulationOptions options,
        Observer? observer
    )
    {
        var simulation = new Simulation(protocol, scenario, options, observer);
        var sinceReport = Stopwatch.StartNew();
        while (simulation.Advance())
        {
            if ((simulation.Queue.Fired & 0xFFFF) == 0 && sinceReport.ElapsedMilliseconds >= 1000)
            {
                options.Progress?.Invoke(
                    FormattableString.Invariant(
                        $"simulated {simulation.Now.TotalSeconds:0.0} of {scenario.Duration.TotalSeconds:0.###} s"
                    )
                );
                sinceReport.Restart();
            }
        }

        observer?.Finished();
        return new SimulationResult(simulation);
    }
}
