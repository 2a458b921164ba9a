using System.Runtime.CompilerServices;

namespace Manet.Checker;

/// <summary>Part of what one move sends: at most one message for each hearer.</summary>
/// <param name="Sends">The messages.</param>
/// <param name="Continues">Whether it follows another of the same move, so that no third can come between them.</param>
internal sealed record Transmission(ValueList<Send> Sends, bool Continues);

/// <summary>Numbers transmissions, so that an outbox is a queue of numbers. Threads may share it.</summary>
internal sealed class Transmissions
{
    private readonly Numbering<Transmission, Transmission> known = Numbering.Of<Transmission>();

    public Transmission this[int number] => known[number];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int[] Of(Move move) => move.Transmissions ??= Split(move.Sends);

    // A hearer may make a move of its own between two messages, though one move sent both.
    private int[] Split(Send[] sends) =>
        [
            .. sends
                .GroupBy(send => send.Channel)
                .SelectMany(toOneHearer => toOneHearer.Index())
                .GroupBy(send => send.Index, send => send.Item)
                .Select(part => known.NumberOf(new([.. part], Continues: part.Key > 0))),
        ];
}
