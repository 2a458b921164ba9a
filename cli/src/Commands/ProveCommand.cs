using Manet.Smt;

namespace Manet.Cli;

internal sealed class ProveCommand() : CliCommand("prove", "Prove loop freedom for networks of any size with Z3.")
{
    private static readonly Flag MaxDelay = Flag.Value(
        "max-delay",
        "TIME",
        "With a hold-down or quiet time: the most that a message takes, besides its jitter. Default: 40ms."
    );
    private static readonly Flag MaxOutage = Flag.Value(
        "max-outage",
        "TIME",
        "With a hold-down or quiet time: the longest that a node sends packets by a route while none arrives. Default: 5s."
    );
    private static readonly Flag Out = Flag.Value(
        "out",
        "DIR",
        "Where each obligation goes as a .smt2 file, and a violation as trace.json."
    );

    public override IReadOnlyList<Flag> Flags =>
        [
            CommonFlags.Set,
            CommonFlags.Property,
            MaxDelay,
            MaxOutage,
            CommonFlags.Seed,
            CommonFlags.Threads,
            Out,
            CommonFlags.Assembly,
        ];

    public override Report Run(Call call)
    {
        var protocol = call.ReadProtocol();
        var property = call.ReadProperty(protocol);
        var defaults = new ProveOptions();
        var options = new ProveOptions
        {
            MaxDelay = call.Duration(MaxDelay) ?? defaults.MaxDelay,
            MaxOutage = call.Duration(MaxOutage) ?? defaults.MaxOutage,
            ExportDirectory = call.Path(Out),
            Seed = call.ReadSeed(),
            Threads = call.ReadThreads(),
            CancellationToken = call.Cancellation,
            Progress = call.Progress,
        };
        var verdict =
            property == Property.LoopFree
                ? Prover.Prove(protocol, options)
                : Verdict.Undecided(property, "only loop-free has a proof. Use check, explore or fuzz");
        string? file = options.ExportDirectory is { } directory ? Path.Combine(directory, "trace.json") : null;
        return Report.Of(
            call,
            verdict,
            file is not null && verdict.Trace is { } trace && call.Write(file, trace.ToJson()) ? file : null
        );
    }
}
