using FsCheck.Fluent;
using Manet.Protocols;

namespace Manet.Properties.Tests;

public class GeneratorTests
{
    private static readonly FuzzCase[] Cases = Generate(
        Property.LoopFree,
        new()
        {
            Runs = 150,
            MaxNodes = 12,
            Reboots = 1,
            OneWayLinks = 2,
        }
    );

    [Fact]
    public void The_shapes_are_what_their_names_say()
    {
        Assert.Equal("A-B,B-C,C-D", Topologies.Line(4).ToTopology().ToString());
        Assert.Equal("A-B,A-D,B-C,C-D", Topologies.Ring(4).ToTopology().ToString());
        Assert.Equal("A-B,A-D,B-C,B-E,D-E", Topologies.Grid(5, width: 3).ToTopology().ToString());
        Assert.All(Topologies.Tree(9).Sample(20, new FsCheck.Rnd(1), 9), tree =>
            Assert.Equal((8, 9), (tree.Links.Count, Reached(tree)))
        );
        Assert.All(Topologies.Partitioned(9).Sample(20, new FsCheck.Rnd(1), 9), parts =>
            Assert.InRange(Reached(parts), 1, 8)
        );
    }

    [Fact]
    public void The_cases_have_everything_that_a_network_can_suffer()
    {
        Assert.Equal((3, 12), (Cases.Min(one => one.Graph.Nodes), Cases.Max(one => one.Graph.Nodes)));
        Assert.Contains(Cases, one => one.Graph.Links.Count > 2 * one.Graph.Nodes);
        Assert.Contains(Cases, one => Reached(one.Graph) < one.Graph.Nodes);
        Assert.Contains(Cases, one => one.Changes.Count > 10);
        Assert.Contains(Cases, one => one.Changes.IsEmpty && one.Loss == 0);
        Assert.Contains(Cases, one => one.Loss > 0 && !one.Flows.IsEmpty && !one.Reboots.IsEmpty);
        Assert.Contains(Cases, one => one.Reboots.Any(reboot => one.Changes.Any(change => change.At == reboot.At)));
        Assert.Contains(Cases, one => one.NoticeDelay is not null && !one.Changes.IsEmpty);
        Assert.Equal(2, Cases.Max(one => one.Graph.ToTopology().Links.Count(link => !link.TwoWay)));
    }

    [Fact]
    public void Discovery_gets_only_calm_networks() =>
        Assert.All(GenerateAndLearn(Property.Discovery, new() { Runs = 40, Reboots = 1 }), one =>
            Assert.True(one.Changes.IsEmpty && one.Loss == 0 && one.Reboots.IsEmpty && one.Graph.OneWayLinks.IsEmpty)
        );

    [Fact]
    public void A_still_network_suffers_only_reboots()
    {
        var cases = GenerateAndLearn(
            Property.Recovery,
            new()
            {
                Runs = 40,
                Reboots = 1,
                IsStill = true,
            }
        );
        Assert.All(cases, one => Assert.True(one.Changes.IsEmpty && one.Loss == 0));
        Assert.Contains(cases, one => !one.Reboots.IsEmpty);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Every_second_run_goes_on_from_an_earlier_one_within_the_limits(int reboots)
    {
        var cases = GenerateAndLearn(
            Property.LoopFree,
            new()
            {
                Runs = 100,
                MaxNodes = 5,
                Reboots = reboots,
            }
        );
        Assert.Equal(reboots, cases.Max(one => one.Reboots.Count));
        Assert.All(cases.Index(), run =>
            Assert.Equal(run.Index % 2 == 1, cases[..run.Index].Any(earlier => earlier.Seed == run.Item.Seed))
        );
    }

    [Fact]
    public void Every_shrunk_case_is_valid_and_smaller()
    {
        foreach (var larger in Cases.Take(15))
        {
            foreach (var smaller in CaseShrinker.Smaller(larger))
            {
                // The simulator refuses a scenario that is not valid.
                var instant = smaller.ToScenario(Duration.Zero) with { Duration = new(1) };
                Sim.Simulator.Run(Protocols.Presets.Create("aodv"), instant);
                Assert.True(Size(smaller) < Size(larger), $"{larger} shrinks to {smaller}");
            }
        }

        static double Size(FuzzCase one) =>
            one.Graph.Nodes
            + one.Graph.Links.Count
            + one.Graph.OneWayLinks.Count
            + (one.NoticeDelay is null ? 0 : 1)
            + one.Requests.Count
            + one.Flows.Count
            + one.Changes.Count
            + one.Reboots.Count
            + one.Loss
            + one.MostDelay.TotalSeconds;
    }

    [Fact]
    public void Merging_a_node_into_its_neighbour_shortens_a_line() =>
        Assert.Equal(Topologies.Line(3), Topologies.Line(4).Without(new Removal(Node: 1, MergedInto: 2)));

    private static int Reached(Graph graph) => graph.ToTopology().Distances(new NodeId(0)).Count;

    private static FuzzCase[] GenerateAndLearn(Property property, FuzzOptions options)
    {
        var protocol = Presets.Create("aodv");
        var generator = new CaseGenerator(protocol, property, options);
        var cases = new FuzzCase[options.Runs];
        for (int run = 0; run < cases.Length; run++)
        {
            cases[run] = generator.For(run);
            generator.Learn(Trial.Of(protocol, property, cases[run], options).Reached);
        }

        return cases;
    }

    private static FuzzCase[] Generate(Property property, FuzzOptions options) =>
        [
            .. Enumerable
                .Range(0, options.Runs)
                .Select(new CaseGenerator(Presets.Create("adara"), property, options).For),
        ];
}
