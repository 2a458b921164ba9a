using Manet.Checker;

namespace Manet.Cli;

internal sealed class CheckCommand() : CliCommand("check", "Search every interleaving of a network, within bounds.")
{
    private static readonly Flag MaxStates = Flag.Value("max-states", "N", "Stop as undecided after this many states.");
    private static readonly Flag MaxTime = Flag.Value("max-time", "SECONDS", "Stop as undecided after this long.");
    private static readonly Flag MaxMemory = Flag.Value(
        "max-memory",
        "MB",
        "Stop as undecided at this size. Default: three quarters of the free memory."
    );
    private static readonly Flag NoReduce = Flag.Switch("no-reduce", "Count every state, and give a shortest trace.");
    private static readonly Flag ShowCoverage = Flag.Switch(
        "coverage",
        "List the handlers, timers and message kinds that the search never reached."
    );

    public override IReadOnlyList<Flag> Operands => [CommonFlags.Protocol, NetworkFlags.Scenario];

    public override IReadOnlyList<Flag> Flags =>
        [
            CommonFlags.Set,
            CommonFlags.Property,
            .. NetworkFlags.All,
            MaxStates,
            MaxTime,
            MaxMemory,
            NoReduce,
            TopologySurvey.Flag,
            TopologySurvey.AllNumberings,
            ShowCoverage,
            .. TimedCheck.Flags,
            CommonFlags.Threads,
            CommonFlags.Out,
            CommonFlags.Assembly,
        ];

    public override Report Run(Call call)
    {
        var protocol = call.ReadProtocol();
        var property = call.ReadProperty(protocol);
        var options = new CheckOptions
        {
            MaxStates = call.Long(MaxStates, least: 1),
            MaxTime = call.Duration(MaxTime) is { } time ? TimeSpan.FromSeconds(time.TotalSeconds) : null,
            MaxMemory = call.Long(MaxMemory, least: 1, most: int.MaxValue) << 20,
            Reduce = !call.Has(NoReduce),
            Threads = call.ReadThreads(),
            CancellationToken = call.Cancellation,
            Progress = call.Progress,
            Coverage = call.Has(ShowCoverage) ? new(protocol) : null,
        };
        if (call.Has(TopologySurvey.AllNumberings) && !call.Has(TopologySurvey.Flag))
        {
            throw new InputException("--all-numberings needs --all-topologies N");
        }

        if (call.ReadTiming() is { } timing)
        {
            return Array.Find([TopologySurvey.Flag, ShowCoverage], call.Has) is { } untimed
                ? throw new InputException($"--{untimed.Name} does not work with --timed")
                : Report.Of(call, TimedCheck.Check(protocol, call.ReadScenario(), property, timing, options));
        }

        var report = call.Has(TopologySurvey.Flag)
            ? TopologySurvey.Run(call, protocol, property, options)
            : Report.Of(call, ExhaustiveSearch.Check(protocol, call.ReadScenario(), property, options));
        return options.Coverage is { } coverage ? WithCoverage(report, coverage) : report;
    }

    private static Report WithCoverage(Report report, Coverage coverage)
    {
        return !coverage.IsKnown
            ? report with
            {
                Text = () => $"{report.Text()}\n\ncoverage is unknown, since no search came to its end",
            }
            : report with
            {
                Text = () =>
                    $"{report.Text()}\n\nreached:       {List(coverage.Reached)}\nnever reached: {List(coverage.Missed)}",
                Json = () =>
                {
                    var json = report.Json();
                    (json["reached"], json["never_reached"]) = (
                        Report.Strings(coverage.Reached),
                        Report.Strings(coverage.Missed)
                    );
                    return json;
                },
            };

        static string List(IEnumerable<string> names) => string.Join(", ", names.DefaultIfEmpty("nothing"));
    }
}
