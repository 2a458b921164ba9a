using Manet.Protocols.Olsr;
using static Manet.Protocols.Tests.Olsr.OlsrDriving;

namespace Manet.Protocols.Tests.Olsr;

/// <summary>RFC 3626, sections 10 and 11.3.</summary>
public sealed class RouteCalculationTests
{
    private static string[] Routes(Router node) =>
        [
            .. node
                .Rows.Where(row => row.StartsWith("route ", StringComparison.Ordinal))
                .Select(row => row["route ".Length..]),
        ];

    [Fact]
    public void Routes_grow_from_neighbours_through_two_hop_tuples_into_the_topology_set()
    {
        var node = Node().With("B", "C");
        node.HearTc("B", "D", "A C E");
        node.HearTc("B", "G", "H");
        node.HearTc("B", "C", "B D");

        Assert.Equal(["B: via B, 1 hop", "C: via B, 2 hops", "D: via B, 3 hops", "E: via B, 4 hops"], Routes(node));
    }

    [Fact]
    public void The_tc_of_a_neighbour_gives_no_route_that_its_hello_does_not()
    {
        var node = Node().With("B");
        node.HearTc("B", "B", "C");

        Assert.Equal(["B: via B, 1 hop"], Routes(node));
    }

    [Fact]
    public void A_route_follows_a_change_of_length_or_of_next_hop()
    {
        var node = Node().With("B", "D").With("C");
        node.HearTc("B", "D", "E");

        Assert.Equal("via B, 2 hops", node.With("B", "D E").Row("route", "E"));
        Assert.Equal("via C, 2 hops", node.With("C", "E").With("B", "D").Row("route", "E"));
        Assert.Equal("via B, 3 hops", node.With("C").Row("route", "E"));
    }

    [Fact]
    public void No_route_goes_through_a_neighbour_that_never_relays() =>
        Assert.Equal(["B: via B, 1 hop"], Routes(Node().With("B", "C", willingness: 0)));

    [Fact]
    public void Ties_go_to_the_most_willing_then_to_a_selector_then_to_the_lowest_address()
    {
        var node = Node().With("C", "H").With("B", "H");

        Assert.Equal("via B, 2 hops", node.Row("route", "H"));
        Assert.Equal("via C, 2 hops", node.ChosenBy("C", "H").Row("route", "H"));
        Assert.Equal("via D, 2 hops", node.With("D", "H", willingness: 4).Row("route", "H"));
    }

    [Fact]
    public void News_that_changes_no_route_leaves_the_very_same_table()
    {
        var node = Node().With("B", "C");
        var before = ((OlsrState)node.State).Routes;
        node.HearTc("B", "C", "B");

        Assert.Same(before, ((OlsrState)node.State).Routes);
    }

    [Fact]
    public void A_search_that_is_skipped_would_have_changed_nothing()
    {
        var node = Node();
        var random = new Random(1);
        string Some() => string.Join(' ', node.Names.All.Where(_ => random.Next(4) == 0));
        OlsrTc SomeTc(int number) => node.Tc(node.Names.All[random.Next(1, 8)], Some(), number, ansn: number);
        for (int step = 1; step <= 3000; step++)
        {
            string neighbour = node.Names.All[random.Next(1, 4)];
            _ = random.Next(10) switch
            {
                0 => node.LoseNeighbour(neighbour),
                1 => node.HearHello(neighbour, sym: Some(), mpr: "A", willingness: 3 * random.Next(3)),
                < 5 => node.HearHello(neighbour, sym: "A " + Some()),
                _ => node.Receive(neighbour, new OlsrPacket(null, [SomeTc(2 * step), SomeTc((2 * step) + 1)])),
            };

            var state = (OlsrState)node.State;
            Assert.Equal(RouteCalculation.Run(node.Id, state with { Routes = HopArray.Empty }).Routes, state.Routes);
        }
    }

    [Theory]
    [InlineData("E", "E", false)]
    [InlineData("E", "", true)]
    [InlineData("B F", "", false)]
    [InlineData("", "A B", false)]
    [InlineData("", "F", false)]
    [InlineData("", "E", false)]
    [InlineData("", "G", true)]
    public void Only_a_link_that_carried_a_route_or_gives_a_better_one_needs_a_search(
        string before,
        string after,
        bool isAffected
    )
    {
        var node = Node().With("B", "F").With("C", "E F");

        Assert.Equal(
            isAffected,
            RouteCalculation.IsAffected(node.Id, (OlsrState)node.State, node["C"], node.Set(before), node.Set(after))
        );
    }

    [Theory]
    [InlineData(63)]
    [InlineData(64)]
    [InlineData(128)]
    [InlineData(999)]
    public void Routes_to_high_addresses_come_and_go(int address)
    {
        var node = new Router(Presets.Create("olsr"), "A", "A B " + string.Join(' ', Enumerable.Range(2, 998)));

        Assert.Equal("via B, 2 hops", node.With("B", $"{address}").Row("route", $"{address}"));
        Assert.Null(node.With("B").Row("route", $"{address}"));
    }

    [Theory]
    [InlineData(16, 10)]
    [InlineData(17, 10)]
    [InlineData(300, 10)]
    [InlineData(3, 65_534)]
    public void A_tc_gives_routes_to_any_number_of_nodes_at_any_addresses(int count, int lowest)
    {
        var state = (OlsrState)Node().With("B", "C").State;
        NodeSet advertised = [.. Enumerable.Range(lowest, count).Select(index => new NodeId(index))];
        state = state with { Topology = state.Topology.Set(new(2), new(default, advertised)) };

        Assert.Equal(
            advertised.Select(node => KeyValuePair.Create(node, new Hop(new(1), 3))),
            RouteCalculation.Run(new(0), state).Routes.Hops.Skip(2)
        );
    }

    [Theory]
    [InlineData("A", "deliver DATA(H to A)")]
    [InlineData("C", "to B DATA(H to C)")]
    [InlineData("D", "drop DATA(H to D) no-route")]
    public void S11_3_a_packet_follows_the_table_and_never_waits(string destination, string effect)
    {
        var node = Node().With("B", "C");

        Assert.Equal([effect], node.Receive("H", node.Packet("H", destination)));
    }
}
