using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using System.Text;

namespace Manet.Daemons;

/// <summary>A route that a daemon has put in the main table.</summary>
/// <param name="Prefix">What it leads to.</param>
/// <param name="Priority">Of two routes to one prefix, the lower is used.</param>
/// <param name="Gateways">Its next hops, with null for the destination itself. None if it rejects packets.</param>
internal sealed record KernelRoute(IPNetwork Prefix, uint Priority, IReadOnlyList<IPAddress?> Gateways);

/// <summary>A node's network stack: one tap, which is its radio, and its routes.</summary>
internal sealed class Kernel : IDisposable
{
    /// <summary>
    /// A line of the shell that keeps the kernel's own timers out of a run. It also stops the kernel from choosing an
    /// address, and from filtering by reverse path.
    /// </summary>
    public const string Settings =
        "cd /proc/sys/net/ipv6/conf && echo 0 >../auto_flowlabels && echo 1 >all/forwarding "
        + "&& cd default && echo 1 >addr_gen_mode "
        + "&& echo 0 >accept_dad && echo 0 >accept_ra && echo 0 >router_solicitations "
        + "&& cd /proc/sys/net/ipv4/conf && echo 0 >all/rp_filter && echo 0 >default/rp_filter";

    private const int Loopback = 1;
    private const byte MainTable = 254;
    private const int RouteHeaderBytes = 12;

    private readonly SafeHandle tap;
    private readonly Netlink netlink;
    private readonly SafeHandle changes;
    private readonly byte[] buffer = new byte[1 << 16];

    /// <param name="files">A file of /dev/net/tun and two netlink sockets, all opened inside the node.</param>
    public Kernel(SafeHandle[] files)
    {
        tap = files[0];
        netlink = new Netlink(files[1]);
        changes = files[2];
    }

    public SafeHandle Tap => tap;

    public SafeHandle Changes => changes;

    public void Configure(AddressPlan plan, NodeId node, Patience patience)
    {
        const uint SetInterface = 0x400454CA;
        const uint GetIndex = 0x8933;
        const ushort TapWithoutInfo = 0x1002;
        const int Up = 1;
        const int NoArp = 0x80;
        const int RouteGroups = 0x440;
        const byte NetlinkFamily = 16;
        byte[] request = new byte[40];
        Encoding.ASCII.GetBytes(AddressPlan.Interface, request);
        BitConverter.TryWriteBytes(request.AsSpan(16), TapWithoutInfo);
        Libc.Control(tap, SetInterface, request, "make a node's tap");
        Libc.Control(netlink.Socket, GetIndex, request, "find a node's tap");
        int radio = BitConverter.ToInt32(request, 16);

        // With no neighbour discovery, the radio finds a unicast's addressee by its IP address.
        SetLink(Loopback, Up, []);
        SetLink(radio, Up | NoArp, Netlink.Attribute(1, AddressPlan.MacOf(node)));
        var own = plan.AddressOf(node);
        AddAddress(Loopback, own, own.GetAddressBytes().Length * 8);
        AddAddress(radio, plan.LinkAddressOf(node), plan.LinkPrefix.PrefixLength);

        // An IPv6 address comes into use a moment after it is added.
        long start = Stopwatch.GetTimestamp();
        while (!IsLocal(own) || !IsLocal(plan.LinkAddressOf(node)))
        {
            patience.RequireTimeLeft(start);
            Thread.Sleep(1);
        }

        // This request waits for the lock under which the kernel finishes that work.
        SetLink(Loopback, Up, []);
        Libc.Bind(changes, [NetlinkFamily, .. new byte[7], .. Netlink.Int32(RouteGroups)], "watch a node's routes");
    }

    public void Deliver(ReadOnlySpan<byte> frame) => Libc.Require(Libc.Write(tap, frame), "write to a node's tap");

    /// <summary>The next frame that the node has sent, or null.</summary>
    public byte[]? TakeFrame() => Libc.Read(tap, buffer) is > 0 and var count ? buffer[..count] : null;

    /// <summary>Whether any route has changed since this was last asked.</summary>
    public bool TakeChanges()
    {
        bool hasChanged = false;
        while (Libc.Read(changes, buffer) > 0 || Marshal.GetLastPInvokeError() == Libc.NoBufferSpace)
        {
            hasChanged = true;
        }

        return hasChanged;
    }

    public List<KernelRoute> ReadRoutes()
    {
        const byte MadeByKernel = 2;
        List<KernelRoute> routes = [];
        ListRoutes(route =>
        {
            if (route[4] == MainTable && route[5] != MadeByKernel)
            {
                var priority = Netlink.Find(route[RouteHeaderBytes..], RouteAttribute.Priority);
                routes.Add(
                    new(PrefixOf(route), priority.IsEmpty ? 0 : BitConverter.ToUInt32(priority), GatewaysOf(route))
                );
            }
        });
        return routes;
    }

    /// <summary>Removes the daemon's routes, as a reboot does.</summary>
    public void Flush()
    {
        const ushort DeleteRoute = 25;
        const byte AnyScope = 255;
        foreach (var (prefix, priority, _) in ReadRoutes())
        {
            byte[] request =
            [
                .. (byte[])[FamilyOf(prefix.BaseAddress), (byte)prefix.PrefixLength, 0, 0, MainTable, 0, AnyScope, 0],
                .. Netlink.Int32(0),
                .. Netlink.Attribute(RouteAttribute.Destination, prefix.BaseAddress.GetAddressBytes()),
                .. Netlink.Attribute(RouteAttribute.Priority, BitConverter.GetBytes(priority)),
            ];
            netlink.Change(DeleteRoute, request, "remove a node's route");
        }
    }

    public void Dispose()
    {
        tap.Dispose();
        netlink.Dispose();
        changes.Dispose();
    }

    private static byte FamilyOf(IPAddress address) =>
        address.AddressFamily == AddressFamily.InterNetwork ? Family.V4 : Family.V6;

    private static IPNetwork PrefixOf(ReadOnlySpan<byte> route)
    {
        var address = Netlink.Find(route[RouteHeaderBytes..], RouteAttribute.Destination);
        var any = route[0] == Family.V4 ? IPAddress.Any : IPAddress.IPv6Any;
        return new(address.IsEmpty ? any : new IPAddress(address), route[1]);
    }

    private static List<IPAddress?> GatewaysOf(ReadOnlySpan<byte> route)
    {
        const byte Unicast = 1;
        const int HopHeaderBytes = 8;
        if (route[7] != Unicast)
        {
            return [];
        }

        List<IPAddress?> gateways = [];
        var attributes = route[RouteHeaderBytes..];
        for (var hops = Netlink.Find(attributes, RouteAttribute.Multipath); !hops.IsEmpty; hops = Netlink.After(hops))
        {
            gateways.Add(GatewayOf(hops[HopHeaderBytes..BitConverter.ToUInt16(hops)]));
        }

        // Some daemons reject packets by a route into the loopback interface.
        bool isRejecting = Netlink.Find(attributes, RouteAttribute.Interface).SequenceEqual(Netlink.Int32(Loopback));
        return gateways.Count > 0 || isRejecting ? gateways : [GatewayOf(attributes)];
    }

    private static IPAddress? GatewayOf(ReadOnlySpan<byte> attributes)
    {
        if (Netlink.Find(attributes, RouteAttribute.Via) is { IsEmpty: false } via)
        {
            return new IPAddress(via[sizeof(ushort)..]);
        }

        return Netlink.Find(attributes, RouteAttribute.Gateway) is { IsEmpty: false } gateway ? new(gateway) : null;
    }

    private void ListRoutes(Action<ReadOnlySpan<byte>> take)
    {
        const ushort GetRoute = 26;
        netlink.List(GetRoute, new byte[RouteHeaderBytes], route =>
        {
            if (route[0] is Family.V4 or Family.V6)
            {
                take(route);
            }
        });
    }

    private bool IsLocal(IPAddress address)
    {
        const byte Local = 2;
        bool isLocal = false;
        ListRoutes(route => isLocal |= route[7] == Local && PrefixOf(route).BaseAddress.Equals(address));
        return isLocal;
    }

    private void SetLink(int index, int flags, ReadOnlySpan<byte> attributes)
    {
        const ushort SetLink = 19;
        netlink.Change(
            SetLink,
            [
                .. Netlink.Int32(0),
                .. Netlink.Int32(index),
                .. Netlink.Int32(flags),
                .. Netlink.Int32(flags),
                .. attributes,
            ],
            "bring a node's interface up"
        );
    }

    private void AddAddress(int index, IPAddress address, int length)
    {
        const ushort NewAddress = 20;
        const ushort LocalAddress = 2;
        const byte NoDuplicateDetection = 2;
        byte[] header = [FamilyOf(address), (byte)length, NoDuplicateDetection, 0, .. Netlink.Int32(index)];
        netlink.Change(
            NewAddress,
            [.. header, .. Netlink.Attribute(LocalAddress, address.GetAddressBytes())],
            $"give a node the address {address}"
        );
    }

    private static class Family
    {
        public const byte V4 = 2;
        public const byte V6 = 10;
    }

    private static class RouteAttribute
    {
        public const ushort Destination = 1;
        public const ushort Interface = 4;
        public const ushort Gateway = 5;
        public const ushort Priority = 6;
        public const ushort Multipath = 9;
        public const ushort Via = 18;
    }
}
