using System.Collections.Concurrent;

namespace Manet.Model;

/// <summary>
/// A search keeps one of any two equal states or messages, so an <c>Equals</c> that leaves a field out hides whatever
/// follows from the other. Values whose <c>Equals</c> was written by hand are therefore compared, field by field, with
/// the first that they equal.
/// </summary>
internal sealed class EqualityAudit(Protocol protocol)
{
    private const int MostKept = 1 << 20;

    private readonly ConcurrentDictionary<(NodeId, object), object> firsts = new(concurrencyLevel: 1, capacity: 0);
    private int kept;

    /// <summary>
    /// Checks the state that a step gave, and the messages that are still in <paramref name="node"/>.
    /// </summary>
    /// <exception cref="InputException">Two values are equal and differ.</exception>
    public void Check(NodeContext node, object? state, object next)
    {
        var type = (next is StateAndRoutes both ? both.State : next).GetType();
        if (!ReferenceEquals(state, next) && FieldComparison.MayIgnoreFields(type))
        {
            Compare(next.Equals(state) ? state : First(node.Id, next), next, "states");
        }

        foreach (ref readonly var effect in node.Effects)
        {
            var message = effect.Message is DataPacket packet ? packet.Header : effect.Message;
            if (message is not null && FieldComparison.MayIgnoreFields(message.GetType()))
            {
                Compare(First(NodeId.None, message), message, "messages");
            }
        }
    }

    public static InputException NotByContent(Protocol protocol, string what, string how) =>
        new($"the {what} of protocol '{protocol.Name}' are not equal by content: {how}");

    private object First(NodeId node, object value)
    {
        if (kept >= MostKept)
        {
            return firsts.GetValueOrDefault((node, value), value);
        }

        object first = firsts.GetOrAdd((node, value), value);
        kept += ReferenceEquals(first, value) ? 1 : 0;
        return first;
    }

    private void Compare(object first, object value, string what)
    {
        if (FieldComparison.Difference(first, value, value.GetType().Name) is { } member)
        {
            throw NotByContent(
                protocol,
                what,
                $"Equals says that two are equal which differ in {member}, "
                    + "so a search would take one for the other. Compare every field, as a record does"
            );
        }
    }
}
