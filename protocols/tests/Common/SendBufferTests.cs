namespace Manet.Protocols.Tests.Common;

/// <summary>The send buffer, as ADARA uses it.</summary>
public sealed class SendBufferTests
{
    private readonly Router source = new(
        Presets.Create("adara", ["buffer-packets=3", "request-retries=0"]),
        "S",
        "S A D"
    );

    public SendBufferTests()
    {
        source.Originate("D", id: 1);
        source.Originate("A", id: 2);
        source.Originate("D", id: 3);
    }

    private IEnumerable<int> Waiting => source.Buffered.Select(packet => packet.Id);

    [Fact]
    public void A_full_buffer_drops_its_oldest_and_uses_that_timer_again()
    {
        Assert.Equal(
            ["cancel buffered-packet", "drop DATA(S to D) buffer-full", "set buffered-packet 30s"],
            source.Originate("A", id: 4)
        );
        Assert.Equal([2, 3, 4], Waiting);
    }

    [Fact]
    public void Each_packet_has_its_own_time_out()
    {
        source.Fire("buffered-packet", tag: 1);

        Assert.Equal([1, 3], Waiting);
        Assert.Equal(["set buffered-packet #1 30s"], source.Originate("D", id: 4));
    }

    [Fact]
    public void The_lowest_free_timer_is_taken_whichever_packets_have_left()
    {
        source.Fire("buffered-packet", tag: 0);
        source.Fire("buffered-packet", tag: 1);

        Assert.Equal(["set buffered-packet 30s"], source.Originate("D", id: 4));
    }

    [Fact]
    public void A_failed_discovery_drops_only_the_packets_for_its_destination()
    {
        Assert.Equal(
            [
                "cancel buffered-packet",
                "cancel buffered-packet #2",
                "drop DATA(S to D) no-route",
                "drop DATA(S to D) no-route",
            ],
            source.Fire("retry", "D")
        );
        Assert.Equal([2], Waiting);
    }
}
