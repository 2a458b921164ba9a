using Manet.Protocols.SourceRouting;

namespace Manet.Protocols.Tests.SourceRouting;

/// <summary>Drives a source-routed node. Nodes have one letter, so <c>"SAD"</c> is a path.</summary>
internal static class SourceDriving
{
    public static Router Node(string protocol, string self, params string[] settings) =>
        new(Presets.Create(protocol, settings), self, "A B C D E F G H S T");

    public static ValueList<NodeId> Path(this Router node, string letters) =>
        [.. letters.Select(letter => node[$"{letter}"])];

    public static Link Link(this Router node, string ends) => new(node[ends[..1]], node[ends[1..]]);

    /// <summary>A route at the hop that is addressed to <paramref name="to"/>.</summary>
    public static SourceRoute Route(this Router node, string path, char to) => new(node.Path(path), path.IndexOf(to));

    public static DataPacket Data(this Router node, string path, char to) =>
        node.Packet(path[..1], path[^1..]) with
        {
            Header = node.Route(path, to),
        };

    public static string[] ReceiveData(this Router node, string path)
    {
        char self = node.Names[node.Id][0];
        return node.Receive($"{path[path.IndexOf(self) - 1]}", node.Data(path, self)).Acts();
    }

    /// <summary>Caches paths that start at the node, by having it receive a packet over each.</summary>
    public static Router Knowing(this Router node, params string[] paths)
    {
        foreach (string path in paths)
        {
            node.ReceiveData(string.Concat(path.Reverse()));
        }

        return node;
    }

    /// <summary>The last unicast fails.</summary>
    public static string[] Fail(this Router node, string neighbour) => node.FailSend(neighbour, node.Sent[^1]).Acts();

    public static string[] Cached(this Router node) =>
        [
            .. ((SourceRoutingState)node.State).Cache.Paths.Select(path =>
                string.Concat(path.Select(hop => node.Names[hop]))
            ),
        ];

    /// <summary>The effects without those on timers.</summary>
    public static string[] Acts(this string[] effects) =>
        [.. effects.Where(effect => effect.Split(' ')[0] is not ("set" or "cancel"))];
}
