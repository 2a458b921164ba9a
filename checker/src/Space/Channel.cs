using System.Runtime.CompilerServices;

namespace Manet.Checker;

/// <summary>A message that may leave a queue next, and the queue without it.</summary>
internal readonly record struct Take(int Envelope, int Rest);

/// <summary>
/// One queue of the network: a directed link, or with <see cref="DeliveryOrder.Inbox"/> all that a node hears. Each
/// content that it has had is numbered, the empty one 0.
/// </summary>
internal sealed class Channel
{
    private const int Flood = 128;

    private readonly Numbering<ValueList<int>, QueueContent> contents = new((envelopes, _) => new(envelopes));
    private readonly Memo<int> appended = new();
    private readonly bool isOrdered;

    public Channel(int field, NodeId from, NodeId to, DeliveryOrder order)
    {
        Field = field;
        From = from;
        To = to;
        isOrdered = order != DeliveryOrder.Any;
        contents.NumberOf([]);
    }

    /// <summary>Its place in a state.</summary>
    public int Field { get; }

    /// <summary>The sender, or none for an inbox.</summary>
    public NodeId From { get; }

    public NodeId To { get; }

    /// <summary>Whether it has held so many messages that they probably multiply without end.</summary>
    public bool HasFlooded { get; private set; }

    public ValueList<int> Envelopes(int queue) => contents[queue].Envelopes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Append(int queue, int envelope) =>
        appended.TryGet(queue, envelope, out int longer) ? longer : LearnAppend(queue, envelope);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Take[] Takes(int queue) => contents[queue].Takes ?? LearnTakes(contents[queue]);

    private int LearnAppend(int queue, int envelope)
    {
        var envelopes = Envelopes(queue);
        if (envelopes.Count >= Flood)
        {
            HasFlooded = true;
        }

        // Where messages may overtake, their order means nothing, so it is made the same for equal multisets.
        int place = isOrdered ? envelopes.Count : envelopes.Count(earlier => earlier < envelope);
        return appended.Add(queue, envelope, contents.NumberOf(envelopes.Insert(place, envelope)));
    }

    private Take[] LearnTakes(QueueContent content)
    {
        var envelopes = content.Envelopes;
        var takes = new List<Take>();
        for (int at = 0; at < envelopes.Count && (at == 0 || !isOrdered); at++)
        {
            if (at == 0 || envelopes[at] != envelopes[at - 1])
            {
                takes.Add(new(envelopes[at], contents.NumberOf(envelopes.RemoveAt(at))));
            }
        }

        return content.Takes = [.. takes];
    }

    private sealed class QueueContent(ValueList<int> envelopes)
    {
        public ValueList<int> Envelopes { get; } = envelopes;

        public Take[]? Takes { get; set; }
    }
}
