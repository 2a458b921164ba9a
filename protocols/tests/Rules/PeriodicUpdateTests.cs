namespace Manet.Protocols.Tests.Rules;

/// <summary>The periodic protocol and the shipped rules, one update at a time.</summary>
public sealed class PeriodicUpdateTests
{
    [Fact]
    public void Updates_start_within_an_interval_and_lose_up_to_a_quarter_of_it_to_jitter()
    {
        var (a, _, _, _) = Routers("aomdv-rules");

        Assert.Equal(["set update 0s ~2s"], a.Started);
        Assert.Equal(["set update 1.5s ~500ms", "broadcast UPDATE(A (Number 2, Hops 0))"], a.Fire("update"));
        Assert.Equal(DataPacket.IpAndUdpBytes + 12, a.Sent[0].Bytes);
    }

    [Theory]
    [InlineData("babel-rules", "UPDATE(B (Number 2, Metric 0), D (Number 2, Metric 1))")]
    [InlineData("babel-rules renumber=off", "UPDATE(B (Number 1, Metric 0), D (Number 1, Metric 1))")]
    [InlineData("aomdv-rules", "UPDATE(B (Number 2, Hops 0), D (Number 2, Hops 1))")]
    [InlineData("adara-multipath-rules", "UPDATE(B (Number 2, Hops 0), D (Number 2, Hops 1))")]
    [InlineData("distance-vector", "UPDATE(B (Metric 0), D (Metric 1) via D)")]
    public void A_route_is_passed_on_one_hop_longer_and_goes_when_an_update_leaves_it_out(string rules, string update)
    {
        var (a, b, _, d) = Routers(rules);
        Update(d, b);

        Assert.Equal(update, Update(b, a));
        Assert.Equal("via B, metric 2", a.Row("route", "D"));

        b.LoseNeighbour("D");
        Update(b, a);
        Assert.Equal((null, "via B, metric 1"), (a.Row("route", "D"), a.Row("route", "B")));
    }

    [Theory]
    [InlineData("distance-vector", null)]
    [InlineData("distance-vector split-horizon=off", "via A, metric 3")]
    public void Split_horizon_hides_a_route_from_its_next_hop(string rules, string? afterBreak)
    {
        var (a, b, _, d) = Routers(rules);
        Update(d, b);
        Update(b, a);
        Update(a, b);

        b.LoseNeighbour("D");

        Assert.Equal(afterBreak, b.Row("route", "D"));
    }

    [Fact]
    public void A_distance_vector_counts_to_sixteen()
    {
        var (a, b, _, d) = Routers("distance-vector split-horizon=off");
        Update(d, b);
        Update(b, a);
        b.LoseNeighbour("D");
        for (int metric = 3; metric < 16; metric += 2)
        {
            Update(a, b);
            Assert.Equal($"via A, metric {metric}", b.Row("route", "D"));
            Update(b, a);
        }

        Assert.Null(a.Row("route", "D"));
    }

    [Theory]
    [InlineData("aomdv-rules", "via D, metric 1")]
    [InlineData("adara-multipath-rules", "via D, metric 1")]
    [InlineData("babel-rules multipath=on", "via D, metric 1")]
    [InlineData("babel-rules multipath=on feasibility=or-equal", "via D, metric 1, or via {C}")]
    public void A_neighbour_that_is_no_closer_is_no_next_hop(string rules, string route)
    {
        var (_, b, c, d) = Routers(rules);
        Update(d, b, c);
        Update(b);
        Update(c, b);

        Assert.Equal(route, b.Row("route", "D"));
    }

    [Theory]
    [InlineData("aomdv-rules")]
    [InlineData("adara-multipath-rules")]
    public void Sources_are_spread_over_the_next_hops_of_the_newest_number(string rules)
    {
        var (a, b, c, d) = Routers(rules);
        Update(d, b, c);
        Update(b, a);
        Update(c, a);

        Assert.StartsWith("to B ", Assert.Single(a.Originate("D")), StringComparison.Ordinal);
        Assert.StartsWith("to C ", Assert.Single(a.Receive("B", a.Packet("B", "D"))), StringComparison.Ordinal);

        Update(d, c);
        Update(c, a);
        Update(b, a);
        Assert.Equal("via C, metric 2", a.Row("route", "D"));
    }

    [Theory]
    [InlineData("", 7 + (2 * 24))]
    [InlineData("quiet-time=10s", 10 + 7 + (2 * 24))]
    public void Convergence_allows_for_expiry_and_for_counting_to_infinity(string settings, int seconds) =>
        Assert.Equal(Duration.Seconds(seconds), Create($"distance-vector {settings}").ConvergenceTime(nodes: 4));

    private static Protocol Create(string words)
    {
        string[] parts = words.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return Presets.Create(parts[0], parts[1..]);
    }

    private static (Router A, Router B, Router C, Router D) Routers(string words) => Create(words).FourRouters();

    private static string Update(Router sender, params Router[] hearers) => sender.Send("update", hearers);
}
