using Manet.Protocols.Babel;
using static Manet.Protocols.Tests.Babel.BabelDriving;

namespace Manet.Protocols.Tests.Babel;

/// <summary>RFC 8966, 3.4 and appendix A.</summary>
public sealed class NeighbourTests
{
    [Fact]
    public void A_link_is_used_only_after_a_hello_and_an_IHU_and_until_the_IHU_is_too_old()
    {
        var (a, b, _, _) = Routers();
        b.Send("urgent", a);
        Assert.Null(a.Row("route", "B"));
        Assert.StartsWith("HELLO(hello 0; ihu B 256;", a.Send("urgent", b));
        b.Send("urgent", a);
        Assert.Equal("via B, metric 256", a.Row("route", "B"));
        Assert.Equal(Duration.Seconds(42), a.Timer("ihu-hold", "B"));
        a.Fire("ihu-hold", "B");
        Assert.Null(a.Row("route", "B"));
    }

    [Theory]
    [InlineData(new[] { 0, 1, 3 }, "1101")]
    [InlineData(new[] { 65534, 65535, 1 }, "1101")]
    [InlineData(new[] { 0, 2, 3, 2 }, "101")]
    [InlineData(new[] { 0, 17 }, "0000000000000001")]
    [InlineData(new[] { 0, 18 }, "1")]
    public void The_history_follows_the_hellos_numbers(int[] numbers, string history)
    {
        var (a, _, _, _) = Routers();
        Array.ForEach(numbers, number => a.Hear("B", Hello(number)));
        Assert.Equal($"hellos {history}, no IHU", a.Row("neighbour", "B"));
    }

    [Fact]
    public void ETX_counts_losses_in_both_directions()
    {
        var (a, b, _, _) = Routers();
        Settle((a, b));
        a.Hear("B", [.. Enumerable.Range(2, 6).Select(Hello)]);
        a.Fire("missed-hello", "B");
        a.Fire("missed-hello", "B");
        Assert.Equal("via B, metric 384", a.Row("route", "B"));
        a.Hear("B", new Ihu(a.Id, 512, Duration.Seconds(12)));
        Assert.Equal("via B, metric 768", a.Row("route", "B"));
        Assert.Contains("ihu B 384", a.Send("hello"));
    }

    [Theory]
    [InlineData("etx", 6)]
    [InlineData("two-of-three", 2)]
    public void A_silent_neighbour_loses_its_routes_and_then_its_entry(string sensing, int misses)
    {
        var (a, b, _, _) = Routers($"link-sensing={sensing}");
        Settle((a, b));
        for (int missed = 0; missed < 16; missed++)
        {
            Assert.Equal(missed < misses, a.Row("route", "B") is not null);
            a.Fire("missed-hello", "B");
        }

        Assert.Null(a.Row("neighbour", "B"));
    }

    [Fact]
    public void An_IHU_counts_only_from_a_known_neighbour_and_for_this_node()
    {
        var (a, b, c, _) = Routers();
        Settle((a, b));

        Assert.Empty(a.Hear("B", new Ihu(c.Id, 512, Duration.Seconds(12))));
        Assert.Empty(a.Hear("C", new Ihu(a.Id, 512, Duration.Seconds(12))));
        Assert.Equal("via B, metric 256", a.Row("route", "B"));
    }

    [Fact]
    public void A_hello_comes_early_by_its_jitter_and_is_missed_after_an_interval_and_a_half()
    {
        var (a, _, _, _) = Routers();

        Assert.Contains("set hello 3s ~1s", a.Fire("urgent"));
        Assert.Contains("set missed-hello B 6s", a.Hear("B", Hello(0)));
        a.Fire("missed-hello", "B");
        Assert.Equal("hellos 10, no IHU", a.Row("neighbour", "B"));
    }

    [Fact]
    public void A_lost_neighbour_leaves_no_timer()
    {
        var (a, b, _, _) = Routers();
        Settle((a, b));

        a.LoseNeighbour("B");

        Assert.All(["missed-hello", "ihu-hold", "refresh"], timer => Assert.Null(a.Timer(timer, "B")));
    }

    [Fact]
    public void On_a_lossless_link_every_third_hello_has_an_IHU()
    {
        var (a, b, _, _) = Routers();
        Settle((a, b));
        Assert.Equal(2, Enumerable.Range(0, 6).Count(_ => a.Send("hello").Contains("ihu B")));
    }
}
