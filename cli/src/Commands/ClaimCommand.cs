namespace Manet.Cli;

internal sealed class ClaimCommand() : CliCommand("claim", "Keep a trace as a claim in a suite.")
{
    private static readonly Flag TraceFile = Engine.Replay.Operands[0];
    private static readonly Flag SuiteFile = Flag.Value(
        "suite",
        "SUITE",
        "The suite to add to. It is made if it is not there."
    );
    private static readonly Flag ClaimName = Flag.Value(
        "name",
        "TEXT",
        "The claim's name. Default: the trace's finding."
    );
    private static readonly Flag Method = Flag.Choice<TraceClaimMethod>(
        "engine",
        "Run the trace's events again (the default), or search its whole network."
    );
    private static readonly Flag Expect = Flag.Choice<Outcome>(
        "expect",
        "The verdict that the claim should have. Default: violated."
    );

    public override IReadOnlyList<Flag> Operands => [TraceFile, SuiteFile];

    public override IReadOnlyList<Flag> Flags => [ClaimName, Method, Expect, CommonFlags.Assembly];

    public override CommandOutput Run(Invocation invocation, Terminal terminal)
    {
        var claim = new TraceClaim(invocation.Path(TraceFile) ?? throw invocation.Missing(TraceFile))
        {
            Name = invocation.Text(ClaimName),
            Method = invocation.Choice<TraceClaimMethod>(Method) ?? default,
            Expected = invocation.Choice<Outcome>(Expect) ?? Outcome.Violated,
            Assemblies = invocation.Paths(CommonFlags.Assembly),
        };
        string suite = invocation.Path(SuiteFile) ?? throw invocation.Missing(SuiteFile);
        var (name, kept) = claim.AddTo(suite);
        string verify = Quoting.ForShell(["manet", "verify", suite]);
        return new(
            () => $"added '{name}' to {suite}, with its trace in {kept}\nrun it with: {verify}",
            () =>
                new()
                {
                    ["name"] = name,
                    ["suite"] = suite,
                    ["trace_file"] = kept,
                }
        );
    }
}
