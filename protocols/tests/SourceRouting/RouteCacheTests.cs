using Manet.Protocols.SourceRouting;

namespace Manet.Protocols.Tests.SourceRouting;

/// <summary>RFC 4728, 4.1, at node S.</summary>
public sealed class RouteCacheTests
{
    private static Router Source(params string[] settings) => SourceDriving.Node("dsr", "S", settings);

    [Fact]
    public void A_path_gives_a_route_to_each_node_on_it()
    {
        var node = Source().Knowing("SABD", "SCD");

        Assert.Equal(["cache A: S-A", "cache B: S-A-B", "cache C: S-C", "cache D: S-C-D, S-A-B-D"], node.Rows);
        Assert.Equal(Duration.Seconds(300), node.Timer("route", "B"));
    }

    [Fact]
    public void Hearing_a_known_path_again_makes_no_new_state_and_no_effect()
    {
        var node = Source().Knowing("SABD");
        object before = node.State;

        Assert.Empty(node.Overhear("A", "B", node.Data("ABD", 'B')));
        Assert.Same(before, node.State);
    }

    [Fact]
    public void The_newest_of_the_shortest_paths_is_used_and_its_lifetime_starts_again() =>
        Assert.Equal(
            ["set route D #1 300s", "to B DATA(S to D, by S-B-D)"],
            Source().Knowing("SAD", "SBD", "SCED").Originate("D")
        );

    [Theory]
    [InlineData(2, "SAED SBD SCED", "S-C-E-D, S-B-D")]
    [InlineData(2, "SAD SBED SCED", "S-C-E-D, S-A-D")]
    [InlineData(3, "SAD SBD SCED SFED", "S-F-E-D, S-C-E-D, S-B-D")]
    [InlineData(1, "SAD SBED", "S-B-E-D")]
    public void A_full_entry_loses_its_oldest_path_but_not_the_one_in_use(int room, string learnt, string kept) =>
        Assert.Equal(kept, Source($"paths-per-destination={room}").Knowing(learnt.Split(' ')).Row("cache", "D"));

    [Fact]
    public void Each_path_expires_alone_and_its_timer_is_then_free()
    {
        var node = Source().Knowing("SAD", "SBD", "SCD");

        node.Fire("route", "D", tag: 1);
        Assert.Equal("S-C-D, S-A-D", node.Row("cache", "D"));
        node.Knowing("SED").Fire("route", "D", tag: 1);
        node.Fire("route", "D", tag: 0);
        Assert.Equal("S-C-D", node.Row("cache", "D"));
        node.Fire("route", "D", tag: 2);
        Assert.Null(node.Row("cache", "D"));
    }

    [Fact]
    public void A_lost_link_takes_every_path_over_it_and_their_timers()
    {
        var node = Source().Knowing("SAD", "SBAC");

        Assert.Equal(["cancel route A", "cancel route D"], node.LoseNeighbour("A"));
        Assert.Equal(["SBA", "SB", "SBAC"], node.Cached());
    }

    [Fact]
    public void A_large_cache_loses_a_link_each_time_that_it_has_been_learnt_again()
    {
        var node = new Router(Presets.Create("dsr"), "S", "S A " + string.Join(' ', Enumerable.Range(2, 40)));
        void Learn(params string[] back) =>
            node.Receive(
                back[^1],
                node.Packet(back[0], "S") with
                {
                    Header = new SourceRoute([.. back.Select(hop => node[hop]), node.Id], back.Length),
                }
            );
        Learn([.. node.Names.All.Skip(2)]);

        for (int round = 0; round < 2; round++)
        {
            Learn("A");
            Assert.Equal(["cancel route A"], node.LoseNeighbour("A"));
            Assert.Empty(node.LoseNeighbour("A"));
        }
    }
}
