using Manet.Protocols.Olsr;
using static Manet.Protocols.Tests.Olsr.OlsrDriving;

namespace Manet.Protocols.Tests.Olsr;

/// <summary>
/// The duplicate set, the default forwarding algorithm and shared packets: RFC 3626, sections 3.4 and 3.5.
/// </summary>
public sealed class FloodingTests
{
    [Fact]
    public void S3_4_1_a_tc_from_a_selector_is_forwarded_after_jitter_with_one_hop_less_to_live()
    {
        var node = Node().ChosenBy("B");

        Assert.Equal(
            ["set topology C 15s", "set duplicate C #1 30s", "note tc-forwarded", "set forward 0s ~500ms"],
            node.HearTc("B", "C", "D", ttl: 2)
        );
        Assert.Equal("TC(C#1, ansn 1, {D})", node.Row("to forward", "C#1"));
        Assert.Equal(["TC(C#1, ansn 1, {D})"], node.Says("forward"));
        Assert.Equal(1, ((OlsrPacket)node.Sent[0]).Tcs[0].Ttl);
        Assert.Null(node.Row("to forward", "C#1"));
    }

    [Theory]
    [InlineData("B", 1)]
    [InlineData("E", 255)]
    public void S3_4_1_a_tc_on_its_last_hop_or_from_another_neighbour_is_only_processed(string from, int ttl) =>
        Assert.Equal(
            ["set topology C 15s", "set duplicate C #1 30s"],
            Node().ChosenBy("B").With("E").HearTc(from, "C", "D", ttl: ttl)
        );

    [Fact]
    public void S3_4_a_node_ignores_its_own_tc() => Assert.Empty(Node().ChosenBy("B").HearTc("B", "A", "B"));

    [Fact]
    public void S3_4_1_a_tc_over_a_link_that_is_not_symmetric_is_not_even_recorded()
    {
        var node = Node().ChosenBy("B");
        node.HearHello("E");

        Assert.Empty(node.HearTc("E", "C", "D"));
        Assert.Contains("note tc-forwarded", node.HearTc("B", "C", "D"));
    }

    [Fact]
    public void S3_4_a_tc_first_heard_from_another_neighbour_is_not_forwarded_for_a_selector()
    {
        var node = Node().ChosenBy("B").With("E");
        node.HearTc("E", "C", "D");

        Assert.Empty(node.HearTc("B", "C", "D"));
    }

    [Fact]
    public void S3_4_a_tc_with_an_older_ansn_is_still_forwarded()
    {
        var node = Node().ChosenBy("B");
        node.HearTc("B", "C", "D", number: 2, ansn: 2);

        Assert.Equal(["set duplicate C #1 30s", "note tc-forwarded"], node.HearTc("B", "C", "E"));
    }

    [Fact]
    public void S3_4_each_duplicate_tuple_expires_alone_and_its_message_is_then_new_again()
    {
        var node = Node().With("B");
        Assert.All([2, 3, 1], number => Assert.NotEmpty(node.HearTc("B", "C", "D", number)));
        Assert.Equal("1, 2, 3", node.Row("duplicate", "C"));

        node.Fire("duplicate", "C", tag: 2);
        Assert.Equal("1, 3", node.Row("duplicate", "C"));
        node.Fire("duplicate", "C", tag: 1);
        node.Fire("duplicate", "C", tag: 3);
        Assert.Null(node.Row("duplicate", "C"));
        Assert.NotEmpty(node.HearTc("B", "C", "D", number: 2));
    }

    [Fact]
    public void S3_4_the_hello_of_a_packet_is_taken_before_its_tcs()
    {
        var node = Node();
        node.Receive("B", new OlsrPacket(node.Hello(mpr: "A"), [node.Tc("C", "D"), node.Tc("E", "F")]));

        Assert.Equal(["TC(C#1, ansn 1, {D}) + TC(E#1, ansn 1, {F})"], node.Says("forward"));
    }

    [Theory]
    [InlineData("hello", 76, "HELLO(sym {B}) + TC(C#1, ansn 1, {D})")]
    [InlineData("hello", 75, "TC(C#1, ansn 1, {D})", "HELLO(sym {B})")]
    [InlineData("tc", 72, "TC(C#1, ansn 1, {D}) + TC(A#1, ansn 1, {B})")]
    [InlineData("tc", 71, "TC(C#1, ansn 1, {D})", "TC(A#1, ansn 1, {B})")]
    public void S3_5_a_waiting_tc_rides_on_the_next_packet_if_both_fit(
        string timer,
        int packetBytes,
        params string[] packets
    )
    {
        var node = Node($"packet-bytes={packetBytes}").ChosenBy("B");
        node.HearTc("B", "C", "D");

        Assert.Equal(packets, node.Says(timer));
        Assert.Null(node.Timer("forward"));
    }

    [Fact]
    public void S3_5_with_no_room_to_share_a_new_tc_sends_the_waiting_one_and_waits_itself()
    {
        var node = Node("packet-bytes=0").ChosenBy("B");
        node.HearTc("B", "C", "D");
        Assert.Empty(node.Sent);

        Assert.Equal(
            ["broadcast TC(C#1, ansn 1, {D})", "cancel forward", "set forward 0s ~500ms"],
            node.HearTc("B", "E", "F")[^3..]
        );
        Assert.Equal(["TC(E#1, ansn 1, {F})"], node.Says("forward"));
    }
}
