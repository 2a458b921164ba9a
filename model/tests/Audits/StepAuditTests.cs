namespace Manet.Model.Tests.Audits;

/// <summary>The proof covers only steps that follow the route rules, so engines must refuse any other.</summary>
public sealed class StepAuditTests
{
    private static void Hear(Func<NodeContext, RouteTable, NodeId, Advertisement, RouteTable> handler)
    {
        var network = new Network(new Listener(handler), Scenario.Parse("A-B,B-C", "A:C"), Property.LoopFree);
        network.Apply(new(EventKind.Request, new(0), new(2)));
        network.Apply(new(EventKind.Receive, new(1), new(0)));
        Assert.Equal(new NodeId(0), network.Routes(new(1)).NextHop(new(0)));
    }

    [Fact]
    public void Accepting_and_advertising_is_allowed() =>
        Hear(
            (node, table, from, heard) =>
            {
                table = table.Accept(from, heard);
                node.Broadcast(new Update(table.Advertise(from)!.Value));
                return table;
            }
        );

    [Fact]
    public void Crediting_an_advertisement_to_another_neighbour_is_refused() =>
        Assert.Contains(
            "node B changed its entry for A",
            Assert.Throws<InputException>(() => Hear((_, table, _, heard) => table.Accept(new(2), heard))).Message
        );

    [Fact]
    public void Passing_an_advertisement_on_with_no_hop_added_is_refused() =>
        Assert.Contains(
            "node B advertised a route to A",
            Assert
                .Throws<InputException>(() =>
                    Hear(
                        (node, table, from, heard) =>
                        {
                            node.Broadcast(new Update(heard));
                            return table.Accept(from, heard);
                        }
                    )
                )
                .Message
        );

    [Fact]
    public void Advertising_from_a_table_that_is_thrown_away_is_refused() =>
        Assert.Contains(
            "node B advertised a route to A",
            Assert
                .Throws<InputException>(() =>
                    Hear(
                        (node, table, from, heard) =>
                        {
                            node.Broadcast(new Update(table.Accept(from, heard).Advertise(from)!.Value));
                            return table;
                        }
                    )
                )
                .Message
        );

    [Fact]
    public void An_entry_that_lasts_for_part_of_a_step_may_be_advertised() =>
        Hear(
            (node, table, from, heard) =>
            {
                table = table.Accept(from, heard);
                node.Broadcast(new Update(table.Advertise(from)!.Value));
                var kept = table.Invalidate(from);
                var step = new TableStep(
                    new(node.Id, new()),
                    kept,
                    Input.Receive(from, new Update(heard)),
                    node.Effects
                );
                Assert.True(step.Follows(new(), from, start: null));
                return table;
            }
        );

    [Fact]
    public void A_table_with_another_reading_is_refused() =>
        Assert.Contains(
            "the protocol's reading",
            Assert
                .Throws<InputException>(() =>
                    Hear((node, _, _, _) => new(node.Id, new() { Hello = InstallRule.Overwrite }))
                )
                .Message
        );

    private sealed record Update(Advertisement Route) : Message
    {
        public override string Kind => "UPDATE";

        public override int Bytes => 1;

        public override IEnumerable<Advertisement> Advertisements => [Route];
    }

    private sealed class Listener(Func<NodeContext, RouteTable, NodeId, Advertisement, RouteTable> handler)
        : Protocol<RouteTable>
    {
        public override RouteReading Reading { get; } = new();

        protected override RouteTable Start(NodeContext node) => new(node.Id, Reading);

        protected override RouteTable OnRouteWanted(NodeContext node, RouteTable state, NodeId destination)
        {
            node.Broadcast(new Update(state.AdvertiseSelf()));
            return state;
        }

        protected override RouteTable OnMessage(NodeContext node, RouteTable state, NodeId from, Message message) =>
            handler(node, state, from, ((Update)message).Route);

        protected override RouteTable OnPacket(NodeContext node, RouteTable state, NodeId from, DataPacket packet) =>
            state;

        protected override RouteTable OnNeighbourLost(NodeContext node, RouteTable state, NodeId neighbour) => state;

        protected override Forwarding Routes(RouteTable state) => state;
    }
}
