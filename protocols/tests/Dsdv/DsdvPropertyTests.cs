using Manet.Protocols.Dsdv;

namespace Manet.Protocols.Tests.Dsdv;

/// <summary>DSDV's own properties accept converged networks, and name each kind of fault.</summary>
public sealed class DsdvPropertyTests
{
    private static FrozenNetwork Converged(string links) => new(Presets.Create("dsdv"), links);

    private static FrozenNetwork Edit(FrozenNetwork network, string node, Func<RouteTable, RouteTable> edit) =>
        network.Change<DsdvState>(node, state => state with { Routes = edit(state.Routes) });

    private static FrozenNetwork Tell(
        FrozenNetwork network,
        string node,
        string from,
        string destination,
        uint number
    ) =>
        Edit(network, node, routes =>
            routes.Accept(network[from], new Advertisement(network[destination], new(new SeqNo(number), 1)))
        );

    [Fact]
    public void A_converged_network_has_both()
    {
        var network = Converged("A-B,B-C,C-D,D-A,Z");

        Assert.All(["number-parity", "converged-routes"], property => Assert.Null(network.Fault(property)));
    }

    [Fact]
    public void An_odd_own_number_is_a_fault() =>
        Assert.Equal(
            "B's own number is 101 [B]",
            Edit(Converged("A-B"), "B", routes => routes.RaiseOwnNumber(new(101))).Fault("number-parity")
        );

    [Fact]
    public void A_valid_route_with_an_odd_number_is_a_fault() =>
        Assert.Equal(
            "A's valid route to B has number 101 [A]",
            Tell(Converged("A-B"), "A", "B", "B", 101).Fault("number-parity")
        );

    [Theory]
    [InlineData(100, "A's broken route to B has number 100 [A]")]
    [InlineData(101, null)]
    public void A_broken_route_needs_an_odd_number(uint number, string? fault)
    {
        var network = Converged("A-B");

        Assert.Equal(
            fault,
            Edit(network, "A", routes => routes.HearError(network["B"], new(number))).Fault("number-parity")
        );
    }

    [Theory]
    [InlineData("A-B,C", "B", "C", "after convergence C has no working route to A [C]")]
    [InlineData("A-B,B-C,C-A", "A", "B", "after convergence B has no working route to A [B]")]
    [InlineData("A-B", "A", "B", "after convergence B keeps a route to A, though there is no two-way path [B]")]
    public void A_route_that_does_not_fit_the_links_is_a_fault(
        string links,
        string one,
        string another,
        string fault
    ) => Assert.Equal(fault, Converged(links).Toggle(one, another).Fault("converged-routes"));

    [Fact]
    public void A_loop_is_no_working_route() =>
        Assert.Equal(
            "after convergence B has no working route to A [B]",
            Tell(Converged("A-B,B-C"), "B", "C", "A", 100).Fault("converged-routes")
        );

    [Fact]
    public void Convergence_allows_for_expiry_and_then_a_dump_at_each_hop() =>
        Assert.Equal(Duration.Seconds(45 + (15 * 5)), Presets.Create("dsdv").ConvergenceTime(nodes: 4));
}
