using System.Numerics;
using Manet.Protocols.Rules;

namespace Manet.Protocols.Babel;

/// <summary>An entry of the neighbour table (RFC 8966, 3.2.4).</summary>
/// <param name="Expected">The number that its next hello should have.</param>
/// <param name="History">A bit for each of its last hellos, the latest lowest: 1 if it came.</param>
/// <param name="Length">How many bits the history has.</param>
/// <param name="TxCost">What its latest IHU said.</param>
internal readonly record struct Neighbour(SeqNo16 Expected, ushort History, byte Length, ushort TxCost)
{
    private const int MostHistory = 16;
    private const int EtxWindow = 6;

    /// <summary>Whether one of the hellos that ETX counts was missed.</summary>
    public bool IsLossy => Received(EtxWindow) < Math.Min((int)Length, EtxWindow);

    /// <summary>The entry for a neighbour whose first hello has this number, before that hello is counted.</summary>
    public static Neighbour Awaiting(SeqNo16 number) => new(number, 0, 0, BabelRules.Infinity);

    /// <summary>A.1: a number so far from the expected one shows that the neighbour has restarted.</summary>
    public bool HasRestarted(SeqNo16 number) => Math.Abs(Gap(number)) > MostHistory;

    /// <summary>A.1: the history is undone or fast-forwarded to the hello's number, and then gains a 1.</summary>
    public Neighbour Hear(SeqNo16 number)
    {
        int gap = Gap(number);
        int history = gap < 0 ? History >> -gap : History << gap;
        return this with
        {
            Expected = number.Next,
            History = unchecked((ushort)((history << 1) | 1)),
            Length = (byte)Math.Clamp(Length + gap + 1, 1, MostHistory),
        };
    }

    /// <summary>A.1: a hello is overdue.</summary>
    public Neighbour Miss() =>
        this with
        {
            Expected = Expected.Next,
            History = unchecked((ushort)(History << 1)),
            Length = (byte)Math.Min(Length + 1, MostHistory),
        };

    /// <summary>A.2.1 and A.2.2.</summary>
    public ushort RxCost(BabelOptions options)
    {
        if (options.LinkSensing == LinkSensing.TwoOfThree)
        {
            return (ushort)(Received(3) >= 2 ? options.NominalCost : BabelRules.Infinity);
        }

        int received = Received(EtxWindow);
        return (ushort)(
            received == 0 ? BabelRules.Infinity : options.NominalCost * Math.Min((int)Length, EtxWindow) / received
        );
    }

    /// <summary>3.4.3 and A.2. The stated cost, in the metric's unit, is the cost when nothing is lost.</summary>
    public int Cost(BabelOptions options, int stated)
    {
        int rxCost = RxCost(options);
        long nominal = options.NominalCost;
        return rxCost == BabelRules.Infinity || TxCost == BabelRules.Infinity
            ? BabelRules.Infinity
            : (int)Math.Min((long)stated * TxCost * rxCost / (nominal * nominal), BabelRules.Infinity);
    }

    private int Gap(SeqNo16 number) => unchecked((short)(number.Value - Expected.Value));

    private int Received(int latest) => BitOperations.PopCount(History & ((1u << latest) - 1));
}
