using Manet.Protocols.SourceRouting;
using Manet.Protocols.Tests.SourceRouting;
using static Manet.Protocols.Tests.Dsr.DsrDriving;

namespace Manet.Protocols.Tests.Dsr;

public sealed class MaintenanceTests
{
    [Fact]
    public void S8_1_5_a_relay_obeys_the_header_and_caches_it_both_ways()
    {
        var node = Node("B").Knowing("BD");

        Assert.Equal(["to C DATA(S to D, by S-A-B-C-D)"], node.ReceiveData("SABCD"));
        Assert.Equal(["BA", "BC", "BCD", "BD", "BAS"], node.Cached());
    }

    [Fact]
    public void S8_1_4_the_destination_delivers() =>
        Assert.Equal(["deliver DATA(S to D, by S-A-D)"], Node("D").ReceiveData("SAD"));

    [Fact]
    public void S3_3_1_an_overheard_route_is_cached_both_ways_through_its_sender()
    {
        var node = Node("E");

        Assert.Empty(node.Overhear("A", "B", node.Data("SABD", 'B')).Acts());
        Assert.Equal(["EA", "EAB", "EABD", "EAS"], node.Cached());
    }

    [Fact]
    public void Overhearing_can_be_turned_off()
    {
        Assert.True(Presets.Create("dsr").Overhears);
        Assert.False(Presets.Create("dsr", "overhear=off").Overhears);
    }

    [Fact]
    public void S3_4_3_a_node_that_hears_a_packet_before_its_turn_offers_the_short_cut_once_a_second()
    {
        var node = Node("C");
        string[] Overhear(string from, char to) => node.Overhear(from, $"{to}", node.Data("SABECD", to)).Acts();

        Assert.Equal(["note route-shortened", "to A RREP(S-A-C-D, by C-A-S) ~10ms"], Overhear("A", 'B'));
        Assert.Equal(Duration.Seconds(1), node.Timer("short-cut-holdoff", "S"));
        Assert.Empty(Overhear("A", 'B'));
        Assert.Equal(["note route-shortened", "to B RREP(S-A-B-C-D, by C-B-A-S) ~10ms"], Overhear("B", 'E'));
        Assert.Equal("after {A, B}", node.Row("short-cut", "S"));

        node.Fire("short-cut-holdoff", "S", node["B"].Index);
        Assert.Equal("after {A}", node.Row("short-cut", "S"));
        node.Fire("short-cut-holdoff", "S");
        Assert.Null(node.Row("short-cut", "S"));
    }

    [Theory]
    [InlineData("salvager", "CGS", "to A RREP(A-C-D, by C-A) ~10ms")]
    [InlineData("source", "CGS", "to G RREP(S-G-C-D, by C-G-S) ~10ms")]
    [InlineData("source", "CDS", null)]
    [InlineData("source", "CG", null)]
    public void S8_1_5_a_salvaged_packets_short_cut_goes_to_its_salvager_or_by_the_cache_to_its_source(
        string addressee,
        string cached,
        string? offer
    )
    {
        var node = Node("C", $"short-cuts-to={addressee}").Knowing(cached);
        var packet = node.Packet("S", "D") with { Header = node.Route("ABCD", 'B') with { Salvages = 1 } };

        Assert.Equal(offer, node.Overhear("A", "B", packet).Acts().LastOrDefault());
    }

    [Theory]
    [InlineData("S", "shorten=on")]
    [InlineData("D", "shorten=off")]
    public void S3_4_3_no_short_cut_is_offered_by_a_node_already_passed_or_with_the_option_off(
        string self,
        string setting
    )
    {
        var node = Node(self, setting);

        Assert.Empty(node.Overhear("A", "B", node.Data("SABD", 'B')).Acts());
    }

    [Fact]
    public void S8_3_4_a_relay_with_no_other_route_reports_the_link_and_drops_the_packet()
    {
        var node = Node("B");
        node.ReceiveData("SABCD");

        Assert.Equal(["to A RERR(B-C, by B-A-S)", "drop DATA(S to D, by S-A-B-C-D) link-broken"], node.Fail("C"));
        Assert.Equal(["BA", "BAS"], node.Cached());
    }

    [Fact]
    public void S3_4_2_a_queue_of_packets_costs_one_error_for_each_source()
    {
        var node = Node("B");
        int Errors(string path) => node.FailSend("D", node.Data(path, 'D')).Count(effect => effect.Contains("RERR"));

        Assert.Equal([1, 1, 0, 0], new[] { Errors("SBD"), Errors("TBD"), Errors("SBD"), Errors("TBD") });
        node.ReceiveData("SBD");
        Assert.Equal(1, Errors("SBD"));
    }

    [Fact]
    public void S8_3_6_a_packet_is_salvaged_after_the_error_up_to_the_limit()
    {
        var node = Node("A", "max-salvages=2").Knowing("AGHD", "ACD", "AED");
        node.ReceiveData("SABD");

        Assert.Equal(
            ["to S RERR(A-B, by A-S)", "note packet-salvaged", "to E DATA(S to D, by A-E-D, salvage 1)"],
            node.Fail("B")
        );
        Assert.Equal(["note packet-salvaged", "to C DATA(S to D, by A-C-D, salvage 2)"], node.Fail("E"));
        Assert.Equal(node.Set("S A"), ((SourceRoute)((DataPacket)node.Sent[0]).Header!).Passed);
        Assert.Equal(["drop DATA(S to D, by A-C-D, salvage 2) link-broken"], node.Fail("C"));
    }

    [Fact]
    public void With_salvage_by_discovery_a_relay_keeps_the_packet_and_asks()
    {
        var node = Node("A", "salvage-by-discovery=on");
        node.ReceiveData("SABD");

        Assert.Equal(["to S RERR(A-B, by A-S)", "broadcast RREQ(A#1 for D, record A, one hop)"], node.Fail("B"));
        Assert.Equal(
            ["note packet-salvaged", "to C DATA(S to D, by A-C-D, salvage 1)"],
            node.Receive("C", node.Reply("ACD", "CA", 'A')).Acts()
        );
    }

    [Fact]
    public void S8_3_4_the_error_for_a_salvaged_packet_goes_to_the_node_that_salvaged_it()
    {
        var node = Node("C");

        var packet = node.Packet("S", "D") with { Header = node.Route("ACD", 'D') with { Salvages = 1 } };

        Assert.Equal("to A RERR(C-D, by C-A)", node.FailSend("D", packet)[0]);
    }

    [Fact]
    public void S8_3_a_source_whose_first_hop_fails_tries_its_next_route_and_then_asks()
    {
        var node = Node("S").Knowing("SBD", "SAD");
        node.Originate("D");

        Assert.Equal(["to B DATA(S to D, by S-B-D)"], node.Fail("A"));
        Assert.Equal(["broadcast RREQ(S#1 for D, record S, one hop)"], node.Fail("B"));
        Assert.Equal(["to C DATA(S to D, by S-C-D)"], node.Receive("C", node.Reply("SCD", "CS", 'S')).Acts());
    }

    [Fact]
    public void S8_3_6_a_reply_is_reported_but_not_salvaged_and_a_lost_error_is_neither()
    {
        var node = Node("A").Knowing("ABS");

        Assert.Equal(["to D RERR(A-S, by A-D)"], node.FailSend("S", node.Reply("SAD", "DAS", 'S')));
        Assert.Empty(node.FailSend("B", node.Error("DE", "DAB", 'B')).Acts());
        Assert.Empty(node.Cached());
    }

    [Theory]
    [InlineData("BC")]
    [InlineData("CB")]
    public void S8_3_5_an_error_is_relayed_and_removes_its_link_in_either_direction(string broken)
    {
        var node = Node("A").Knowing("ABCD", "AEC");

        Assert.Equal(
            [$"to S RERR({broken[0]}-{broken[1]}, by B-A-S)"],
            node.Receive("B", node.Error(broken, "BAS", 'A')).Acts()
        );
        Assert.Equal(["AB", "AEC", "AE", "AS"], node.Cached());
        Assert.Equal("broadcast RREQ(A#1 for D, record A, one hop)", node.Discover("D")[0]);
    }

    [Fact]
    public void S8_3_5_an_overheard_error_counts_too()
    {
        var node = Node("E").Knowing("EBC");

        Assert.Empty(node.Overhear("B", "A", node.Error("BC", "BA", 'A')).Acts());
        Assert.Equal(["EBA", "EB"], node.Cached());
    }

    [Fact]
    public void S3_4_4_the_last_error_rides_on_the_next_discovery_until_it_has_been_flooded()
    {
        var node = Node("S");
        node.Receive("A", node.Error("AB", "AS", 'S'));

        Assert.Equal(["broadcast RREQ(S#1 for D, record S, one hop, broken A-B)"], node.Discover("D").Acts());
        Assert.Equal(
            ["broadcast RREQ(S#2 for D, record S, broken A-B) ~10ms"],
            node.Fire("one-hop-request", "D").Acts()
        );
        Assert.Equal(["broadcast RREQ(S#3 for D, record S) ~10ms"], node.Fire("retry", "D").Acts());
    }

    [Fact]
    public void S3_4_4_a_cache_forgets_the_link_before_it_answers() =>
        Assert.Equal(
            ["broadcast RREQ(S#1 for D, record S-C, broken A-B) ~10ms"],
            Node("C").Knowing("CABD").HearRequest("S", broken: "AB")
        );

    [Fact]
    public void Spreading_errors_can_be_turned_off()
    {
        var node = Node("S", "spread-errors=off");
        node.Receive("A", node.Error("AB", "AS", 'S'));

        Assert.Equal(["broadcast RREQ(S#1 for D, record S, one hop)"], node.Discover("D").Acts());
    }
}
