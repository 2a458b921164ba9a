using Manet.Protocols.Olsr;
using static Manet.Protocols.Tests.Olsr.OlsrDriving;

namespace Manet.Protocols.Tests.Olsr;

/// <summary>What TCs say and what their receivers keep: RFC 3626, sections 9, 15 and 19.</summary>
public sealed class TopologyControlTests
{
    [Fact]
    public void S9_3_a_node_that_nobody_chose_sends_no_tc() => Assert.Null(Node().With("B", "C").Timer("tc"));

    [Fact]
    public void S9_3_an_mpr_advertises_its_selectors_every_interval()
    {
        var node = Node().With("D", "E");

        Assert.Contains("set tc 0s ~5s", node.HearHello("B", mpr: "A"));
        Assert.DoesNotContain("set tc 0s ~5s", node.HearHello("C", mpr: "A"));
        Assert.Equal(["set tc 4.5s ~500ms", "broadcast TC(A#1, ansn 1, {B, C})", "cancel forward"], node.Fire("tc"));
        Assert.Equal(("TC", 28 + 4 + 12 + 4 + 8), (node.Sent[0].Kind, node.Sent[0].Bytes));
        Assert.Equal(255, ((OlsrPacket)node.Sent[0]).Tcs[0].Ttl);
    }

    [Theory]
    [InlineData("selectors", "{B}")]
    [InlineData("selectors-and-mprs", "{B, C}")]
    [InlineData("neighbours", "{B, C, D}")]
    public void S15_1_redundancy_widens_the_advertised_set(string redundancy, string advertised) =>
        Assert.Equal(
            [$"TC(A#1, ansn 1, {advertised})"],
            Node($"tc-redundancy={redundancy}").ChosenBy("B").With("C", "E").With("D").Says("tc")
        );

    [Fact]
    public void S15_1_a_node_that_never_relays_uses_no_redundancy() =>
        Assert.Null(Node("tc-redundancy=neighbours", "willingness=0").With("B").Timer("tc"));

    [Fact]
    public void Without_empty_tcs_a_node_falls_silent_with_its_last_selector()
    {
        var node = Node("empty-tcs=off").ChosenBy("B");
        node.Fire("tc");
        node.Fire("selector", "B");

        Assert.Empty(node.Fire("tc"));
    }

    [Fact]
    public void In_step_the_timers_always_run_at_exact_intervals_and_jitter_delays_the_sending()
    {
        var node = Node("in-step=on");

        Assert.Equal(["set hello 0s", "set tc 5s"], node.Started);
        Assert.Equal(["set hello 2s", "broadcast HELLO() ~500ms", "cancel forward"], node.Fire("hello"));
        Assert.Equal(["set tc 5s"], node.Fire("tc"));
        Assert.DoesNotContain("set tc 0s ~5s", node.HearHello("B", mpr: "A"));
        Assert.Equal(["set tc 5s", "set forward 0s ~500ms"], node.Fire("tc"));
        Assert.Equal(["broadcast TC(A#1, ansn 1, {B})", "cancel forward"], node.Fire("forward"));
    }

    [Fact]
    public void S9_2_the_ansn_rises_only_when_the_set_changes_and_wraps_around()
    {
        var node = Node("first-number=65534").ChosenBy("B");

        Assert.Equal(["TC(A#65535, ansn 65535, {B})"], node.Says("tc"));
        Assert.Equal(["TC(A#0, ansn 65535, {B})"], node.Says("tc"));
        Assert.Equal(["TC(A#1, ansn 0, {B, C})"], node.ChosenBy("C").Says("tc"));
    }

    [Fact]
    public void S9_3_empty_tcs_go_on_for_a_hold_time_and_then_stop_until_the_node_is_chosen_again()
    {
        var node = Node().ChosenBy("B");
        node.Fire("tc");
        node.Fire("selector", "B");

        Assert.All([2, 3, 4], number => Assert.Equal([$"TC(A#{number}, ansn 2, {{}})"], node.Says("tc")));
        Assert.Empty(node.Fire("tc"));
        Assert.Equal(["TC(A#5, ansn 3, {B})"], node.ChosenBy("B").Says("tc"));
    }

    [Theory]
    [InlineData(true, "B")]
    [InlineData(false, "C")]
    [InlineData(false, "B", "early-tc=off")]
    [InlineData(false, "B", "in-step=on")]
    public void S9_3_losing_the_link_to_a_selector_brings_the_next_tc_forward(
        bool isEarly,
        string lost,
        params string[] settings
    ) => Assert.Equal(isEarly, Node(settings).ChosenBy("B").With("C").LoseNeighbour(lost).Contains("set tc 0s ~500ms"));

    [Fact]
    public void S9_5_a_tc_is_kept_for_the_hold_time()
    {
        var node = Node().With("B", "C");

        Assert.Equal(["set topology C 15s", "set duplicate C #7 30s"], node.HearTc("B", "C", "D", number: 7, ansn: 4));
        Assert.Equal(("{D}, ansn 4", "via B, 3 hops"), (node.Row("topology", "C"), node.Row("route", "D")));
        node.Fire("topology", "C");
        Assert.Equal((null, null), (node.Row("topology", "C"), node.Row("route", "D")));
    }

    [Theory]
    [InlineData(5, 6, true)]
    [InlineData(5, 4, false)]
    [InlineData(65535, 0, true)]
    [InlineData(0, 65535, false)]
    public void S9_5_a_newer_ansn_replaces_the_tuples_and_an_older_one_is_ignored(int stored, int heard, bool isTaken)
    {
        var node = Node().With("B");
        node.HearTc("B", "C", "D", number: 1, ansn: stored);

        Assert.Equal(isTaken, node.HearTc("B", "C", "E", number: 2, ansn: heard).Contains("set topology C 15s"));
        Assert.Equal(isTaken ? $"{{E}}, ansn {heard}" : $"{{D}}, ansn {stored}", node.Row("topology", "C"));
    }

    [Fact]
    public void S9_5_the_same_ansn_only_refreshes_the_tuples()
    {
        var node = Node().With("B", "C");
        node.HearTc("B", "C", "D");
        var before = (OlsrState)node.State;

        Assert.Contains("set topology C 15s", node.HearTc("B", "C", "D", number: 2));
        Assert.Same(before.Topology[node["C"]], ((OlsrState)node.State).Topology[node["C"]]);
    }

    [Fact]
    public void S9_5_an_empty_tc_removes_the_tuples()
    {
        var node = Node().With("B", "C");
        node.HearTc("B", "C", "D");

        Assert.Contains("cancel topology C", node.HearTc("B", "C", "", number: 2, ansn: 2));
        Assert.Equal((null, null), (node.Row("topology", "C"), node.Row("route", "D")));
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(32767, 0)]
    [InlineData(0, 32768)]
    [InlineData(0, 65535)]
    [InlineData(40001, 40000)]
    [InlineData(100, 40000)]
    public void S19_of_two_numbers_the_newer_is_ahead_by_at_most_half_the_range(int newer, int older)
    {
        var ahead = new OlsrNumber((ushort)newer);
        var behind = new OlsrNumber((ushort)older);

        Assert.Equal(
            (true, false, false),
            (ahead.IsNewerThan(behind), behind.IsNewerThan(ahead), ahead.IsNewerThan(ahead))
        );
    }
}
