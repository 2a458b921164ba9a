using System.Runtime.InteropServices;

namespace Manet.Protocols.SourceRouting;

/// <summary>
/// The cached paths to one destination, newest first. They lie in one array, since a large network's caches cost what
/// their objects and cache misses cost. A path is known by its place in that array. The default value is empty.
/// </summary>
internal readonly record struct CachedPaths
{
    public const int HeaderCells = 2;

    // For each path: its slot, its length and its nodes.
    private readonly ValueList<int> cells;
    private readonly LinkFilter links;

    private CachedPaths(ReadOnlySpan<int> cells)
    {
        this.cells = ValueList.Create(cells);
        for (int at = 0; at < End; at = After(at))
        {
            links = links.With(PathAt(at));
        }
    }

    public bool IsEmpty => cells.IsEmpty;

    /// <summary>The place after the last path.</summary>
    public int End => cells.Count;

    /// <summary>The place of the newest of the shortest paths.</summary>
    public int Best
    {
        get
        {
            int best = 0;
            for (int at = After(0); at < End; at = After(at))
            {
                best = PathAt(at).Length < PathAt(best).Length ? at : best;
            }

            return best;
        }
    }

    public IEnumerable<ValueList<NodeId>> All
    {
        get
        {
            for (int at = 0; at < End; at = After(at))
            {
                yield return ValueList.Create(PathAt(at));
            }
        }
    }

    public int After(int at) => at + HeaderCells + cells[at + 1];

    /// <summary>What names a path's timer.</summary>
    public int SlotAt(int at) => cells[at];

    public ReadOnlySpan<NodeId> PathAt(int at) =>
        MemoryMarshal.Cast<int, NodeId>(cells.AsSpan().Slice(at + HeaderCells, cells[at + 1]));

    /// <summary>False if no path uses the link. It reads no path.</summary>
    public bool MayUse(LinkFilter link) => links.Covers(link);

    public bool Holds(ReadOnlySpan<NodeId> path)
    {
        for (int at = 0; at < End; at = After(at))
        {
            if (MemoryMarshal.AsBytes(path).SequenceEqual(MemoryMarshal.AsBytes(PathAt(at))))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Puts a path first. It takes the lowest free slot, so that states stay finite.</summary>
    /// <param name="path">The new path.</param>
    /// <param name="room">How many paths may be kept.</param>
    /// <param name="next">Scratch space for all the paths.</param>
    public CachedPaths Add(ReadOnlySpan<NodeId> path, int room, Span<int> next)
    {
        int victim = Victim(room);
        int length = HeaderCells + path.Length;
        int taken = 0;
        for (int at = 0; at < End; at = After(at))
        {
            if (at != victim)
            {
                taken |= 1 << SlotAt(at);
                cells.AsSpan()[at..After(at)].CopyTo(next[length..]);
                length += After(at) - at;
            }
        }

        next[0] = int.TrailingZeroCount(~taken);
        next[1] = path.Length;
        MemoryMarshal.Cast<NodeId, int>(path).CopyTo(next[HeaderCells..]);
        return new(next[..length]);
    }

    /// <summary>Removes the paths whose slots are bits of a mask.</summary>
    public CachedPaths Remove(int slots)
    {
        Span<int> next = stackalloc int[End];
        int length = 0;
        for (int at = 0; at < End; at = After(at))
        {
            if (((slots >> SlotAt(at)) & 1) == 0)
            {
                cells.AsSpan()[at..After(at)].CopyTo(next[length..]);
                length += After(at) - at;
            }
        }

        return new(next[..length]);
    }

    // The oldest path goes, unless it is the one in use: what a node overhears must not push out a route that works.
    private int Victim(int room)
    {
        int count = 0;
        int oldest = 0;
        int beforeOldest = 0;
        for (int at = 0; at < End; at = After(at))
        {
            count++;
            beforeOldest = oldest;
            oldest = at;
        }

        if (count < room)
        {
            return End;
        }

        return Best == oldest ? beforeOldest : oldest;
    }
}

/// <summary>A Bloom filter of links, in either direction.</summary>
internal readonly record struct LinkFilter(ulong First, ulong Second)
{
    private const ulong Scatter = 0x9E3779B97F4A7C15;

    public LinkFilter With(ReadOnlySpan<NodeId> path)
    {
        ulong first = First;
        ulong second = Second;
        for (int at = 1; at < path.Length; at++)
        {
            ulong hash = (ulong)((path[at - 1].Index + 1009L) * (path[at].Index + 1009L)) * Scatter;
            first |= 1UL << (int)(hash >> 58);
            second |= 1UL << (int)(hash >> 52);
        }

        return new(first, second);
    }

    public bool Covers(LinkFilter other) => ((other.First & ~First) | (other.Second & ~Second)) == 0;
}
