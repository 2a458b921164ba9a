using System.Net;

namespace Manet.Daemons.Tests;

public class RunTests
{
    private static readonly Topology Line = Topology.Parse("A-B,B-C");

    [DaemonFact]
    public void The_three_daemons_route_through_each_other_and_a_seed_gives_one_run()
    {
        var (result, report) = Simulate(Daemon.BuiltIn, seed: 1);
        Assert.Equal(1, result.DeliveryRatio);
        Assert.Equal(2, result.MeanHops);
        Assert.Equal(report, Simulate(Daemon.BuiltIn, seed: 1).Report);
        Assert.NotEqual(report.Digest, Simulate(Daemon.BuiltIn, seed: 2).Report.Digest);
    }

    [DaemonFact]
    public void Another_protocol_runs_over_IPv4()
    {
        const string Configuration = """
            router id ${router-id};
            protocol device {}
            protocol direct { ipv4; interface "lo"; }
            protocol kernel { ipv4 { export where source = RTS_RIP; }; }
            protocol rip { ipv4 { import all; export all; }; interface "${interface}" { split horizon no; }; }
            """;
        var rip = Daemon.BuiltIn[1] with
        {
            Files = [new("bird.conf", Configuration)],
            Addresses = IPNetwork.Parse("198.51.100.0/24"),
            LinkAddresses = IPNetwork.Parse("192.0.2.0/24"),
        };
        Assert.Equal(1, Simulate([rip], seed: 1, Topology.Parse("A-B,B-C,A-C")).Result.DeliveryRatio);
        var babel = ProtocolPreset.Find(Protocols.Presets.All, "babel").Create([]);
        Assert.Contains("speaks Babel", Check(rip, DaemonProperty.KeepsRules(babel)).Expect(Outcome.Undecided).Summary);
    }

    [DaemonTheory]
    [InlineData(0, true)]
    [InlineData(1, true)]
    [InlineData(2, true)]
    [InlineData(0, false)]
    public void A_daemon_that_stops_retracts_its_routes_and_one_that_crashes_does_not(int daemon, bool isClean)
    {
        var stop = Disturbance.Reboot(DaemonCase.WarmUp, new NodeId(1), Duration.Seconds(20), isClean);
        var run = new DaemonCase(Line, DaemonCase.Assign([Daemon.BuiltIn[daemon]], 3), 1, [stop])
        {
            Tail = Duration.Seconds(1),
        };
        using var network = new DaemonNetwork(run, CancellationToken.None);
        bool isRetracted = false;
        network.Routers.Stepped += step =>
            isRetracted |=
                step.At >= stop.At
                && step.At < stop.End
                && step.Node == stop.Node
                && step.Sent.Any(frame => frame.Babel!.Updates.Any(update => update.IsRetraction));
        Simulator.Run(network.Protocol, network.Scenario, network.Options);
        Assert.Equal(isClean, isRetracted);
    }

    [DaemonTheory]
    [InlineData("has crashed: sh was ended by signal 11", "sh", "-c", "kill -SEGV $$")]
    [InlineData("exited with status 3\n  no good", "sh", "-c", "echo no good; exit 3")]
    [InlineData(
        "escapes the virtual clock: timeout calls timer_create",
        "timeout",
        "5",
        "perl",
        "-e",
        "<STDIN> while 1"
    )]
    [InlineData("hangs", "sh", "-c", "while :; do :; done")]
    public void A_daemon_that_fails_at_its_start_is_refused(string message, params string[] command)
    {
        var daemon = new Daemon("mine", [new([.. command])])
        {
            Patience = TimeSpan.FromSeconds(message == "hangs" ? 2 : 30),
        };
        Assert.Contains(message, Assert.Throws<InputException>(() => Check(daemon, DaemonProperty.LoopFree)).Message);
    }

    [DaemonTheory]
    [InlineData("at 7.000001s, daemon 'mine' on node A has ended", "sleep", "7")]
    [InlineData("never installed a route", "sleep", "1000")]
    [InlineData("calls fork", "perl", "-e", "sleep 1; fork")]
    public void A_daemon_that_fails_later_or_does_nothing_never_passes(string message, params string[] command) =>
        Assert.Contains(
            message,
            Check(new("mine", [new([.. command])]), DaemonProperty.LoopFree).Expect(Outcome.Undecided).Summary
        );

    [DaemonFact]
    public void Words_reach_a_daemon_as_they_are()
    {
        const string Word = "a 'b' \"c\" $(d) `e` ; \\ * é";
        var daemon = new Daemon(
            "mine",
            [new(["sh", "-c", "printf '%s\\n' \"$0\" \"$1\"; exit 1", Word, "${address}"])]
        );
        Assert.EndsWith(
            $"{Word}\n  fd00::1",
            Assert.Throws<InputException>(() => Check(daemon, DaemonProperty.LoopFree)).Message
        );
    }

    [DaemonFact]
    public void A_node_has_only_its_own_interfaces_and_files()
    {
        var daemon = new Daemon("mine", [new(["sh", "-c", "echo $(ls /run) $(cut -s -d: -f1 /proc/net/dev); exit 1"])])
        {
            Files = [new("own", "")],
        };
        string message = Assert.Throws<InputException>(() => Check(daemon, DaemonProperty.LoopFree)).Message;
        Assert.Matches(@"\n  own lo( \w*(tnl|tunl|sit|gre|vti|erspan)\w*0)* w0$", message);
    }

    [DaemonFact]
    public void Recovery_is_owed_only_when_its_time_has_come()
    {
        var frr = Daemon.BuiltIn[2];
        Check(frr, DaemonProperty.Recovery(Duration.Seconds(30))).Expect(Outcome.Passed);
        Check(frr, DaemonProperty.Recovery(Duration.Seconds(100))).Expect(Outcome.Undecided);
        Assert.Contains(
            "has no route",
            Check(Daemon.BuiltIn[1], DaemonProperty.Recovery(Duration.Zero)).Expect(Outcome.Violated).Summary
        );
    }

    private static Verdict Check(Daemon daemon, DaemonProperty property)
    {
        using var network = new DaemonNetwork([daemon], new TimedScenario(Line, Duration.Seconds(40)), new());
        return network.Check(property);
    }

    private static (SimulationResult Result, DaemonReport Report) Simulate(
        IReadOnlyList<Daemon> daemons,
        int seed,
        Topology? links = null
    )
    {
        var flow = new Flow(new NodeId(0), new NodeId(2), Duration.Seconds(40), Duration.Seconds(50), Rate: 1);
        var scenario = new TimedScenario(links ?? Line, Duration.Seconds(60)) { Flows = [flow] };
        using var network = new DaemonNetwork(daemons, scenario, new() { Seed = seed });
        return (Simulator.Run(network.Protocol, network.Scenario, network.Options), network.Report!);
    }
}
