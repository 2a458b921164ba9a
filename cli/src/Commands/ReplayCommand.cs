namespace Manet.Cli;

internal sealed class ReplayCommand() : CliCommand("replay", "Run a trace again and explain it.")
{
    public static readonly Flag TraceFile = Flag.Value("trace", "TRACE", "A file that --out wrote.");

    private static readonly Flag OtherProtocol = CommonFlags.Protocol with
    {
        Summary = "Run the events on this protocol in place of the trace's.",
    };

    private static readonly (Flag Flag, Func<TraceAnimation, string> Render)[] Pictures =
    [
        (Flag.Value("html", "FILE", "Write a page that steps through the run, and needs no network."), run =>
            run.ToHtml()
        ),
        (Flag.Value("mermaid", "FILE", "Write a Mermaid sequence diagram."), run => run.ToMermaid()),
        (Flag.Value("graphviz", "FILE", "Write the last state as a Graphviz graph."), run => run.ToGraphviz()),
        (Flag.Value("itf", "FILE", "Write every state in the Informal Trace Format."), run => run.ToItf()),
    ];

    public override IReadOnlyList<Flag> Operands => [TraceFile];

    public override IReadOnlyList<Flag> Flags =>
        [OtherProtocol, CommonFlags.Set, .. Pictures.Select(picture => picture.Flag), CommonFlags.Assembly];

    public override Report Run(Call call)
    {
        var file = call.File(TraceFile) ?? throw call.Missing(TraceFile);
        var trace = TraceJson.Read(file);
        var protocol = call.Has(OtherProtocol)
            ? call.ReadProtocol()
            : PresetOf(call, trace, file).Create([.. trace.Settings, .. call.Texts(CommonFlags.Set)]);
        string ending = call.IsClaim ? "" : $"\n\nreplay it with: {call.Spell()}";
        foreach (var (flag, render) in Pictures)
        {
            if (
                call.Path(flag) is { } path
                && call.Write(path, render(TraceAnimation.Of(protocol, trace, call.Cancellation)))
            )
            {
                ending += $"\nwrote {path}";
            }
        }

        var verdict = Sim.TimedReplay.Run(protocol, trace, call.Cancellation.ThrowIfCancellationRequested);
        return Report.Of(call, verdict, file.Name) with { Text = () => verdict.Explain() + ending };
    }

    private static ProtocolPreset PresetOf(Call call, Trace trace, TextFile file)
    {
        var presets = call.ReadPresets();
        try
        {
            return ProtocolPreset.Find(presets, trace.ProtocolName);
        }
        catch (InputException unknown)
        {
            throw new InputException($"{file.Name}: {unknown.Message}\nFor a protocol of your own, add --assembly DLL");
        }
    }
}
