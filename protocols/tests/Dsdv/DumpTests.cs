using static Manet.Protocols.Tests.Dsdv.DsdvDriving;

namespace Manet.Protocols.Tests.Dsdv;

/// <summary>Full and incremental dumps.</summary>
public sealed class DumpTests
{
    [Theory]
    [InlineData("trigger-delay=1s", "set full-dump 0s ~1s", "set tick 500ms")]
    [InlineData("trigger-delay=20s", "set full-dump 0s ~15s", "set tick 500ms")]
    [InlineData("settling-weight=1", "set full-dump 0s ~1s")]
    public void A_node_announces_itself_soon_after_its_start(string setting, params string[] effects) =>
        Assert.Equal(effects, Node(setting).Started);

    [Fact]
    public void Each_periodic_dump_takes_the_next_even_number_and_lists_every_entry()
    {
        var node = Node();

        Assert.Equal(
            ["set full-dump 11.25s ~3.75s", "broadcast FULL(A seq 2 hops 0)", "cancel triggered-update"],
            node.Fire("full-dump")
        );
        node.Knowing("B", "B", 2, hops: 0).Knowing("C", "D", 4, hops: 1).LoseNeighbour("B");
        Assert.Equal(["FULL(A seq 8 hops 0, D seq 4 hops 2, B seq 3 broken)"], node.Dumps("full-dump"));
        Assert.Equal(28 + (3 * 12), node.Sent[0].Bytes);
    }

    [Fact]
    public void Changes_share_one_triggered_update()
    {
        var node = Node();
        node.Hear("B", "B", 2, hops: 0);

        Assert.Equal(["set route C 45s"], node.Hear("C", "C", 2, hops: 0));
        Assert.Equal(
            ["note update-triggered", "broadcast INCREMENTAL(A seq 0 hops 0, B seq 2 hops 1, C seq 2 hops 1)"],
            node.Fire("triggered-update")
        );
    }

    [Theory]
    [InlineData("C seq 2 hops 2, D seq 2 hops 2")]
    [InlineData("D seq 2 hops 2", "repeat-changes=off")]
    public void An_incremental_dump_carries_all_that_changed_since_the_last_full_one_unless_asked_otherwise(
        string changes,
        params string[] settings
    )
    {
        var node = Node(settings).Knowing("B", "B", 2, hops: 0);
        node.Hear("B", "C", 2, hops: 1);
        node.Fire("triggered-update");
        node.Hear("B", "D", 2, hops: 1);

        Assert.Equal([$"INCREMENTAL(A seq 2 hops 0, {changes})"], node.Dumps("triggered-update"));
    }

    [Fact]
    public void An_incremental_dump_that_needs_two_packets_becomes_a_full_one_with_no_new_number()
    {
        var node = Node("packet-routes=2").Knowing("B", "B", 2, hops: 0).Knowing("E", "E", 2, hops: 0);
        node.LoseNeighbour("B");
        Assert.Equal(["INCREMENTAL(A seq 4 hops 0, B seq 3 broken)"], node.Dumps("triggered-update"));

        node.Hear("E", "C", 2, hops: 1);
        Assert.Equal(
            ["FULL(A seq 4 hops 0, B seq 3 broken)", "FULL(C seq 2 hops 2, E seq 2 hops 1)"],
            node.Dumps("triggered-update")
        );
        Assert.Null(node.Row("to advertise", "C"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true, "trigger=number")]
    public void A_new_number_alone_waits_for_the_next_dump_unless_asked_otherwise(
        bool triggers,
        params string[] settings
    )
    {
        var node = Node(settings).Knowing("B", "D", 4, hops: 1);
        node.Hear("B", "D", 6, hops: 1);

        Assert.Equal((triggers, "yes"), (node.Timer("triggered-update") is not null, node.Row("to advertise", "D")));
    }

    [Fact]
    public void A_shorter_route_triggers_an_update()
    {
        var node = Node().Knowing("B", "D", 4, hops: 2);
        node.Hear("C", "D", 4, hops: 1);

        Assert.Equal(["INCREMENTAL(A seq 2 hops 0, D seq 4 hops 2)"], node.Dumps("triggered-update"));
    }
}
