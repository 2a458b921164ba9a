using Manet.Properties;

namespace Manet.Cli;

internal sealed class FuzzCommand()
    : CliCommand("fuzz", "Generate topologies, mobility and traffic with FsCheck, and shrink what fails.")
{
    private static readonly Flag Runs = Flag.Value("runs", "N", "How many networks to generate. Default: 1,000.");
    private static readonly Flag MaxNodes = Flag.Value("max-nodes", "N", "The most nodes in a network. Default: 10.");
    private static readonly Flag MaxDelay = Flag.Value(
        "max-delay",
        "DURATION",
        "The longest that a message takes. Default: 2s."
    );
    private static readonly Flag Reboots = Flag.Value("reboots", "N", "The most restarts in one run. Default: 0.");
    private static readonly Flag Overtaking = Flag.Switch("overtaking", "Let a node's messages overtake each other.");
    private static readonly Flag MaxSteps = Flag.Value(
        "max-steps",
        "N",
        "The most events in one run. A run that is cut makes the verdict undecided."
    );

    public override IReadOnlyList<Flag> Flags =>
        [
            CommonFlags.Set,
            CommonFlags.Property,
            Runs,
            MaxNodes,
            MaxDelay,
            Reboots,
            Overtaking,
            MaxSteps,
            CommonFlags.Seed,
            CommonFlags.Threads,
            CommonFlags.Out,
            CommonFlags.Assembly,
        ];

    public override Report Run(Call call)
    {
        var protocol = call.ReadProtocol();
        var usual = new FuzzOptions();
        var options = usual with
        {
            Runs = call.Int(Runs, least: 1) ?? usual.Runs,
            MaxNodes = call.Int(MaxNodes) ?? usual.MaxNodes,
            MaxDelay = call.Duration(MaxDelay) ?? usual.MaxDelay,
            Reboots = call.Int(Reboots) ?? usual.Reboots,
            Overtaking = call.Has(Overtaking),
            MaxSteps = call.Int(MaxSteps, least: 1),
            Seed = call.ReadSeed(),
            Threads = call.ReadThreads(),
            CancellationToken = call.Cancellation,
            Progress = call.Progress,
        };
        return Report.Of(call, Fuzzer.Fuzz(protocol, call.ReadProperty(protocol), options));
    }
}
