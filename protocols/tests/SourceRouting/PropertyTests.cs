using Manet.Protocols.Cbrp;
using Manet.Protocols.Dsr;
using Manet.Protocols.SourceRouting;

namespace Manet.Protocols.Tests.SourceRouting;

/// <summary>What the properties make of states and messages that a test supplies.</summary>
public sealed class PropertyTests
{
    private static readonly Router Letters = SourceDriving.Node("dsr", "A");

    [Theory]
    [InlineData("ABCD", null)]
    [InlineData("DCBA", null)]
    [InlineData("ABCB", "B sent the route A -> B -> C -> B, which visits a node twice [A B C B]")]
    [InlineData("ACD", "B sent the route A -> C -> D, which uses the link A-C that never existed [A C D]")]
    [InlineData("ABD", "B sent the route A -> B -> D, which uses the link B-D that never existed [A B D]")]
    public void Source_routes_judges_each_path_of_each_message(string letters, string? fault)
    {
        var path = Letters.Path(letters);
        var good = new SourceRoute(Letters.Path("BC"));
        Message[] carriers =
        [
            Letters.Packet("A", "D") with
            {
                Header = new SourceRoute(path),
            },
            new DsrRequest(default, path, Letters["D"], HopLimit: 9),
            new DsrReply(good, path),
            new DsrReply(new(path), good.Path),
            new RouteError(new(path), default),
            new RouteError(good, default) { Repaired = path },
            new CbrpReply(Letters.Path("AD"), path, HopsLeft: 0),
        ];

        Assert.All(carriers, message => Assert.Equal(fault, new Sending(message).Fault("source-routes")));
    }

    [Fact]
    public void Source_routes_judges_caches_too() =>
        Assert.Equal(
            "A knows the route A -> C, which uses the link A-C that never existed [A C]",
            new Sending(Letters.Packet("A", "D"), SourceDriving.Node("dsr", "A").Knowing("AB", "AC").State).Fault(
                "source-routes"
            )
        );

    [Theory]
    [InlineData("ABC", "", null)]
    [InlineData("BC", "A", null)]
    [InlineData("BA", "A", "B sends DATA(A to D, by B-A) to A, which it has already passed [B A]")]
    [InlineData("ABA", "", "B sends DATA(A to D, by A-B-A) to A, which it has already passed [B A]")]
    public void No_revisit_looks_at_the_present_route_and_the_earlier_ones(string path, string passed, string? fault)
    {
        var route = new SourceRoute(Letters.Path(path), path.Length - 1) { Passed = Letters.Set(passed) };

        Assert.Equal(fault, new Sending(Letters.Packet("A", "D") with { Header = route }).Fault("no-revisit"));
    }

    [Fact]
    public void Clusters_names_each_way_of_failing()
    {
        static FrozenNetwork Chain() => new(Presets.Create("cbrp"), "A-B,B-C,C-D,A>E");

        Assert.Null(Chain().Fault("clusters"));
        Assert.Equal("the heads A and C are neighbours [A C]", Chain().Toggle("A", "C").Fault("clusters"));
        Assert.Equal("D is a member, but no neighbour of it is a head [D]", Chain().Toggle("C", "D").Fault("clusters"));
        Assert.Equal(
            "B is still undecided after convergence [B]",
            Chain().Change<CbrpState>("B", state => state with { Role = ClusterRole.Undecided }).Fault("clusters")
        );
    }

    [Fact]
    public void A_cbrp_node_knows_and_relies_on_its_neighbours_without_a_cache()
    {
        var chain = new FrozenNetwork(Presets.Create("cbrp"), "A-B,B-C");

        Assert.Equal(["B-A", "B-C"], chain.SourceRoutes(chain["B"]).Select(path => path.Describe(chain.Names)));
        Assert.Equal([chain["A"], chain["C"]], chain.Protocol.NeighboursReliedOnIn(chain.StateOf(chain["B"])));
    }

    /// <summary>
    /// A chain, one link of it one-way, in which B has sent a message and A may have a state of its own.
    /// </summary>
    private sealed class Sending(Message message, object? stateOfA = null)
        : NetworkView(Presets.Create("dsr"), Scenario.Parse("A-B,B-C,C>D"))
    {
        public override Topology Links => Scenario.Topology;

        public override IEnumerable<(NodeId From, NodeId To, Message Message)> InFlight =>
            [(Letters["B"], Letters["C"], message)];

        internal override History History => History.Start(Scenario, Reads.PastLinks);

        internal override bool WasDisturbed => false;

        public string? Fault(string property) =>
            Property.Find(Protocol, property).Check(this) is { } fault
                ? $"{fault.Description} [{string.Join(' ', fault.Nodes.Select(node => Names[node]))}]"
                : null;

        internal override object StateOf(NodeId node) =>
            node == Letters["A"] && stateOfA is not null ? stateOfA : new DsrState();
    }
}
