using Manet.Protocols.Cbrp;
using Manet.Protocols.Dsr;
using Manet.Protocols.SourceRouting;

namespace Manet.Protocols.Tests.SourceRouting;

/// <summary>RFC 4728, section 6: 20 bytes of IP, 4 of options header, then the options.</summary>
public sealed class SizeTests
{
    private readonly Router node = SourceDriving.Node("dsr", "S");

    [Theory]
    [InlineData("SD", 0, 0)]
    [InlineData("SABD", 0, 16)]
    [InlineData("AD", 1, 12)]
    public void A_data_header_lists_the_nodes_between_the_ends_and_a_salvaging_node(
        string path,
        int salvages,
        int bytes
    ) => Assert.Equal(("ROUTE", bytes), Size(new SourceRoute(node.Path(path)) { Salvages = salvages }));

    [Fact]
    public void Dsr_messages_grow_by_four_bytes_an_address()
    {
        var request = new DsrRequest(default, node.Path("SAB"), node["D"], 63);
        var error = new RouteError(node.Route("BAS", 'A'), node.Link("BD"));

        Assert.Equal(("RREQ", 40), Size(request));
        Assert.Equal(("RREQ", 56), Size(request with { Broken = node.Link("BD") }));
        Assert.Equal(("RREP", 47), Size(new DsrReply(node.Route("BAS", 'A'), node.Path("SABD"))));
        Assert.Equal(("RERR", 48), Size(error));
        Assert.Equal(("RERR", 68), Size(error with { Repaired = node.Path("SABCD") }));
    }

    [Fact]
    public void Cbrp_messages_carry_their_tables()
    {
        var request = new CbrpRequest(default, node.Path("SAB"), node["D"])
        {
            Legs = [new(node["E"], node["C"], 2)],
            Covered = node.Set("E F"),
        };

        Assert.Equal(
            ("HELLO", 54),
            Size(
                new CbrpHello(ClusterRole.Member, node.Set("A B C D E"), node.Set("A"), node.Set("A"), node.Set("F G"))
            )
        );
        Assert.Equal(("RREQ", 52), Size(request));
        Assert.Equal(("RREP", 48), Size(new CbrpReply(node.Path("SA"), node.Path("BCD"), 1)));
    }

    private static (string, int) Size(Message message) => (message.Kind, message.Bytes);
}
