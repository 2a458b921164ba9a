namespace Manet.Protocols.Cbrp;

internal static class CbrpProperties
{
    public static Property Clusters { get; } =
        new(
            "clusters",
            "after convergence every node is a head or a member next to one, and no two heads are neighbours",
            Moment.Converged,
            Reads.Links,
            network =>
                network
                    .Nodes.Select(node => FindViolation(network, node))
                    .FirstOrDefault(violation => violation is not null)
        )
        {
            Premise = new(
                "nodes-to-cluster",
                "two nodes were neighbours after convergence; add a two-way link",
                network =>
                    network.Nodes.Any(node =>
                        network.Links.Distances(node).Count > 1
                        || network.State<CbrpState>(node).Role != ClusterRole.Head
                    )
            ),
        };

    private static Violation? FindViolation(NetworkView network, NodeId node)
    {
        var names = network.Names;
        NodeSet heads =
        [
            .. network
                .Links.Neighbours(node)
                .Where(other => network.Links.Reaches(other, node) && RoleOf(other) == ClusterRole.Head),
        ];
        return RoleOf(node) switch
        {
            ClusterRole.Undecided => new($"{names[node]} is still undecided after convergence", [node]),
            ClusterRole.Member when heads.IsEmpty => new(
                $"{names[node]} is a member, but no neighbour of it is a head",
                [node]
            ),
            ClusterRole.Head when !heads.IsEmpty => new(
                $"the heads {names[node]} and {names[heads.First()]} are neighbours",
                [node, heads.First()]
            ),
            _ => null,
        };

        ClusterRole RoleOf(NodeId one) => network.State<CbrpState>(one).Role;
    }
}
