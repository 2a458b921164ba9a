using Manet.Coyote;

namespace Manet.Cli;

internal sealed class ExploreCommand() : CliCommand("explore", "Sample the interleavings of a network with Coyote.")
{
    private static readonly Flag Iterations = Flag.Value(
        "iterations",
        "N",
        "How many runs to sample. Default: 1,000, and fewer on a large network."
    );
    private static readonly Flag Strategy = Flag.Choice<ExploreStrategy>(
        "strategy",
        "How the next node is picked. Default: portfolio."
    );
    private static readonly Flag MaxSteps = Flag.Value(
        "max-steps",
        "N",
        "The most events in one run. A run that is cut makes the verdict undecided."
    );

    public override IReadOnlyList<Flag> Operands => [CommonFlags.Protocol, NetworkFlags.Scenario];

    public override IReadOnlyList<Flag> Flags =>
        [
            CommonFlags.Set,
            CommonFlags.Property,
            .. NetworkFlags.All,
            Iterations,
            Strategy,
            MaxSteps,
            CommonFlags.Seed,
            CommonFlags.Threads,
            CommonFlags.Out,
            CommonFlags.Assembly,
        ];

    public override Report Run(Call call)
    {
        var protocol = call.ReadProtocol();
        var options = new ExploreOptions
        {
            Iterations = call.Int(Iterations, least: 1),
            Strategy = call.Choice<ExploreStrategy>(Strategy) ?? default,
            MaxSteps = call.Int(MaxSteps, least: 1),
            Seed = call.ReadSeed(),
            Threads = call.ReadThreads(),
            CancellationToken = call.Cancellation,
            Progress = call.Progress,
        };
        return Report.Of(call, Explorer.Explore(protocol, call.ReadScenario(), call.ReadProperty(protocol), options));
    }
}
