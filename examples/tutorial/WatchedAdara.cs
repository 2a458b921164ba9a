using Manet.Model;
using Manet.Protocols.Adara;

namespace Tutorial;

// The repaired ADARA with a property of one's own.
public sealed class WatchedAdara() : AdaraProtocol(AdaraPresets.Repaired)
{
    public override IEnumerable<Property> OwnProperties => [.. base.OwnProperties, NoStaleHop];

    private static Property NoStaleHop { get; } =
        new(
            "no-stale-hop",
            "with no loss, every next hop is a neighbour",
            Moment.AtRest,
            Reads.Links | Reads.Disturbances,
            FindStaleHop
        )
        {
            Premise = new("changed-without-loss", "a link changed and no message was lost", network =>
                network.Disturbances == Disturbances.Change
            ),
        };

    private static Violation? FindStaleHop(NetworkView network)
    {
        var stale =
            from node in network.Nodes
            from route in network.Routes(node).Hops
            where !network.Links.Reaches(node, route.Value.Next)
            select new Violation($"{network.Names[node]} routes over a missing link", [node], route.Key);
        return stale.FirstOrDefault();
    }
}
