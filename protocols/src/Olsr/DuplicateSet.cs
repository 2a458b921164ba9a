namespace Manet.Protocols.Olsr;

/// <summary>Section 3.4: each originator's message numbers that have been seen. The default value is empty.</summary>
internal readonly record struct DuplicateSet
{
    private const int WindowBits = 16;

    // An originator's numbers nearly always lie within a window: the lowest in the upper half of a word, and a bit for
    // each in the lower half. If they do not, all of them are in a list, lowest first.
    private NodeArray<uint> Windows { get; init; }

    private NodeMap<ValueList<int>> Scattered { get; init; }

    public NodeSet Originators => Scattered.Keys.Union(Windows.Keys);

    public bool Contains(NodeId originator, OlsrNumber number)
    {
        uint window = Windows[originator];
        return window == 0 ? Scattered[originator].Contains(number.Value) : (window & BitOf(number, window)) != 0;
    }

    /// <summary>An originator's numbers, lowest value first.</summary>
    public List<int> NumbersOf(NodeId originator)
    {
        uint window = Windows[originator];
        List<int> numbers = [.. Scattered[originator].AsSpan()];
        for (uint bits = (ushort)window; bits != 0; bits &= bits - 1)
        {
            numbers.Add((int)((window >> WindowBits) + uint.TrailingZeroCount(bits)));
        }

        return numbers;
    }

    public Builder ToBuilder() => new(this);

    public DuplicateSet Remove(NodeId originator, OlsrNumber number)
    {
        uint window = Windows[originator];
        if ((ushort)(window & ~BitOf(number, window)) is var rest and not 0)
        {
            int skipped = int.TrailingZeroCount(rest);
            uint lowest = (window >> WindowBits) + (uint)skipped;
            return this with { Windows = Windows.Set(originator, (lowest << WindowBits) | (uint)(rest >> skipped)) };
        }

        var numbers = NumbersOf(originator);
        numbers.Remove(number.Value);
        return With(originator, numbers);
    }

    /// <summary>Zero for a number outside the window.</summary>
    private static uint BitOf(OlsrNumber number, uint window) =>
        number.Value - (window >> WindowBits) is var offset and < WindowBits ? 1u << (int)offset : 0;

    private DuplicateSet With(NodeId originator, List<int> numbers)
    {
        if (numbers.Count > 0 && numbers[^1] - numbers[0] >= WindowBits)
        {
            return new() { Windows = Windows.Set(originator, 0), Scattered = Scattered.Set(originator, [.. numbers]) };
        }

        uint window = 0;
        foreach (int number in numbers)
        {
            window |= ((uint)numbers[0] << WindowBits) | (1u << (number - numbers[0]));
        }

        return new() { Windows = Windows.Set(originator, window), Scattered = Scattered.Remove(originator) };
    }

    /// <summary>A set that grows in place, for the TCs of one packet.</summary>
    internal sealed class Builder(DuplicateSet start)
    {
        private NodeArray<uint>.Builder windows = start.Windows.ToBuilder();
        private NodeMap<ValueList<int>> scattered = start.Scattered;

        /// <summary>False if the number is there already.</summary>
        public bool Add(NodeId originator, OlsrNumber number)
        {
            uint window = windows[originator];
            if (window == 0 && !scattered.Contains(originator))
            {
                windows.Set(originator, ((uint)number.Value << WindowBits) | 1);
                return true;
            }

            if (window == 0 || BitOf(number, window) is not (not 0 and var bit))
            {
                return AddOutsideWindow(originator, number);
            }

            if ((window & bit) == 0)
            {
                windows.Set(originator, window | bit);
            }

            return (window & bit) == 0;
        }

        public DuplicateSet ToSet() => new() { Windows = windows.ToArray(), Scattered = scattered };

        private bool AddOutsideWindow(NodeId originator, OlsrNumber number)
        {
            var set = ToSet();
            var numbers = set.NumbersOf(originator);
            int at = numbers.BinarySearch(number.Value);
            if (at < 0)
            {
                numbers.Insert(~at, number.Value);
                set = set.With(originator, numbers);
                windows = set.Windows.ToBuilder();
                scattered = set.Scattered;
            }

            return at < 0;
        }
    }
}
