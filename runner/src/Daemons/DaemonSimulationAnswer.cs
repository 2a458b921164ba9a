using System.Text.Json.Nodes;
using Manet.Daemons;
using Manet.Sim;

namespace Manet.Runner;

/// <summary>A simulation of real daemons, for people and for scripts.</summary>
public sealed class DaemonSimulationAnswer : Answer
{
    internal const string RoutedFromField = "routed_from";

    private readonly SimulationAnswer run;
    private readonly VerdictAnswer? judged;

    internal DaemonSimulationAnswer(SimulationAnswer run, DaemonReport report, VerdictAnswer? judged)
        : base(judged?.Outcome ?? run.Outcome, judged?.Summary ?? run.Summary)
    {
        this.run = run;
        this.judged = judged;
        Report = report;
        TraceFile = judged?.TraceFile;
    }

    /// <summary>The figures that a protocol's run has too.</summary>
    public SimulationResult Result => run.Result;

    /// <summary>Those that only a run of daemons has.</summary>
    public DaemonReport Report { get; }

    /// <inheritdoc/>
    public override Verdict? Verdict => judged?.Verdict;

    internal override string Body =>
        run.Body
        + "\n"
        + (
            Report.RoutedFrom is { } from
                ? $"from {from} on, the kernels' tables lead from every node to every other that it is connected to\n"
                : "at the end, the kernels' tables do not lead from every node to every other\n"
        )
        + (judged is null ? string.Join("\n", Report.Versions) : "\n" + judged.Body);

    internal override string Appendix => run.Appendix;

    /// <inheritdoc/>
    public override JsonObject ToJson()
    {
        var json = run.ToJson();
        json["versions"] = JsonOutput.Strings(Report.Versions);
        json[RoutedFromField] = Report.RoutedFrom?.TotalSeconds;
        json["digest"] = Report.Digest;
        foreach (var (field, value) in judged?.ToJson() ?? [])
        {
            json[field] = value?.DeepClone();
        }

        return json;
    }
}
