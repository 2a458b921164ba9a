using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Manet.Model;

/// <summary>
/// The cells of <see cref="NodeMap{T}"/>: an eight-way trie on the node's index. A part with at most eight entries is
/// one leaf, whatever their keys, so a sparse table in a large network is shallow. No cell is empty, so equal maps have
/// equal shapes.
/// </summary>
internal static class Trie
{
    public const int Bits = 3;
    public const int Width = 1 << Bits;
    public const int Mask = Width - 1;

    [InlineArray(Width)]
    public struct Slots<T>
    {
        private T first;
    }

    public abstract class Cell
    {
        /// <summary>The entries in it and below it.</summary>
        public int Count;

        public bool IsLeaf => Count <= Width;
    }

    public sealed class Branch : Cell
    {
        public Slots<Cell?> Children;

        public Branch Copy() => new() { Count = Count, Children = Children };
    }

    public abstract class Leaf : Cell
    {
        /// <summary>In rising order.</summary>
        public Slots<int> Keys;

        /// <summary>A key's slot; <see cref="Cell.Count"/> or more if it has none.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int SlotOf(int key)
        {
            var wanted = Vector128.Create(key);
            uint low = Vector128.Equals(Vector128.LoadUnsafe(ref Keys[0]), wanted).ExtractMostSignificantBits();
            uint high = Vector128
                .Equals(Vector128.LoadUnsafe(ref Keys[Width / 2]), wanted)
                .ExtractMostSignificantBits();
            return BitOperations.TrailingZeroCount(low | (high << (Width / 2)));
        }
    }

    public sealed class Leaf<T> : Leaf
    {
        public Slots<T> Values;

        public Leaf<T> Copy() =>
            new()
            {
                Count = Count,
                Keys = Keys,
                Values = Values,
            };

        public void Append(int key, T value) => (Keys[Count], Values[Count++]) = (key, value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Cell? Child(Cell branch, int slot) => Unsafe.As<Branch>(branch).Children[slot];

    /// <summary>
    /// The first cell with at most so many entries on the path to a key, if there is one. <paramref name="shift"/> is
    /// moved to its level.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Cell? Descend(Cell? cell, ref int shift, int key, int mostEntries = Width)
    {
        for (; cell is not null && cell.Count > mostEntries; shift -= Bits)
        {
            cell = Child(cell, (key >> shift) & Mask);
        }

        return cell;
    }

    /// <summary>
    /// Copies the path to a key down to a level, and puts there a cell that has <paramref name="growth"/> more entries.
    /// </summary>
    public static Cell? Graft(Cell? cell, int shift, int key, int level, Cell? graft, int growth)
    {
        if (shift == level)
        {
            return graft;
        }

        int slot = (key >> shift) & Mask;
        var copy = Unsafe.As<Branch>(cell!).Copy();
        copy.Count += growth;
        copy.Children[slot] = Graft(copy.Children[slot], shift - Bits, key, level, graft, growth);
        return copy;
    }

    public static Branch Deepen(Cell cell)
    {
        var parent = new Branch { Count = cell.Count };
        parent.Children[0] = cell;
        return parent;
    }

    /// <summary>
    /// The first leaf with a key of at least <paramref name="key"/>, which must lie in the cell's range or be 0.
    /// </summary>
    public static Leaf? NextLeaf(Cell? cell, int shift, int key)
    {
        if (cell is null || cell.IsLeaf)
        {
            return Unsafe.As<Leaf?>(cell) is { } leaf && leaf.Keys[leaf.Count - 1] >= key ? leaf : null;
        }

        if (key == 0 && cell.Count > Width * Width / 2)
        {
            ReadChildren(cell);
        }

        for (int slot = (key >> shift) & Mask; slot < Width; slot++, key = 0)
        {
            if (NextLeaf(Child(cell, slot), shift - Bits, key) is { } leaf)
            {
                return leaf;
            }
        }

        return null;
    }

    /// <summary>A walk is about to read them one by one. Here their cache misses overlap.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int ReadChildren(Cell branch)
    {
        int count = 0;
        foreach (var child in Unsafe.As<Branch>(branch).Children)
        {
            count += child?.Count ?? 0;
        }

        return count;
    }
}
