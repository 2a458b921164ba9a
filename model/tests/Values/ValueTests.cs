namespace Manet.Model.Tests.Values;

public sealed class ValueTests
{
    [Theory]
    [InlineData(2u, 1u, true)]
    [InlineData(1u, 1u, false)]
    [InlineData(0u, uint.MaxValue, true)]
    [InlineData(uint.MaxValue, 0u, false)]
    [InlineData(0x7FFF_FFFFu, 0u, true)]
    [InlineData(0x8000_0000u, 0u, false)]
    public void Sequence_numbers_compare_by_signed_difference(uint left, uint right, bool isNewer) =>
        Assert.Equal(isNewer, new SeqNo(left).IsNewerThan(new SeqNo(right)));

    [Theory]
    [InlineData("3", "3s")]
    [InlineData(" 2.8S ", "2.8s")]
    [InlineData("0.04s", "40ms")]
    [InlineData("20us", "0.02ms")]
    [InlineData("0ms", "0s")]
    [InlineData("-1s", null)]
    [InlineData("NaN", null)]
    [InlineData("1e9", null)]
    [InlineData("soon", null)]
    public void Durations_are_read_with_their_units(string text, string? shown) =>
        Assert.Equal(shown, Duration.TryParse(text, out var duration) ? duration.ToString() : null);

    [Theory]
    [InlineData("A-B, B-D ,Z", "A-B,B-D,Z")]
    [InlineData("A>B,B>A,B>C", "A-B,B>C")]
    public void Links_are_shown_as_they_are_read(string text, string shown) =>
        Assert.Equal(shown, Topology.Parse(text).ToString());

    [Theory]
    [InlineData("", "no nodes")]
    [InlineData("A-B-C", "'A-B-C' is not a link")]
    [InlineData("A-", "'A-' is not a link")]
    [InlineData("A-A", "linked to itself")]
    public void Bad_links_are_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Topology.Parse(text)).Message);

    [Theory]
    [InlineData("A:d", "did you mean 'D'")]
    [InlineData("AD", "SOURCE:DESTINATION")]
    [InlineData("A:A", "the source is the destination")]
    public void Bad_requests_are_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Scenario.Parse("A-D", text)).Message);

    [Fact]
    public void A_request_may_name_IPv6_addresses() =>
        Assert.Equal(new Request(new(1), new(0)), Scenario.Parse("fe80::1-fe80::2", "fe80::2:fe80::1").Requests[0]);

    [Fact]
    public void Distances_use_only_two_way_links() =>
        Assert.Equal("{0: 0, 1: 1, 2: 2}", Topology.Parse("A-B,B-C,A>C,C>D").Distances(new(0)).ToString());

    [Fact]
    public void A_duration_is_scaled_by_a_fraction()
    {
        Assert.Equal(Duration.Seconds(14), Duration.Seconds(4) * 3.5);
        Assert.Equal(Duration.Seconds(14), 3.5 * Duration.Seconds(4));
        Assert.Equal(Duration.Milliseconds(1600), Duration.Seconds(4) / 2.5);
        Assert.Throws<OverflowException>(() => Duration.Seconds(4) * double.NaN);
    }
}
