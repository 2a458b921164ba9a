using Manet.Protocols;

namespace Manet.Daemons.Tests;

/// <summary>Node A of made-up runs, with the neighbours B and C and the destination D.</summary>
public class RuleTests
{
    private const int Infinity = 0xFFFF;
    private static readonly Topology Network = Topology.Parse("A-B,A-C,B-D");
    private static readonly NodeId A = new(0);
    private static readonly NodeId B = new(1);
    private static readonly NodeId C = new(2);
    private static readonly NodeId D = new(3);

    private readonly AddressPlan plan = new(DaemonCase.Assign(Daemon.BuiltIn, 4).ToArray());
    private Judge judge = null!;
    private NextHops routes = NextHops.Empty;
    private Duration now;

    public RuleTests() => Begin();

    [Fact]
    public void A_feasible_route_is_no_departure()
    {
        Hear(C, seqno: 5, metric: 511, then: C);
        Assert.Empty(judge.Finish(now + Duration.Seconds(10)));
        Assert.Contains(RuleJudge.Witness, judge.Witnesses);
    }

    [Theory]
    [InlineData(5, 512)]
    [InlineData(4, 0)]
    public void An_unfeasible_route_is_named_with_its_packets(int seqno, int metric)
    {
        Hear(C, seqno, metric, then: C);
        var finding = Departs("rule 'feasible', RFC 8966 sections 3.5.1");
        Assert.Equal(
            [
                "at 2.000 s, A sent Update(D, id 7, seqno 5, metric 512)",
                $"at 3.000 s, A heard Update(D, id 7, seqno {seqno}, metric {metric}) from C",
            ],
            finding.Evidence
        );
    }

    [Fact]
    public void It_is_the_given_rules_that_are_applied()
    {
        Begin("feasibility=or-equal");
        Hear(C, seqno: 5, metric: 512, then: C);
        Assert.Empty(judge.Finish(now + Duration.Seconds(10)));
    }

    [Fact]
    public void An_unfeasible_update_of_the_selected_route_may_be_ignored_but_not_for_ever()
    {
        Hear(B, seqno: 5, metric: 900, then: B);
        for (int update = 0; update < 20; update++)
        {
            now += Duration.Seconds(15);
            Send(seqno: 5, metric: 512);
        }

        Assert.InRange(Departs("rule 'feasible'").At.TotalSeconds, 181, 200);
    }

    [Fact]
    public void A_retracted_route_must_go()
    {
        Hear(B, seqno: 5, Infinity, then: B);
        Departs("rule 'obeys-retraction'");
    }

    [Fact]
    public void The_kernel_may_lag_a_moment()
    {
        Hear(B, seqno: 5, Infinity, then: B);
        judge.Observe(new(now + Duration.Milliseconds(50), A, routes, NextHops.Empty));
        Assert.Empty(judge.Finish(now + Duration.Seconds(10)));
    }

    [Fact]
    public void A_route_that_an_unfeasible_update_revives_at_once_is_blamed_on_that_update()
    {
        Hear(B, seqno: 5, Infinity, then: B);
        judge.Observe(
            new(now + Duration.Milliseconds(2), A, routes, routes) { From = B, Heard = Update(seqno: 4, metric: 0) }
        );
        Departs("rule 'feasible'");
    }

    [Fact]
    public void A_route_needs_an_update()
    {
        Hear(B, seqno: 5, metric: 256, then: C);
        Departs("rule 'uses-what-it-heard'");
    }

    [Theory]
    [InlineData(5, 256, "rule 'metric-grows'")]
    [InlineData(6, 512, "rule 'advertises-what-it-heard'")]
    public void An_update_must_extend_one_that_was_heard(int seqno, int metric, string rule)
    {
        Send(seqno, metric);
        Departs(rule);
    }

    [Fact]
    public void A_restart_forgets_the_feasibility_distance()
    {
        judge.Observe(new(now, A, routes, NextHops.Empty) { IsStart = true });
        Hear(C, seqno: 5, metric: 768, then: C);
        Send(seqno: 5, metric: 1024);
        Assert.Empty(judge.Finish(now + Duration.Seconds(10)));
    }

    /// <summary>A routes through B, and has advertised the metric 512.</summary>
    private void Begin(params string[] settings)
    {
        using var daemons = new DaemonProtocol(DaemonCase.Assign(Daemon.BuiltIn, 4), []);
        var property = DaemonProperty.KeepsRules(ProtocolPreset.Find(Presets.All, "babel").Create(settings));
        judge = property.Judge(daemons, new DaemonCase(Network, daemons.Daemons, 1, []));
        now = Duration.Zero;
        judge.Observe(new(now, A, NextHops.Empty, NextHops.Empty) { IsStart = true });
        Hear(B, seqno: 5, metric: 256, then: B);
        Send(seqno: 5, metric: 512);
    }

    private Finding Departs(string rule)
    {
        var finding = judge.Finish(now + Duration.Seconds(10))[0];
        Assert.Contains(rule, finding.What);
        return finding;
    }

    private void Hear(NodeId from, int seqno, int metric, NodeId then)
    {
        var before = routes;
        now += Duration.Seconds(1);
        routes = new(default(NodeMap<Hop>).Set(D, new Hop(then, 1)));
        judge.Observe(new(now, A, before, routes) { From = from, Heard = Update(seqno, metric) });
    }

    private void Send(int seqno, int metric)
    {
        now += Duration.Seconds(1);
        judge.Observe(new(now, A, routes, routes) { Sent = [Update(seqno, metric)] });
    }

    private Frame Update(int seqno, int metric)
    {
        string headers = $"333300010006{0:x12}86dd600000000000" + $"1101{0:x64}" + "1a281a2800000000";
        string body = $"060a0000{7:x16} 081a 02008000 0640 {seqno:x4} {metric:x4} fd00{4:x28}";
        return Frame.Of([.. Convert.FromHexString(headers), .. BabelPacketTests.Datagram(body)], plan)!;
    }
}
