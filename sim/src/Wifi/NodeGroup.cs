using System.Numerics;
using System.Runtime.CompilerServices;

namespace Manet.Sim;

/// <summary>The members of an <see cref="Audience"/> among 64 consecutive ids, a bit for each.</summary>
/// <param name="First">The id of the lowest bit, which is a multiple of 64.</param>
/// <param name="Reached">Those that hear or sense the frame.</param>
/// <param name="Hearers">Those that can decode it.</param>
internal readonly record struct NodeGroup(int First, ulong Reached, ulong Hearers)
{
    public const int Bits = 6;

    public int Index => First >> Bits;

    /// <summary>One node, which cannot decode.</summary>
    public static NodeGroup Only(int node) => new(node >> Bits << Bits, Reached: 1UL << node, Hearers: 0);

    public static NodeGroup[] Of(Audience audience)
    {
        var hearers = audience.Hearers;
        var sensers = audience.Sensers;
        int most = Math.Min(audience.Nodes.Length, 1 + Math.Max(LastGroup(hearers), LastGroup(sensers)));
        var groups = new NodeGroup[most];
        int count = 0;
        while (!hearers.IsEmpty || !sensers.IsEmpty)
        {
            int index = Math.Min(FirstGroup(hearers), FirstGroup(sensers));
            ulong hearing = Take(ref hearers, index);
            groups[count++] = new(index << Bits, hearing | Take(ref sensers, index), hearing);
        }

        return count == most ? groups : groups.AsSpan(0, count).ToArray();
    }

    /// <summary>The nodes whose bits are set, by rising id.</summary>
    public SetBits NodesOf(ulong members) => new(members, First);

    /// <summary>The first node of each <see cref="ListenerBlock"/> in which some bit is set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SetBits BlocksOf(ulong members)
    {
        ulong pairs = members | (members >> 1);
        return new((pairs | (pairs >> 2)) & 0x1111_1111_1111_1111, First);
    }

    private static int FirstGroup(ReadOnlySpan<int> nodes) => nodes.IsEmpty ? int.MaxValue : nodes[0] >> Bits;

    private static int LastGroup(ReadOnlySpan<int> nodes) => nodes.IsEmpty ? 0 : nodes[^1] >> Bits;

    private static ulong Take(ref ReadOnlySpan<int> nodes, int group)
    {
        ulong members = 0;
        for (; FirstGroup(nodes) == group; nodes = nodes[1..])
        {
            members |= 1UL << nodes[0];
        }

        return members;
    }
}

/// <summary>Walks the bits that are set in a word, and gives each one's place plus an offset.</summary>
internal struct SetBits(ulong left, int offset)
{
    public int Current { get; private set; }

    public readonly SetBits GetEnumerator() => this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        if (left == 0)
        {
            return false;
        }

        Current = offset + BitOperations.TrailingZeroCount(left);
        left &= left - 1;
        return true;
    }
}
