using Manet.Protocols.Cbrp;
using Manet.Protocols.Tests.SourceRouting;

namespace Manet.Protocols.Tests.Cbrp;

/// <summary>CBRP's messages, as a node receives them. Addresses rise in alphabetical order.</summary>
internal static class CbrpDriving
{
    public static Router Node(string self, params string[] settings) => SourceDriving.Node("cbrp", self, settings);

    public static Router Head(string self)
    {
        var node = Node(self, "election-hellos=0");
        node.Fire("hello");
        return node;
    }

    /// <summary>
    /// A hello from a neighbour that has these other links, of which some are heads, and these heads two hops away.
    /// </summary>
    public static string[] HearHello(
        this Router node,
        string from,
        ClusterRole role,
        string links = "",
        string heads = "",
        string adjacent = "",
        bool hearsNode = true
    )
    {
        NodeSet all = [.. node.Path(links + heads + (hearsNode ? node.Names[node.Id] : ""))];
        return node.Receive(from, new CbrpHello(role, all, all, [.. node.Path(heads)], [.. node.Path(adjacent)]))
            .Acts();
    }

    public static Router WithMember(
        this Router node,
        string member,
        string links = "",
        string heads = "",
        string adjacent = ""
    )
    {
        node.HearHello(member, ClusterRole.Member, links, heads, adjacent);
        return node;
    }

    public static Router WithHead(this Router node, string head, string links = "")
    {
        node.HearHello(head, ClusterRole.Head, links);
        return node;
    }

    /// <summary>A request for T. Each leg is a goal, a gateway and a distance, such as <c>"EC2"</c>.</summary>
    public static string[] HearRequest(
        this Router node,
        string from,
        string record,
        string covered = "",
        params string[] legs
    ) =>
        node.Receive(
                from,
                new CbrpRequest(new(1), node.Path(record), node["T"])
                {
                    Legs = [.. legs.Select(leg => new Leg(node[leg[..1]], node[leg[1..2]], leg[2] - '0'))],
                    Covered = [.. node.Path(covered)],
                }
            )
            .Acts();

    public static string[] HearReply(this Router node, string found, string record, int hopsLeft = 0) =>
        node.Receive(found[..1], new CbrpReply(node.Path(record), node.Path(found), hopsLeft)).Acts();
}
