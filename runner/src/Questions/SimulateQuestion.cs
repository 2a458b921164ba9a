using Manet.Sim;

namespace Manet.Runner;

/// <summary>What happens in one run under real timers, on a radio?</summary>
public sealed record SimulateQuestion(Protocol Protocol, TimedScenario Scenario) : Question
{
    /// <summary>The engine's settings and limits.</summary>
    public SimulationOptions Options { get; init; } = new();

    /// <summary>
    /// What the run is held to; null to ask only for its figures. Under 802.11 only loop freedom can be judged.
    /// </summary>
    public Property? Property { get; init; }

    /// <summary>Where a violation's trace is written; null for nowhere.</summary>
    public string? TraceFile { get; init; }

    /// <summary>Where every packet is captured; null for nowhere.</summary>
    public string? PcapFile { get; init; }

    /// <summary>Where a page that plays the run is written; null for nowhere.</summary>
    public string? HtmlFile { get; init; }

    /// <summary>The time at which that page starts.</summary>
    public Duration HtmlFrom { get; init; }

    /// <summary>The preset that the radio was made from, if flags named one.</summary>
    internal string? RadioName { get; init; }

    /// <inheritdoc/>
    public override SimulationAnswer Ask(RunContext? context = null)
    {
        context = (context ?? new()).Over(Options.Progress, Options.CancellationToken);
        var options = Options with { Progress = context.Progress, CancellationToken = context.CancellationToken };
        bool isJudgedByFigures = Property is null || (Property == Property.LoopFree && options.Radio is not IdealRadio);
        var verdict = isJudgedByFigures ? null : Simulator.Check(Protocol, Scenario, Property!, options);
        List<string> written = [];
        SimulationResult? result = null;
        if (PcapFile is not null)
        {
            Files.Write(PcapFile, stream => result = Simulator.Capture(Protocol, Scenario, options, stream));
            written.Add(PcapFile);
        }

        if (HtmlFile is not null)
        {
            var animation = SimulationAnimation.Record(Protocol, Scenario, options, HtmlFrom);
            result = animation.Result;
            if (context.Write(HtmlFile, animation.ToHtml()))
            {
                written.Add(HtmlFile);
            }
        }

        result ??= Simulator.Run(Protocol, Scenario, options);
        string radio = RadioName ?? Radio.Names.FirstOrDefault(name => Radio.Create(name) == options.Radio) ?? "custom";
        return new(
            Protocol,
            radio,
            options.Seed,
            Scenario.Names,
            result,
            verdict is null ? null : new(verdict, VerdictAnswer.Save(verdict, TraceFile, context))
        )
        {
            HasProperty = Property is not null,
            Written = written,
        };
    }
}

internal sealed class SimulateEngine()
    : Engine("simulate", "Run a protocol once under real timers, on an ideal or an 802.11 radio.")
{
    private static readonly Flag RadioName = Flag.Value(
        "radio",
        string.Join('|', Radio.Names),
        "No contention (the default), or 802.11 with the settings of ns-3 or ns-2."
    );
    private static readonly Flag RadioSet = Flag.Repeated(
        "radio-set",
        "option=value",
        "Change an option of the radio, such as range=100. Repeatable."
    );
    private static readonly Flag Pcap = Flag.Value(
        "pcap",
        "FILE",
        "Capture every packet, for a protocol that has a wire format."
    );
    private static readonly Flag Html = Flag.Value(
        "html",
        "FILE",
        "Write a page that plays the run, and needs no network."
    );
    private static readonly Flag HtmlFrom = Flag.Value(
        "html-from",
        "SECONDS",
        $"Start the page at this time. It holds {SimulationAnimation.MostEvents:N0} events."
    );
    private static readonly Flag Audit = Flag.Switch(
        "audit",
        "Hold each step to the route rules that the proof covers. This is slow."
    );

    private static readonly Flag Judged = CommonFlags.Property with
    {
        Summary = "Hold the run to a property from 'manet list', and end with its verdict's exit code.",
    };

    // Scripts give every command --threads. One run has one thread.
    private static readonly Flag Threads = CommonFlags.Threads with
    {
        Summary = "Has no effect: one run takes one thread.",
    };

    public override IReadOnlyList<Flag> Flags =>
        [
            CommonFlags.Set,
            Judged,
            .. DaemonFlags.All,
            RadioName,
            RadioSet,
            .. TimedScenarioFlags.All,
            CommonFlags.Seed,
            Pcap,
            Html,
            HtmlFrom,
            Audit,
            CommonFlags.Out,
            Threads,
            CommonFlags.Assembly,
        ];

    public override Question Read(Invocation invocation)
    {
        var protocol = invocation.AsksOfDaemons() ? null : invocation.ReadProtocol();
        string radio = invocation.Text(RadioName)?.ToLowerInvariant() ?? Radio.Names[0];
        var options = new SimulationOptions
        {
            Radio = invocation.Blame(invocation.Has(RadioSet) ? RadioSet : RadioName, () =>
                Radio.Create(radio, invocation.Texts(RadioSet))
            ),
            Seed = invocation.ReadSeed(),
            AuditSteps = invocation.Has(Audit),
        };
        var htmlFrom = invocation.Has(Html) ? invocation.Duration(HtmlFrom) ?? Duration.Zero : Duration.Zero;
        if (protocol is null)
        {
            var property = invocation.ReadDaemonProperty();
            return new DaemonSimulateQuestion(invocation.ReadDaemons(), invocation.ReadTimedScenario(options.Seed))
            {
                Options = options,
                Property = invocation.Has(Judged) ? property : null,
                TraceFile = invocation.Path(CommonFlags.Out),
                RadioName = radio,
                PcapFile = invocation.Path(Pcap),
                HtmlFile = invocation.Path(Html),
                HtmlFrom = htmlFrom,
            };
        }

        return new SimulateQuestion(protocol, invocation.ReadTimedScenario(options.Seed))
        {
            Options = options,
            Property = invocation.Has(Judged) ? invocation.ReadProperty(protocol) : null,
            TraceFile = invocation.Path(CommonFlags.Out),
            RadioName = radio,
            PcapFile = invocation.Path(Pcap),
            HtmlFile = invocation.Path(Html),
            HtmlFrom = htmlFrom,
        };
    }
}
