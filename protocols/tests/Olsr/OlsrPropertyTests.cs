using Manet.Protocols.Olsr;

namespace Manet.Protocols.Tests.Olsr;

/// <summary>OLSR's own properties accept converged networks, and name each kind of fault.</summary>
public sealed class OlsrPropertyTests
{
    private static FrozenNetwork Converged(string links, params string[] settings) =>
        new(Presets.Create("olsr", settings), links);

    private static FrozenNetwork Reroute(
        FrozenNetwork network,
        string node,
        string destination,
        string next,
        int distance
    ) => network.Change<OlsrState>(node, state =>
        {
            PackedHop[] routes = [.. network.Nodes.Select(other => state.Routes[other])];
            routes[network[destination].Index] = new(network[next], distance);
            return state with { Routes = new(routes) };
        });

    [Theory]
    [InlineData("A-B,B-C,C-D,D-E,E-A,Z")]
    [InlineData("A-B,B-C,C-D,A>D")]
    [InlineData("A-B,B-C,C-D,D-E,E-A", "willingness=6", "willingness-step=2")]
    public void A_converged_network_has_them_all(string links, params string[] settings)
    {
        var network = Converged(links, settings);

        Assert.All(["mpr-cover", "converged-mprs", "shortest-routes", "latest-tc"], property =>
            Assert.Null(network.Fault(property))
        );
    }

    [Fact]
    public void Other_links_than_the_latest_TCs_are_a_fault_once_it_has_been_seen_unless_it_is_empty()
    {
        var network = Converged("A-B,B-C");
        Retell(tc => tc with { Number = new(999), Links = new(default, [network["A"]]) });
        Assert.Null(network.Fault("latest-tc"));

        network.Change<OlsrState>("A", state =>
            state with
            {
                Duplicates = state.Duplicates.With(network["B"], new(999)),
            }
        );
        Assert.Matches(
            @"^A has seen TC\(B#999, ansn \d+, {A}\), but holds {A, C} \[A B\]$",
            network.Fault("latest-tc")
        );

        Retell(tc => tc with { Links = new(default, []) });
        Assert.Null(network.Fault("latest-tc"));

        void Retell(Func<OlsrTc, OlsrTc> change) =>
            network.Change<OlsrState>("B", state => state with { LastTc = change(state.LastTc) });
    }

    [Theory]
    [InlineData("mpr-cover")]
    [InlineData("converged-mprs")]
    public void An_uncovered_two_hop_neighbour_is_a_fault(string property)
    {
        var network = Converged("A-B,B-C,C-D,D-E");
        network.Change<OlsrState>("C", state => state with { Mprs = [network["B"]] });

        Assert.Equal("C's MPRs {B} do not cover its two-hop neighbours {E} [C E]", network.Fault(property));
    }

    [Fact]
    public void Only_the_converged_property_holds_mprs_to_the_real_links()
    {
        var network = Converged("A-B,B-C").Toggle("A", "B");

        Assert.Null(network.Fault("mpr-cover"));
        Assert.Equal("A's MPRs {B} are not its symmetric neighbours [A B]", network.Fault("converged-mprs"));
    }

    [Theory]
    [InlineData("A-B,B-C", "A", "after convergence B's route to A remains, though there is no path [B]", "A", "B")]
    [InlineData("A-B,C", "A", "after convergence C's route to A is missing, though the distance is 2 [C]", "B", "C")]
    [InlineData(
        "A-B,B-C",
        "A",
        "after convergence C's route to A goes via B, which is not on a shortest path [C]",
        "A",
        "C"
    )]
    [InlineData(
        "A-B,B-C,C-D,D-A",
        "A",
        "after convergence C's route to A goes via B, which is not on a shortest path [C]",
        "B",
        "C"
    )]
    public void A_route_that_does_not_fit_the_links_is_a_fault(
        string links,
        string destination,
        string fault,
        string one,
        string another
    )
    {
        var network = Converged(links).Toggle(one, another);

        Assert.Equal(fault, network.Fault("shortest-routes"));
        Assert.Equal(network[destination], OlsrProperties.ShortestRoutes.Check(network)!.Destination);
    }

    [Fact]
    public void A_wrong_length_is_a_fault() =>
        Assert.Equal(
            "after convergence A's route to C has length 3, though the distance is 2 [A]",
            Reroute(Converged("A-B,B-C"), "A", "C", "B", 3).Fault("shortest-routes")
        );

    [Fact]
    public void A_route_through_a_node_that_never_relays_is_a_fault() =>
        Assert.Equal(
            "after convergence A's route to C goes via B, which is not on a shortest path [A]",
            Reroute(Converged("A-B,B-C,C-D,D-A", "willingness=7", "willingness-step=1"), "A", "C", "B", 2)
                .Fault("shortest-routes")
        );

    [Theory]
    [InlineData(18 + 8 + 30 + 5 + 4)]
    [InlineData(18 + 8 + 15 + 5 + 4, "duplicate-hold=10s")]
    public void Convergence_allows_for_every_hold_time(int seconds, params string[] settings) =>
        Assert.Equal(Duration.Seconds(seconds), Presets.Create("olsr", settings).ConvergenceTime(nodes: 4));
}
