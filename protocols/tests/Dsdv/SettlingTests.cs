using static Manet.Protocols.Tests.Dsdv.DsdvDriving;

namespace Manet.Protocols.Tests.Dsdv;

/// <summary>
/// The damping of fluctuations: a new number that comes first by a longer path is used, but not yet advertised.
/// </summary>
public sealed class SettlingTests
{
    private static Router Unsettled()
    {
        var node = Node().Knowing("B", "D", 4, hops: 2);
        node.Hear("C", "D", 6, hops: 5);
        return node;
    }

    private static void Wait(Router node, int ticks) =>
        Assert.All(Enumerable.Range(0, ticks), _ => Assert.Equal(["set tick 500ms"], node.Fire("tick")));

    [Fact]
    public void A_longer_route_is_used_at_once_and_advertised_after_twice_the_settling_time()
    {
        var node = Node("settling-weight=1").Knowing("B", "D", 4, hops: 2);

        Assert.Equal(
            ["set route D 45s", "note advertisement-delayed", "set settling D 10s"],
            node.Hear("C", "D", 6, hops: 3)
        );
        Assert.Equal(("via C, 4 hops, seq 6", "once settled"), (node.Row("route", "D"), node.Row("to advertise", "D")));
        node.Fire("settling", "D");
        Assert.Equal(["INCREMENTAL(A seq 2 hops 0, D seq 6 hops 4)"], node.Dumps("triggered-update"));
    }

    [Fact]
    public void An_incremental_dump_leaves_an_unsettled_route_out()
    {
        var node = Unsettled();
        node.Hear("B", "B", 2, hops: 0);

        Assert.Equal(["INCREMENTAL(A seq 2 hops 0, B seq 2 hops 1)"], node.Dumps("triggered-update"));
    }

    [Theory]
    [InlineData(3, "once settled")]
    [InlineData(2, "yes", "cancel settling D")]
    [InlineData(1, "yes", "cancel settling D", "set triggered-update 0s ~1s")]
    public void The_wait_ends_with_a_route_as_short_as_before_and_only_a_shorter_one_is_news(
        int hops,
        string advertise,
        params string[] effects
    )
    {
        var node = Unsettled();

        Assert.Equal(["set route D 45s", .. effects], node.Hear("B", "D", 6, hops));
        Assert.Equal(advertise, node.Row("to advertise", "D"));
    }

    [Fact]
    public void A_break_does_not_wait() =>
        Assert.Equal(
            ["cancel route D", "cancel settling D", "set triggered-update 0s ~1s"],
            Unsettled().LoseNeighbour("C")
        );

    [Fact]
    public void A_full_dump_ends_the_wait()
    {
        var node = Unsettled();

        Assert.Equal(["FULL(A seq 4 hops 0, D seq 6 hops 6)"], node.Dumps("full-dump"));
        Assert.Equal((null, null), (node.Timer("settling", "D"), node.Row("to advertise", "D")));
    }

    [Fact]
    public void The_settling_time_is_a_weighted_average_of_how_long_the_best_route_took()
    {
        var node = Node("settling-weight=0.75");
        Wait(node, ticks: 3);
        node.Hear("C", "D", 4, hops: 3);
        Wait(node, ticks: 4);
        node.Hear("B", "D", 4, hops: 1);
        Wait(node, ticks: 9);

        // Twice (0.75 * 5 s + 0.25 * 2 s), and then twice (0.75 * 4.25 s + 0.25 * 0.5 s).
        Assert.Contains("set settling D 8.5s", node.Hear("C", "D", 6, hops: 3));
        Wait(node, ticks: 1);
        node.Hear("B", "D", 6, hops: 1);
        Assert.Contains("set settling D 6.625s", node.Hear("C", "D", 8, hops: 3));
    }
}
