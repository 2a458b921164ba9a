using Manet.Protocols.Olsr;
using static Manet.Protocols.Tests.Olsr.OlsrDriving;

namespace Manet.Protocols.Tests.Olsr;

/// <summary>RFC 3626, section 8.3.1.</summary>
public sealed class MprSelectionTests
{
    [Fact]
    public void A_neighbour_is_not_a_two_hop_neighbour() =>
        Assert.Equal("{}", Node().With("B", "C").With("C", "B").Mprs());

    [Fact]
    public void Step_1_a_neighbour_that_always_will_is_chosen_and_kept_with_nothing_to_cover() =>
        Assert.Equal("{B}", Node("prune-mprs=on").With("B", willingness: 7).With("C", willingness: 6).Mprs());

    [Fact]
    public void A_neighbour_that_never_will_is_not_chosen() =>
        Assert.Equal("{C}", Node().With("B", "D E", willingness: 0).With("C", "D", willingness: 1).Mprs());

    [Fact]
    public void Step_3_the_only_way_to_a_node_is_chosen_before_a_more_willing_neighbour() =>
        Assert.Equal("{C}", Node().With("B", "D", willingness: 6).With("C", "D E", willingness: 1).Mprs());

    [Fact]
    public void Step_4_2_willingness_comes_before_reachability() =>
        Assert.Equal(
            "{C, D}",
            Node().With("B", "E F").With("C", "E", willingness: 4).With("D", "F", willingness: 4).Mprs()
        );

    [Fact]
    public void Step_4_2_reachability_comes_before_degree()
    {
        var node = new Router(Presets.Create("olsr"), "A", "A B C D E t u v w x y");

        // B alone reaches t. Of what is left, C reaches one node with a degree of four, and D two with a degree of two.
        Assert.Equal("{B, D}", node.With("B", "t u v w").With("C", "u v w x").With("D", "x y").With("E", "y").Mprs());
    }

    [Fact]
    public void Step_4_2_the_greater_degree_breaks_a_tie() =>
        Assert.Equal("{B, D}", Node().With("B", "E F").With("C", "G").With("D", "F G").Mprs());

    [Fact]
    public void Step_4_2_the_degree_leaves_out_neighbours_and_then_the_lowest_address_wins() =>
        Assert.Equal("{B}", Node().With("B", "E").With("C", "D E").With("D", "C").Mprs());

    [Theory]
    [InlineData("{B, C}")]
    [InlineData("{C}", "prune-mprs=on")]
    public void Step_5_removes_a_needless_mpr_if_asked(string mprs, params string[] settings) =>
        Assert.Equal(mprs, Node(settings).With("B", "E", willingness: 6).With("C", "E F").With("D", "F").Mprs());

    [Fact]
    public void Step_5_removes_the_least_willing_first()
    {
        var node = Node().With("B", "D", willingness: 1).With("C", "D", willingness: 2).With("E", "D", willingness: 1);

        Assert.Equal(node.Set("C"), MprSelection.Prune(((OlsrState)node.State).Neighbours, node.Set("B C E")));
    }

    [Fact]
    public void S8_1_1_a_new_willingness_changes_the_choice()
    {
        var node = Node().With("B", "D").With("C", "D");

        Assert.Equal("{B}", node.Mprs());
        Assert.Equal("{C}", node.With("C", "D", willingness: 6).Mprs());
    }

    [Fact]
    public void Only_a_new_mpr_is_noted()
    {
        var node = Node();

        Assert.Contains("note mpr-selected", node.HearHello("B", sym: "A C"));
        Assert.DoesNotContain("note mpr-selected", node.HearHello("B", sym: "A C D"));
    }
}
