using Manet.Sim;

namespace Manet.Cli;

internal sealed class SimulateCommand()
    : CliCommand("simulate", "Run a protocol once under real timers, on an ideal or an 802.11 radio.")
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

    // Scripts give every command --threads. One run has one thread.
    private static readonly Flag Threads = CommonFlags.Threads with
    {
        Summary = "Has no effect: one run takes one thread.",
    };

    public override IReadOnlyList<Flag> Flags =>
        [
            CommonFlags.Set,
            RadioName,
            RadioSet,
            .. TimedScenarioFlags.All,
            CommonFlags.Seed,
            Pcap,
            Html,
            HtmlFrom,
            Audit,
            Threads,
            CommonFlags.Assembly,
        ];

    public override Report Run(Call call)
    {
        var protocol = call.ReadProtocol();
        string radio = call.Text(RadioName)?.ToLowerInvariant() ?? Radio.Names[0];
        var options = new SimulationOptions
        {
            Radio = call.Blame(call.Has(RadioSet) ? RadioSet : RadioName, () =>
                Radio.Create(radio, call.Texts(RadioSet))
            ),
            Seed = call.ReadSeed(),
            AuditSteps = call.Has(Audit),
            CancellationToken = call.Cancellation,
            Progress = call.Progress,
        };
        var scenario = call.ReadTimedScenario(options.Seed);
        SimulationResult? result = null;
        if (call.Path(Pcap) is { } path)
        {
            Files.Write(path, stream => result = Simulator.Run(protocol, scenario, options, new PacketCapture(stream)));
        }

        if (call.Path(Html) is { } page)
        {
            var animation = SimulationAnimation.Record(
                protocol,
                scenario,
                options,
                call.Duration(HtmlFrom) ?? Duration.Zero
            );
            result = animation.Result;
            call.Write(page, animation.ToHtml());
        }

        var report = new SimulationReport(
            protocol,
            radio,
            options.Seed,
            scenario.Names,
            result ??= Simulator.Run(protocol, scenario, options)
        );

        // The exit code stays 0 whatever the run shows.
        return new(report.ToText, report.ToJson) { Outcome = result.Outcome, Summary = result.Summary };
    }
}
