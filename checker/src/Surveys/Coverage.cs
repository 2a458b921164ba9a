using System.Reflection;
using System.Runtime.CompilerServices;

namespace Manet.Checker;

/// <summary>
/// Which of a protocol's handlers and message kinds complete searches have reached. The protocol declares nothing for
/// this: its handlers are the methods that it overrides, and its messages and timers are those of its namespaces.
/// </summary>
public sealed class Coverage
{
    private const BindingFlags Any = BindingFlags.Public | BindingFlags.NonPublic;

    private static readonly string[] Handlers =
    [
        "Restart",
        "OnPacket",
        "OnRouteWanted",
        "OnNeighbourLost",
        "OnSendFailed",
        "OnOverhear",
    ];

    private readonly SortedSet<string> all = new(StringComparer.Ordinal);
    private readonly SortedSet<string> reached = new(StringComparer.Ordinal);

    /// <summary>Nothing of this protocol is reached yet.</summary>
    public Coverage(Protocol protocol)
    {
        List<Type> lineage = [];
        var type = protocol.GetType();
        for (; type.Assembly != typeof(Protocol).Assembly; type = type.BaseType!)
        {
            lineage.Add(type);
        }

        all.UnionWith(
            Handlers.Where(handler =>
                lineage.Exists(own =>
                    own.GetMethod(handler, Any | BindingFlags.Instance | BindingFlags.DeclaredOnly) is not null
                )
            )
        );
        var neighbours = lineage
            .SelectMany(own =>
                own.Assembly.GetTypes()
                    .Where(other => other.Namespace == own.Namespace && !other.ContainsGenericParameters)
            )
            .Distinct()
            .ToList();
        all.UnionWith(
            neighbours
                .Where(message => !message.IsAbstract && message.IsSubclassOf(typeof(Message)))
                .Select(KindOf)
                .OfType<string>()
                .Select(OfMessage)
        );

        // A part of the state, such as a send buffer, may bring a timer of its own.
        var owners = neighbours.Concat(type.GenericTypeArguments[0].GetProperties().Select(part => part.PropertyType));
        all.UnionWith(
            owners
                .SelectMany(owner => owner.GetFields(Any | BindingFlags.Static))
                .Where(field => field.FieldType == typeof(TimerKind))
                .Select(field => OfTimer(((TimerKind)field.GetValue(null)!).Name))
        );
    }

    /// <summary>Whether any search has been added.</summary>
    public bool IsKnown { get; private set; }

    /// <summary>What some search reached, in alphabetical order.</summary>
    public IEnumerable<string> Reached => reached;

    /// <summary>What no search reached.</summary>
    public IEnumerable<string> Missed => all.Where(name => !reached.Contains(name));

    /// <summary>Adds a search that came to its end, and so took every message that it sent.</summary>
    internal void Add(StateSpace space)
    {
        lock (reached)
        {
            IsKnown = true;
            reached.UnionWith(space.Start.Nodes.SelectMany(node => space.Start.Inbox(node)).SelectMany(Receiving));
            reached.UnionWith(
                space
                    .AllMade.SelectMany(move => move.Sends)
                    .Select(send => send.Envelope)
                    .Distinct()
                    .Select(space.Envelope)
                    .SelectMany(Receiving)
            );
            reached.UnionWith(
                space.AllMade.SelectMany(Making).Where(name => !Handlers.Contains(name) || all.Contains(name))
            );
        }
    }

    private static string OfMessage(string kind) => $"message {kind}";

    private static string OfTimer(string name) => $"timer {name}";

    /// <summary>
    /// A kind is nearly always a constant. One that is worked out from the message's fields is known only once it is
    /// seen.
    /// </summary>
    private static string? KindOf(Type message)
    {
        try
        {
            return ((Message)RuntimeHelpers.GetUninitializedObject(message)).Kind;
        }
        catch (NullReferenceException)
        {
            return null;
        }
    }

    private static IEnumerable<string> Making(Move move)
    {
        if (
            move.Effects.Any(effect =>
                effect.Kind == EffectKind.Send && !effect.To.IsNone && !move.Hearers.Contains(effect.To)
            )
        )
        {
            yield return "OnSendFailed";
        }

        string? handler = move.Event.Kind switch
        {
            EventKind.Request => "OnRouteWanted",
            EventKind.Notice => "OnNeighbourLost",
            EventKind.Timer => OfTimer(move.Event.TimerName!),
            EventKind.Packet => "OnPacket",
            EventKind.Reboot => "Restart",
            _ => null,
        };
        if (handler is not null)
        {
            yield return handler;
        }
    }

    private static IEnumerable<string> Receiving(Envelope envelope) =>
        envelope switch
        {
            { Addressee.IsNone: false } => ["OnOverhear"],
            { Message: DataPacket { Header: { } header } } => ["OnPacket", OfMessage(header.Kind)],
            { Message: DataPacket } => ["OnPacket"],
            _ => [OfMessage(envelope.Message.Kind)],
        };
}
