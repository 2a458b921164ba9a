using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Manet.Protocols.Olsr;

/// <summary>
/// A search in which each node keeps the first route that it is offered. It gathers many links and then follows them,
/// with no branch on a node's degree or on whether it is new, since neither could be predicted.
/// </summary>
internal ref struct BreadthFirstSearch
{
    private const int MostLinksAtOnce = 256;

    // For each address, 1 once it has been reached.
    private readonly Span<int> seen;

    // The nodes in the order in which they were reached, each with the word of its route.
    private readonly Span<Offering> queue;

    // The ends of the links that have been gathered, and the routes that those offer.
    private readonly Span<ushort> ends;
    private readonly Span<int> offers;

    /// <summary>A search among the addresses below <paramref name="room"/>, in zeroed memory.</summary>
    public BreadthFirstSearch(Span<int> words, int room)
    {
        ends = MemoryMarshal.Cast<int, ushort>(words[..MostLinksAtOnce]);
        offers = words.Slice(MostLinksAtOnce, MostLinksAtOnce);
        seen = words.Slice(2 * MostLinksAtOnce, room);
        queue = MemoryMarshal.Cast<int, Offering>(words[((2 * MostLinksAtOnce) + room)..]);
    }

    public int Reached { get; private set; }

    /// <summary>Whether it has met a higher address. Its routes are then of no use.</summary>
    public bool IsOutOfRoom { get; private set; }

    public static int WordsFor(int room) => (2 * MostLinksAtOnce) + room + (2 * (room + 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(NodeId node, PackedHop route)
    {
        if (node.Index >= seen.Length)
        {
            IsOutOfRoom = true;
            return;
        }

        queue[Reached] = new(node.Index, route.Word);
        Reached += seen[node.Index] ^ 1;
        seen[node.Index] = 1;
    }

    /// <summary>Follows the topology set from a place in the queue on.</summary>
    public void Spread(int from, NodeArray<AdvertisedLinks> topology)
    {
        for (int at = from; at < Reached; )
        {
            at = Gather(at, topology, out int count, out var unpacked);
            Follow(count);
            if (unpacked is not null)
            {
                var longer = new PackedHop(queue[at - 1].Route).Longer;
                foreach (var node in unpacked.Destinations)
                {
                    Offer(node, longer);
                }
            }
        }
    }

    /// <summary>Ends the search, and gives the route to each address.</summary>
    public readonly ReadOnlySpan<PackedHop> Routes()
    {
        var routes = seen;
        foreach (var (node, route) in queue[..Reached])
        {
            routes[node] = route;
        }

        return MemoryMarshal.Cast<int, PackedHop>(routes);
    }

    /// <summary>
    /// Gathers the links of the nodes from a place in the queue on, and gives the place after them. It stops after a
    /// node whose links could not be packed, and leaves those in <paramref name="unpacked"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private readonly int Gather(
        int at,
        NodeArray<AdvertisedLinks> topology,
        out int count,
        out AdvertisedLinks? unpacked
    )
    {
        var waiting = queue[..Reached];
        ref ushort firstEnd = ref ends[0];
        ref int firstOffer = ref offers[0];
        int gathered = 0;
        unpacked = null;
        while ((uint)at < (uint)waiting.Length && gathered <= MostLinksAtOnce - PackedNodes.Lanes)
        {
            var (node, route) = waiting[at++];
            if (topology[new NodeId(node)] is not { } links)
            {
                continue;
            }

            if (!links.Packed.IsWhole)
            {
                unpacked = links;
                break;
            }

            // The loop's condition leaves room for all the lanes.
            var offer = Vector128.Create(new PackedHop(route).Longer.Word);
            ref ushort end = ref Unsafe.Add(ref firstEnd, gathered);
            ref int offered = ref Unsafe.Add(ref firstOffer, gathered);
            links.Packed.First.StoreUnsafe(ref end);
            links.Packed.Second.StoreUnsafe(ref end, 8);
            offer.StoreUnsafe(ref offered);
            offer.StoreUnsafe(ref offered, 4);
            offer.StoreUnsafe(ref offered, 8);
            offer.StoreUnsafe(ref offered, 12);
            gathered += links.Packed.Count;
        }

        count = gathered;
        return at;
    }

    /// <summary>As <see cref="Offer"/> for each gathered link, with all in registers.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Follow(int count)
    {
        var nodes = ends[..count];
        var routes = offers[..count];
        var isSeen = seen;
        var order = queue;
        int reached = Reached;
        for (int at = 0; at < nodes.Length; at++)
        {
            int node = nodes[at];
            if ((uint)node >= (uint)isSeen.Length)
            {
                IsOutOfRoom = true;
                return;
            }

            order[reached] = new(node, routes[at]);
            reached += isSeen[node] ^ 1;
            isSeen[node] = 1;
        }

        Reached = reached;
    }

    private readonly record struct Offering(int Node, int Route);
}
