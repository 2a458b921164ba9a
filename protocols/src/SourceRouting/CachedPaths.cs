using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Manet.Protocols.SourceRouting;

/// <summary>A path in a cache.</summary>
/// <param name="Whole">A path that starts with this one. The prefixes of one path may share it.</param>
/// <param name="Length">How many of its nodes count.</param>
/// <param name="Links">The links between those nodes.</param>
/// <param name="Slot">What names its timer.</param>
internal readonly record struct CachedPath(ValueList<NodeId> Whole, int Length, LinkFilter Links, int Slot = 0)
{
    public ReadOnlySpan<NodeId> Nodes => Whole.AsSpan()[..Length];
}

/// <summary>The cached paths to one destination, newest first. The default value is empty.</summary>
internal readonly record struct CachedPaths
{
    public const int MostPaths = 30;

    private CachedPaths(ReadOnlySpan<CachedPath> paths)
    {
        All = ValueList.Create(paths);
        foreach (ref readonly var path in paths)
        {
            Links = Links.Union(path.Links);
        }
    }

    public ValueList<CachedPath> All { get; }

    /// <summary>The links of all the paths.</summary>
    public LinkFilter Links { get; }

    /// <summary>The newest of the shortest paths.</summary>
    public CachedPath Best => All[PlaceOfBest(All.AsSpan())];

    /// <summary>Whether a path is here. Only one with the same links is read.</summary>
    public bool Holds(ReadOnlySpan<NodeId> path, LinkFilter links)
    {
        foreach (ref readonly var known in Links.Covers(links) ? All.AsSpan() : [])
        {
            if (known.Links == links && MemoryMarshal.AsBytes(path).SequenceEqual(MemoryMarshal.AsBytes(known.Nodes)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Puts a path first. It takes the lowest free slot, so that states stay finite.</summary>
    /// <param name="path">The new path.</param>
    /// <param name="room">How many paths may be kept.</param>
    /// <param name="scratch">Space for that many.</param>
    public CachedPaths Add(in CachedPath path, int room, Span<CachedPath> scratch)
    {
        var paths = All.AsSpan();
        int victim = Victim(paths, room);
        int count = 1;
        int taken = 0;
        for (int at = 0; at < paths.Length; at++)
        {
            if (at != victim)
            {
                taken |= 1 << paths[at].Slot;
                scratch[count++] = paths[at];
            }
        }

        scratch[0] = path with { Slot = int.TrailingZeroCount(~taken) };
        return new(scratch[..count]);
    }

    /// <summary>Removes the paths whose slots are bits of a mask.</summary>
    public CachedPaths Remove(int slots, Span<CachedPath> scratch)
    {
        int count = 0;
        foreach (ref readonly var path in All.AsSpan())
        {
            if (((slots >> path.Slot) & 1) == 0)
            {
                scratch[count++] = path;
            }
        }

        return new(scratch[..count]);
    }

    private static int PlaceOfBest(ReadOnlySpan<CachedPath> paths)
    {
        int best = 0;
        for (int at = 1; at < paths.Length; at++)
        {
            best = paths[at].Length < paths[best].Length ? at : best;
        }

        return best;
    }

    // The oldest path goes, unless it is the one in use: what a node overhears must not push out a route that works.
    private static int Victim(ReadOnlySpan<CachedPath> paths, int room)
    {
        if (paths.Length < room)
        {
            return paths.Length;
        }

        int oldest = paths.Length - 1;
        return oldest > 0 && PlaceOfBest(paths) == oldest ? oldest - 1 : oldest;
    }

    /// <summary>Space on the stack for the paths to one destination.</summary>
    [InlineArray(MostPaths)]
    public struct Scratch
    {
        private CachedPath first;
    }
}

/// <summary>A Bloom filter of links, in either direction.</summary>
internal readonly record struct LinkFilter(ulong First, ulong Second)
{
    private const ulong Scatter = 0x9E3779B97F4A7C15;

    public static LinkFilter Of(Link link)
    {
        ulong hash = (ulong)((link.From.Index + 1009L) * (link.To.Index + 1009L)) * Scatter;
        return new(1UL << (int)(hash >> 58), 1UL << (int)(hash >> 52));
    }

    public LinkFilter Union(LinkFilter other) => new(First | other.First, Second | other.Second);

    public bool Covers(LinkFilter other) => ((other.First & ~First) | (other.Second & ~Second)) == 0;
}
