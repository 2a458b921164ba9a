using Manet.Sim;

namespace Manet.Formats;

/// <summary>A simulation, recorded so that it can be drawn.</summary>
public sealed class SimulationAnimation
{
    private readonly Animation animation;

    private SimulationAnimation(SimulationResult result, Animation animation)
    {
        Result = result;
        this.animation = animation;
    }

    /// <summary>How many events are recorded at most.</summary>
    public static int MostEvents => SimulationRecorder.MostFrames;

    /// <summary>The result of the whole run, which recording does not change.</summary>
    public SimulationResult Result { get; }

    /// <summary>Runs a simulation, and records its events from the time <paramref name="from"/> on.</summary>
    /// <exception cref="InputException">
    /// The scenario or the radio is not valid, or there are too many nodes.
    /// </exception>
    public static SimulationAnimation Record(
        Protocol protocol,
        TimedScenario scenario,
        SimulationOptions? options = null,
        Duration from = default
    )
    {
        protocol.AuditAfresh();
        var recorder = new SimulationRecorder(from);
        var result = Simulator.Run(protocol, scenario, options ?? new(), recorder);
        return new(result, recorder.Finish(result.Summary));
    }

    /// <summary>The viewer: one page that plays the run, and needs no network.</summary>
    public string ToHtml() => HtmlPage.Of(animation);
}
