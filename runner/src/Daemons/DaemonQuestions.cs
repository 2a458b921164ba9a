using Manet.Daemons;
using Manet.Properties;
using Manet.Sim;

namespace Manet.Runner;

/// <summary>What happens in one run of real daemons, which are given to the nodes in turn?</summary>
public sealed record DaemonSimulateQuestion(IReadOnlyList<Daemon> Daemons, TimedScenario Scenario) : Question
{
    /// <summary>The radio and the seed.</summary>
    public SimulationOptions Options { get; init; } = new();

    /// <summary>What the run is held to; null to ask only for its figures.</summary>
    public DaemonProperty? Property { get; init; }

    /// <summary>Where a violation's trace is written; null for nowhere.</summary>
    public string? TraceFile { get; init; }

    /// <summary>Where every frame is captured; null for nowhere.</summary>
    public string? PcapFile { get; init; }

    /// <summary>Where a page that plays the run is written; null for nowhere.</summary>
    public string? HtmlFile { get; init; }

    /// <summary>The time at which that page starts.</summary>
    public Duration HtmlFrom { get; init; }

    internal string? RadioName { get; init; }

    /// <inheritdoc/>
    public override DaemonSimulationAnswer Ask(RunContext? context = null)
    {
        context = (context ?? new()).Over(Options.Progress, Options.CancellationToken);
        using var network = new DaemonNetwork(
            Daemons,
            Scenario,
            Options with
            {
                CancellationToken = context.CancellationToken,
            }
        );
        var verdict = Property is null ? null : network.Check(Property);
        var run = new SimulateQuestion(network.Protocol, Scenario)
        {
            Options = Options,
            RadioName = RadioName,
            PcapFile = PcapFile,
            HtmlFile = HtmlFile,
            HtmlFrom = HtmlFrom,
        }.Ask(context);
        return new(
            run,
            network.Report!,
            verdict is null ? null : new(verdict, VerdictAnswer.Save(verdict, TraceFile, context))
        );
    }
}

/// <summary>Does a property fail on some generated network of real daemons?</summary>
public sealed record DaemonFuzzQuestion(IReadOnlyList<Daemon> Daemons) : Question
{
    /// <summary>What is checked. Default: loop freedom.</summary>
    public DaemonProperty Property { get; init; } = DaemonProperty.LoopFree;

    /// <summary>The engine's settings and limits.</summary>
    public FuzzOptions Options { get; init; } = DaemonFuzzer.DefaultOptions;

    /// <summary>Where a violation's trace is written; null for nowhere.</summary>
    public string? TraceFile { get; init; }

    /// <inheritdoc/>
    public override VerdictAnswer Ask(RunContext? context = null)
    {
        context = (context ?? new()).Over(Options.Progress, Options.CancellationToken);
        var options = Options with { Progress = context.Progress, CancellationToken = context.CancellationToken };
        var verdict = DaemonFuzzer.Fuzz(Daemons, Property, options);
        return new(verdict, VerdictAnswer.Save(verdict, TraceFile, context));
    }
}

/// <summary>What comes of a trace on real daemons? <see cref="DaemonReplay.Run"/> says how they are chosen.</summary>
public sealed record DaemonReplayQuestion(IReadOnlyList<Daemon> Daemons, Trace Trace, DaemonProperty Property)
    : Question
{
    /// <summary>Where the trace of the daemons' violation is written; null for nowhere.</summary>
    public string? TraceFile { get; init; }

    /// <summary>Where a page that plays the daemons' run is written; null for nowhere.</summary>
    public string? HtmlFile { get; init; }

    /// <inheritdoc/>
    public override VerdictAnswer Ask(RunContext? context = null)
    {
        context ??= new();
        var verdict = DaemonReplay.Run(Trace, Daemons, Property, context.CancellationToken);
        var shown = verdict.Trace ?? Trace;
        List<string> written = [];
        if (HtmlFile is not null && shown.Daemons is null)
        {
            context.Warn($"{HtmlFile} is not written, since no run of the daemons violates the property");
        }
        else if (HtmlFile is not null)
        {
            using var network = DaemonNetwork.Of(shown, Daemons, context.CancellationToken);
            string page = SimulationAnimation.Record(network.Protocol, network.Scenario, network.Options).ToHtml();
            if (context.Write(HtmlFile, page))
            {
                written.Add(HtmlFile);
            }
        }

        return new(verdict, VerdictAnswer.Save(verdict, TraceFile, context)) { Pictures = written };
    }
}
