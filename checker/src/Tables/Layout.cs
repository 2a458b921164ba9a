using System.Numerics;
using System.Runtime.CompilerServices;

namespace Manet.Checker;

/// <summary>
/// Where each field of a state lies in a few 64-bit words. A field is as wide as its values so far need, and a little
/// more.
/// </summary>
internal sealed unsafe class Layout
{
    private const int WordBits = 64;
    private const int MostSpareBits = 4;

    private readonly BitField[] bitFields;
    private readonly int[] wordEnds;

    /// <summary>A layout for fields in which only the given bits have been set.</summary>
    public Layout(int[] bitsUsed)
    {
        // Each field gets room to double, and more where that costs no word, since a new layout rewrites every state.
        var words = Arrange(bitsUsed, spare: 1);
        for (
            int spare = 2;
            spare <= MostSpareBits && Arrange(bitsUsed, spare) is var roomier && roomier.Count == words.Count;
            spare++
        )
        {
            words = roomier;
        }

        Masks = new int[bitsUsed.Length];
        wordEnds = new int[words.Count];
        var all = new List<BitField>();
        for (int word = 0; word < words.Count; word++)
        {
            all.AddRange(words[word]);
            wordEnds[word] = all.Count;
        }

        bitFields = [.. all];
        foreach (var bits in bitFields)
        {
            Masks[bits.Field] = bits.Mask;
        }
    }

    public int Words => wordEnds.Length;

    /// <summary>The bits that each field has room for.</summary>
    public int[] Masks { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Pack(int* state, ulong* key)
    {
        var all = bitFields;
        var ends = wordEnds;
        for (int word = 0, at = 0; word < ends.Length; word++)
        {
            ulong packed = 0;
            for (int end = ends[word]; at < end; at++)
            {
                ref var bits = ref all[at];
                packed |= (ulong)(uint)state[bits.Field] << bits.Shift;
            }

            key[word] = packed;
        }
    }

    /// <summary>Writes the fields that have any bits; the caller has zeroed the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Unpack(ulong* key, int* state)
    {
        var all = bitFields;
        var ends = wordEnds;
        for (int word = 0, at = 0; word < ends.Length; word++)
        {
            ulong packed = key[word];
            for (int end = ends[word]; at < end; at++)
            {
                ref var bits = ref all[at];
                state[bits.Field] = (int)(packed >> bits.Shift) & bits.Mask;
            }
        }
    }

    private static List<List<BitField>> Arrange(int[] bitsUsed, int spare)
    {
        List<List<BitField>> words =
        [
            [],
        ];
        List<int> filled = [0];
        for (int field = 0; field < bitsUsed.Length; field++)
        {
            if (bitsUsed[field] == 0)
            {
                continue;
            }

            int width = Math.Min(31, BitOperations.Log2((uint)bitsUsed[field]) + 1 + spare);
            int word = 0;
            while (word < words.Count && filled[word] + width > WordBits)
            {
                word++;
            }

            if (word == words.Count)
            {
                words.Add([]);
                filled.Add(0);
            }

            words[word].Add(new(field, filled[word], (int)((1u << width) - 1)));
            filled[word] += width;
        }

        return words;
    }

    private readonly record struct BitField(int Field, int Shift, int Mask);
}
