using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;

namespace Manet.Model;

/// <summary>
/// Holds a node's packets to its routes. Properties judge the routes, so they say nothing of a packet that goes another
/// way.
/// </summary>
internal static class ForwardingAudit
{
    private const int DeepestPart = 3;

    private static readonly ConcurrentDictionary<Type, FieldInfo[]> PacketFields = new();
    private static readonly ConcurrentDictionary<Type, FieldInfo[]> PathFields = new();

    /// <summary>
    /// The packet that an effect sends to a neighbour which neither the node's routes nor a source route names, if it
    /// does.
    /// </summary>
    public static DataPacket? Stray(
        Protocol protocol,
        NodeId node,
        object? before,
        in Input input,
        object after,
        in Effect effect
    )
    {
        if (effect.Kind != EffectKind.Send || effect.To.IsNone || PacketIn(effect.Message!) is not { } packet)
        {
            return null;
        }

        // A relay may strike itself and its next hop off the header, so the header that it was given counts too.
        var next = effect.To;
        bool isNamed =
            Offers(protocol.RoutesOf(after), packet.Destination, next)
            || (before is not null && Offers(protocol.RoutesOf(before), packet.Destination, next))
            || HeaderLeads(effect.Message, node, next, packet.Destination)
            || (
                input.Message is { } taken
                && PacketIn(taken) is not null
                && HeaderLeads(taken, node, next, packet.Destination)
            )
            || KnowsPath(protocol, after, next, packet.Destination)
            || (before is not null && KnowsPath(protocol, before, next, packet.Destination));
        return isNamed ? null : packet;
    }

    /// <summary>The nodes that a packet was going round, if an effect drops it at the hop limit; else none.</summary>
    public static ValueList<NodeId> Circle(NodeId node, in Effect effect) =>
        effect is { Kind: EffectKind.Drop, Cause: DropCause.HopLimit, Message: DataPacket packet }
            ? Trail.CircleThrough(packet.Trail, node)
            : [];

    public static string Describe(NodeNames names, NodeId node, NodeId next, DataPacket stray) =>
        $"{names[node]} forwards a packet for {names[stray.Destination]} to {names[next]}, which neither its "
        + "Routes nor a source route names";

    private static bool Offers(Forwarding routes, NodeId destination, NodeId next) =>
        routes.NextHop(destination) == next || routes.Alternatives(destination).Contains(next);

    /// <summary>A protocol may wrap a packet in a message of its own.</summary>
    public static DataPacket? PacketIn(Message message)
    {
        if (message is DataPacket packet)
        {
            return packet;
        }

        var fields = PacketFields.GetOrAdd(message.GetType(), static type =>
            [.. FieldsOf(type).Where(field => field.FieldType == typeof(DataPacket))]
        );
        return fields.Length == 0 ? null : (DataPacket?)fields[0].GetValue(message);
    }

    private static bool KnowsPath(Protocol protocol, object state, NodeId next, NodeId destination) =>
        protocol.SourceRoutesOf(state).Any(path => path.Count > 1 && path[1] == next && path.Contains(destination));

    /// <summary>
    /// A source route is any list of nodes in a header. It may leave out the source and the destination, as DSR's does
    /// on the wire.
    /// </summary>
    private static bool HeaderLeads(object? part, NodeId node, NodeId next, NodeId destination, int depth = 0)
    {
        if (part is IEnumerable<NodeId> nodes)
        {
            var path = nodes as ValueList<NodeId>? ?? [.. nodes];
            return part is not NodeSet
                && (next == destination || path.AsSpan().LastIndexOf(next) > path.AsSpan().IndexOf(node));
        }

        if (part is null || depth > DeepestPart)
        {
            return false;
        }

        foreach (
            var field in PathFields.GetOrAdd(part.GetType(), static type => [.. FieldsOf(type).Where(MayHoldPath)])
        )
        {
            if (HeaderLeads(field.GetValue(part), node, next, destination, depth + 1))
            {
                return true;
            }
        }

        return false;
    }

    private static bool MayHoldPath(FieldInfo field) =>
        typeof(IEnumerable<NodeId>).IsAssignableFrom(field.FieldType)
        || typeof(Message).IsAssignableFrom(field.FieldType)
        || !(
            field.FieldType.IsPrimitive
            || field.FieldType.Assembly == typeof(Message).Assembly
            || typeof(IEnumerable).IsAssignableFrom(field.FieldType)
        );

    private static IEnumerable<FieldInfo> FieldsOf(Type? type) =>
        type is null
            ? []
            : type.GetFields(
                    BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly
                )
                .Concat(FieldsOf(type.BaseType));
}
