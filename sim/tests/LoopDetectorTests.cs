namespace Manet.Sim.Tests;

/// <summary>The detector's short cuts, against a plain search after every step.</summary>
public sealed class LoopDetectorTests
{
    private const int Nodes = 12;
    private const int Destinations = 3;

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_loop_is_open_just_while_the_next_hops_have_a_cycle(int nextHops)
    {
        var scenario = Line.Of([.. Enumerable.Range(0, Nodes).Select(index => 100.0 * index)]);
        var result = Simulator.Run(new Restless(nextHops), scenario, new(), new PlainSearch());

        Assert.InRange(result.Loops.Count, 10, 1000);
    }

    [Theory]
    [InlineData(3, 0)]
    [InlineData(1100, 0)]
    [InlineData(1100, 40)]
    public void The_detector_agrees_with_a_plain_walk_whatever_share_of_the_nodes_has_routes(int nodes, int bystanders)
    {
        var scenario = Line.Of([.. Enumerable.Range(0, nodes).Select(node => node * 300.0)]);
        var detector = new Simulation(new FixedRoutes(), scenario, new()).Loops;
        var random = new SplitMix64(nodes, Purpose.Protocol);
        int active = Math.Min(nodes, 8);
        int[] next = [.. Enumerable.Repeat(-1, active)];
        for (int node = 1; node <= bystanders; node++)
        {
            detector.Update(new(nodes - node), Towards(active));
        }

        for (int step = 0; step < 2000; step++)
        {
            int node = (int)random.Below(active);
            next[node] = (int)random.Below(active + 1) - 1;
            detector.Update(new(node), next[node] < 0 ? NextHops.Empty : Towards(next[node]));
            var members = detector.Found.Where(loop => loop.Ended is null).SelectMany(loop => loop.Members);
            Assert.Equal(Enumerable.Range(1, active - 1).Where(ComesBack), members.Select(id => id.Index).Order());
        }

        Assert.NotEmpty(detector.Found);

        static NextHops Towards(int next) => new(default(NodeMap<Hop>).Set(new(0), new Hop(new(next), 2)));

        bool ComesBack(int node)
        {
            int at = next[node];
            for (int hops = 0; hops < active && at > 0 && at != node; hops++)
            {
                at = next[at];
            }

            return at == node;
        }
    }

    private sealed class PlainSearch : Observer
    {
        private Simulation? simulation;

        public override void Starting(Simulation simulation) => this.simulation = simulation;

        public override void Handled(NodeId node, in Input input, IReadOnlyList<Effect> effects, int withheld)
        {
            for (int index = 0; index < Destinations && input.Kind == InputKind.Timer; index++)
            {
                var destination = new NodeId(index);
                Assert.Equal(
                    Enumerable
                        .Range(0, Nodes)
                        .Any(start =>
                            Loops.ShortestCycle(new(start), destination, at =>
                                ((NextHops)simulation!.StateOf(at)).AllNextHops(destination)
                            )
                                is not null
                        ),
                    simulation!.Loops.Found.Any(loop => loop.Destination == destination && loop.Ended is null)
                );
            }
        }
    }

    /// <summary>Ten times a second a node draws new next hops: lower addresses, but now and then any.</summary>
    private sealed class Restless(int nextHops) : FixedRoutes
    {
        private static readonly TimerKind Draw = new("draw", TimerRole.Periodic);

        protected override NextHops Start(NodeContext node)
        {
            node.SetTimer(Draw.For(node.Id, tag: node.Id.Index), Duration.Zero, jitter: Duration.Seconds(0.1));
            return NextHops.Empty;
        }

        protected override NextHops OnTimer(NodeContext node, NextHops state, TimerId timer)
        {
            node.SetTimer(Draw.For(node.Id, timer.Tag + Nodes), Duration.Seconds(0.1));
            var random = new Random(timer.Tag);
            NodeMap<Hop> routes = default;
            NodeMap<NodeSet> others = default;
            for (int index = 0; index < Math.Min(Destinations, node.Id.Index); index++)
            {
                int above = random.Next(20) == 0 ? Nodes : node.Id.Index;
                NodeId[] hops = [.. Enumerable.Range(0, nextHops).Select(_ => new NodeId(random.Next(above)))];
                routes = routes.Set(new(index), new Hop(hops[0], 1));
                others = others.Set(new(index), [.. hops]);
            }

            return new(routes, others);
        }
    }
}
