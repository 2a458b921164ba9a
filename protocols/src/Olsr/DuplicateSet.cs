namespace Manet.Protocols.Olsr;

/// <summary>Section 3.4: each originator's message numbers that have been seen. The default value is empty.</summary>
internal readonly record struct DuplicateSet
{
    // An originator's numbers nearly always lie within a window. If they do not, all of them are in a list, lowest
    // first.
    private NodeArray<Window> Windows { get; init; }

    private NodeMap<ValueList<OlsrNumber>> Scattered { get; init; }

    public NodeSet Originators => Scattered.Keys.Union(Windows.Keys);

    public bool Contains(NodeId originator, OlsrNumber number) =>
        Windows[originator].Contains(number) || Scattered[originator].Contains(number);

    /// <summary>An originator's numbers, lowest value first.</summary>
    public ValueList<OlsrNumber> NumbersOf(NodeId originator) =>
        Scattered.TryGet(originator, out var numbers) ? numbers : Windows[originator].Numbers();

    public Builder ToBuilder() => new(this);

    public DuplicateSet Remove(NodeId originator, OlsrNumber number) =>
        Scattered.TryGet(originator, out var numbers)
            ? With(originator, numbers.RemoveAll(number.Equals))
            : this with
            {
                Windows = Windows.Set(originator, Windows[originator].Remove(number)),
            };

    private DuplicateSet With(NodeId originator, ValueList<OlsrNumber> numbers)
    {
        Window window = default;
        foreach (var number in numbers)
        {
            if (!window.HasRoomFor(number))
            {
                return new()
                {
                    Windows = Windows.Set(originator, default),
                    Scattered = Scattered.Set(originator, numbers),
                };
            }

            window = window.Add(number);
        }

        return new() { Windows = Windows.Set(originator, window), Scattered = Scattered.Remove(originator) };
    }

    /// <summary>A set that grows in place, for the TCs of one packet.</summary>
    internal sealed class Builder(DuplicateSet start)
    {
        private NodeArray<Window>.Builder windows = start.Windows.ToBuilder();
        private NodeMap<ValueList<OlsrNumber>> scattered = start.Scattered;

        /// <summary>False if the number is there already.</summary>
        public bool Add(NodeId originator, OlsrNumber number)
        {
            var window = windows[originator];
            if (window.Contains(number))
            {
                return false;
            }

            if (!window.HasRoomFor(number) || scattered.Contains(originator))
            {
                return AddOutsideWindow(originator, number);
            }

            windows.Set(originator, window.Add(number));
            return true;
        }

        public DuplicateSet ToSet() => new() { Windows = windows.ToArray(), Scattered = scattered };

        private bool AddOutsideWindow(NodeId originator, OlsrNumber number)
        {
            var set = ToSet();
            var numbers = set.NumbersOf(originator);
            if (numbers.Contains(number))
            {
                return false;
            }

            int place = 0;
            while (place < numbers.Count && numbers[place].Value < number.Value)
            {
                place++;
            }

            set = set.With(originator, numbers.Insert(place, number));
            windows = set.Windows.ToBuilder();
            scattered = set.Scattered;
            return true;
        }
    }

    /// <summary>The lowest of some numbers, and a bit for each from there on. The default value is empty.</summary>
    private readonly record struct Window(ushort Lowest, ushort Bits)
    {
        private const int Width = 16;

        public bool Contains(OlsrNumber number) => (Bits & BitOf(number)) != 0;

        public bool HasRoomFor(OlsrNumber number) => Bits == 0 || BitOf(number) != 0;

        public Window Add(OlsrNumber number) =>
            Bits == 0 ? new(number.Value, 1) : new(Lowest, (ushort)(Bits | BitOf(number)));

        public Window Remove(OlsrNumber number)
        {
            int rest = Bits & ~BitOf(number);
            int skipped = int.TrailingZeroCount(rest);
            return rest == 0 ? default : new((ushort)(Lowest + skipped), (ushort)(rest >> skipped));
        }

        public ValueList<OlsrNumber> Numbers()
        {
            ValueList<OlsrNumber> numbers = default;
            for (int bits = Bits; bits != 0; bits &= bits - 1)
            {
                numbers = numbers.Add(new((ushort)(Lowest + int.TrailingZeroCount(bits))));
            }

            return numbers;
        }

        /// <summary>Zero for a number outside the window.</summary>
        private int BitOf(OlsrNumber number) =>
            number.Value - Lowest is var offset and >= 0 and < Width ? 1 << offset : 0;
    }
}
