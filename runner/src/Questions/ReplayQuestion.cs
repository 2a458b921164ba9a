namespace Manet.Runner;

/// <summary>What comes of a trace's events on a protocol, which need not be the one that it was found on?</summary>
public sealed record ReplayQuestion(Protocol Protocol, Trace Trace) : Question
{
    /// <summary>The file that the trace was read from.</summary>
    internal string? TraceFile { get; init; }

    /// <summary>The pictures that flags ask for. A program draws with <see cref="TraceAnimation"/>.</summary>
    internal IReadOnlyList<(string Path, Func<TraceAnimation, string> Render)> Pictures { get; init; } = [];

    /// <inheritdoc/>
    public override VerdictAnswer Ask(RunContext? context = null)
    {
        context ??= new();
        List<string> written = [];
        foreach (var (path, render) in Pictures)
        {
            if (context.Write(path, render(TraceAnimation.Of(Protocol, Trace, context.CancellationToken))))
            {
                written.Add(path);
            }
        }

        return new(Sim.Simulator.Replay(Protocol, Trace, context.CancellationToken), TraceFile) { Pictures = written };
    }
}

internal sealed class ReplayEngine() : Engine("replay", "Run a trace again and explain it.")
{
    private static readonly Flag TraceFile = Flag.Value("trace", "TRACE", "A file that --out wrote.");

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
        [
            OtherProtocol,
            CommonFlags.Set,
            .. DaemonFlags.All,
            .. DaemonFlags.OfReplay,
            .. Pictures.Select(picture => picture.Flag),
            CommonFlags.Assembly,
        ];

    public override Question Read(Invocation invocation)
    {
        var file = invocation.File(TraceFile) ?? throw invocation.Missing(TraceFile);
        var trace = TraceJson.Read(file);
        if (invocation.AsksOfDaemons(hasDaemonTrace: trace.Daemons is not null))
        {
            return ReadForDaemons(invocation, trace);
        }

        if (DaemonFlags.OfReplay.FirstOrDefault(invocation.Has) is { } stray)
        {
            throw new InputException($"--{stray.Name} needs --daemon, or a trace of daemons");
        }

        var protocol = invocation.Has(OtherProtocol)
            ? invocation.ReadProtocol()
            : PresetOf(invocation, trace, file).Create([.. trace.Settings, .. invocation.Texts(CommonFlags.Set)]);
        return new ReplayQuestion(protocol, trace)
        {
            TraceFile = file.Name,
            Pictures =
            [
                .. from picture in Pictures
                let path = invocation.Path(picture.Flag)
                where path is not null
                select (path, picture.Render),
            ],
        };
    }

    private protected override string Advice(Invocation invocation, Answer answer) =>
        $"\n\nreplay it with: {invocation.Spell()}";

    private static DaemonReplayQuestion ReadForDaemons(Invocation invocation, Trace trace) =>
        Pictures[1..].Select(picture => picture.Flag).FirstOrDefault(invocation.Has) is { } other
            ? throw new InputException($"a run of daemons is drawn with --html, and not with --{other.Name}")
            : new(invocation.ReadDaemons(), trace, invocation.ReadDaemonProperty(trace))
            {
                TraceFile = invocation.Path(CommonFlags.Out),
                HtmlFile = invocation.Path(Pictures[0].Flag),
            };

    private static ProtocolPreset PresetOf(Invocation invocation, Trace trace, TextFile file)
    {
        var presets = invocation.ReadPresets();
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
