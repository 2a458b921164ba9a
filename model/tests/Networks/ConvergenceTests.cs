namespace Manet.Model.Tests.Networks;

public class ConvergenceTests
{
    [Theory]
    [InlineData(1, false)]
    [InlineData(20, true)]
    public void A_route_lives_as_long_as_its_message_says(int lifetime, bool outlivesConverging)
    {
        var scenario = Scenario.Parse("A-B") with { Start = StartState.Converged };
        var network = new Network(new Lender(Duration.Seconds(lifetime)), scenario, Property.LoopFree);

        Assert.Equal(outlivesConverging, network.HasRoute(new(1), new(0)));
    }

    private sealed record Loan : Message
    {
        public override string Kind => "LOAN";

        public override int Bytes => 1;
    }

    /// <summary>A gives B a route with what is left of a timer. Without that time, B would keep it for 5 s.</summary>
    private sealed class Lender(Duration lifetime) : Protocol<NextHops>
    {
        private static readonly TimerKind Send = new("send", TimerRole.Timeout);
        private static readonly TimerKind Route = new("route", TimerRole.Expiry);

        public override Duration ConvergenceTime(int nodes) =>
            Duration.Seconds(lifetime > Duration.Seconds(5) ? 10 : 3);

        protected override NextHops Start(NodeContext node)
        {
            if (node.Id.Index == 0)
            {
                node.SetTimer(Send.Only, Duration.Zero);
                node.SetTimer(Route.Only, lifetime);
            }

            return NextHops.Empty;
        }

        protected override NextHops OnTimer(NodeContext node, NextHops state, TimerId timer)
        {
            if (timer.Kind == Send)
            {
                node.Unicast(new(1), new Loan(), carrying: Route.Only);
            }

            return NextHops.Empty;
        }

        protected override NextHops OnMessage(NodeContext node, NextHops state, NodeId from, Message message)
        {
            node.InheritTimer(Route.Only, otherwise: Duration.Seconds(5));
            return new(default(NodeMap<Hop>).Set(from, new(from, 1)));
        }

        protected override NextHops OnPacket(NodeContext node, NextHops state, NodeId from, DataPacket packet) => state;

        protected override NextHops OnNeighbourLost(NodeContext node, NextHops state, NodeId neighbour) =>
            NextHops.Empty;

        protected override Forwarding Routes(NextHops state) => state;
    }
}
