using System.Buffers.Binary;
using System.Net;
using System.Text.RegularExpressions;

namespace Manet.Daemons;

/// <summary>
/// The addresses of a network's nodes. They come from a node's number, so its name reaches no daemon.
/// </summary>
internal sealed partial class AddressPlan
{
    public const string Interface = "w0";

    private readonly IPNetwork prefix;
    private readonly Dictionary<IPAddress, NodeId> owners = [];
    private readonly Dictionary<IPAddress, NodeId> linkOwners = [];

    /// <exception cref="InputException">The daemons disagree, or a prefix is too long for so many nodes.</exception>
    public AddressPlan(IReadOnlyList<Daemon> daemons)
    {
        prefix = daemons[0].Addresses;
        LinkPrefix = daemons[0].LinkAddresses;
        var odd = daemons.FirstOrDefault(daemon => daemon.Addresses != prefix || daemon.LinkAddresses != LinkPrefix);
        if (odd is not null)
        {
            throw new InputException($"daemons '{daemons[0].Name}' and '{odd.Name}' use different addresses");
        }

        if (prefix.Contains(LinkPrefix.BaseAddress) || LinkPrefix.Contains(prefix.BaseAddress))
        {
            throw new InputException($"the addresses {prefix} and the link addresses {LinkPrefix} overlap");
        }

        foreach (var node in Enumerable.Range(0, daemons.Count).Select(index => new NodeId(index)))
        {
            owners[AddressOf(node)] = node;
            linkOwners[LinkAddressOf(node)] = node;
        }
    }

    public IPNetwork LinkPrefix { get; }

    /// <summary>babeld takes its router id from a MAC address only if that is not locally administered.</summary>
    public static byte[] MacOf(NodeId node)
    {
        byte[] mac = [0x00, 0x00, 0x5E, 0x00, 0, 0];
        BinaryPrimitives.WriteUInt16BigEndian(mac.AsSpan(4), (ushort)(0x5301 + node.Index));
        return mac;
    }

    public IPAddress AddressOf(NodeId node) => Nth(prefix, node);

    public IPAddress LinkAddressOf(NodeId node) => Nth(LinkPrefix, node);

    public NodeId OwnerOf(IPAddress address) => owners.GetValueOrDefault(address, NodeId.None);

    public NodeId OwnerOfLink(IPAddress address) => linkOwners.GetValueOrDefault(address, NodeId.None);

    /// <summary>The node whose address is all of a prefix, or none.</summary>
    public NodeId OwnerOf(IPNetwork host) => IsHost(host) ? OwnerOf(host.BaseAddress) : NodeId.None;

    public IEnumerable<NodeId> NodesIn(IPNetwork network) =>
        IsHost(network)
            ? new[] { OwnerOf(network.BaseAddress) }.Where(node => !node.IsNone)
            : owners.Where(owner => network.Contains(owner.Key)).Select(owner => owner.Value);

    /// <exception cref="InputException">The text has a placeholder that stands for nothing.</exception>
    public string Fill(string text, NodeId node) =>
        Placeholder()
            .Replace(text, match => match.Groups[1].Value switch
                {
                    "interface" => Interface,
                    "address" => $"{AddressOf(node)}",
                    "link-address" => $"{LinkAddressOf(node)}",
                    "router-id" => $"{Nth(IPNetwork.Parse("198.18.0.0/15"), node)}",
                    "number" => $"{node.Index + 1}",
                    var name => throw InputException.Unknown(
                        "placeholder",
                        name,
                        ["interface", "address", "link-address", "router-id", "number"]
                    ),
                });

    private static bool IsHost(IPNetwork network) =>
        network.PrefixLength == (network.BaseAddress.AddressFamily == IPAddress.Any.AddressFamily ? 32 : 128);

    private static IPAddress Nth(IPNetwork network, NodeId node)
    {
        byte[] bytes = network.BaseAddress.GetAddressBytes();
        var last = bytes.AsSpan(^sizeof(uint));
        BinaryPrimitives.WriteUInt32BigEndian(last, BinaryPrimitives.ReadUInt32BigEndian(last) + (uint)node.Index + 1);
        return network.Contains(new IPAddress(bytes))
            ? new IPAddress(bytes)
            : throw new InputException($"{network} has too few addresses for {node.Index + 1} nodes");
    }

    [GeneratedRegex(@"\$\{([\w-]+)\}")]
    private static partial Regex Placeholder();
}
