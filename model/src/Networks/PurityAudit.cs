using System.Collections;
using System.Reflection;

namespace Manet.Model;

/// <summary>
/// Engines remember steps and compare states, so an impure step or a state that is not equal by content would give a wrong verdict
/// or an endless search. A protocol's first steps are therefore each run twice. That catches the usual slips, and proves nothing.
/// </summary>
internal static class PurityAudit
{
    public const int Steps = 2048;

    private const int DeepestMember = 24;

    /// <summary>The protocol's step.</summary>
    /// <exception cref="InputException">The protocol breaks the contract.</exception>
    public static object Step(Protocol protocol, NodeContext node, object? state, in Input input) =>
        protocol.StepsToAudit > 0 ? StepTwice(protocol, node, state, input) : protocol.Step(node, state, input);

    private static object StepTwice(Protocol protocol, NodeContext node, object? state, in Input input)
    {
        protocol.StepsToAudit--;
        int? hash = state?.GetHashCode();
        object next = protocol.Step(node, state, input);
        if (next is null || hash != state?.GetHashCode())
        {
            throw Impure(protocol, input, next is null ? "returned no state" : "changed the state that it was given; return a changed copy");
        }

        var again = new NodeContext(protocol, node.Nodes);
        again.Begin(node.Id);
        Compare(protocol, input, next, protocol.Step(again, state, input), "states");
        if (node.Effects.Length != again.Effects.Length)
        {
            throw Unrepeatable(protocol, input, "numbers of effects");
        }

        for (int at = 0; at < node.Effects.Length; at++)
        {
            var (one, another) = (node.Effects[at], again.Effects[at]);
            if (one.Message is not null && another.Message is not null)
            {
                Compare(protocol, input, one.Message, another.Message, "messages");
            }

            if (one != another)
            {
                throw Unrepeatable(protocol, input, one.Timer.Kind != another.Timer.Kind ? "kinds of timer (keep each TimerKind in a static field)" : "effects");
            }
        }

        return state is null || ReferenceEquals(state, next) || !state.Equals(next) || protocol.RoutesOf(state).Equals(protocol.RoutesOf(next))
            ? next
            : throw NotByContent(protocol, "states", $"{next.GetType().Name}.Equals says that two states with different routes are equal");
    }

    private static void Compare(Protocol protocol, in Input input, object one, object another, string what)
    {
        if (!one.Equals(another))
        {
            throw ComparedByReference(one, another, one.GetType().Name, depth: 0) is { } member
                ? NotByContent(protocol, what, $"{member}, which is compared by reference. Use records, ValueList, NodeMap and NodeSet")
                : Unrepeatable(protocol, input, what);
        }

        if (one.GetHashCode() != another.GetHashCode())
        {
            throw NotByContent(protocol, what, $"{one.GetType().Name}.GetHashCode differs for equal values");
        }
    }

    /// <summary>The member that makes two values unequal though they hold the same; null if what they hold differs.</summary>
    private static string? ComparedByReference(object? one, object? another, string path, int depth)
    {
        if (one is null or string || one.GetType() != another?.GetType() || one.GetType().IsPrimitive || depth > DeepestMember)
        {
            return null;
        }

        var (parts, others) = (Parts(one), Parts(another));
        string?[] causes = [.. parts.Zip(others).Where(pair => !Equals(pair.First.Value, pair.Second.Value))
            .Select(pair => ComparedByReference(pair.First.Value, pair.Second.Value, path + pair.First.Name, depth + 1))];
        return parts.Count != others.Count || causes.Contains(null) ? null : causes.FirstOrDefault() ?? $"{path} is of the type {one.GetType().Name.Split('`')[0]}";
    }

    private static List<(string Name, object? Value)> Parts(object whole)
    {
        List<(string, object?)> parts = whole is IEnumerable items ? [.. items.Cast<object?>().Select(item => ("[]", item))] : [];
        for (var type = whole is IEnumerable ? null : whole.GetType(); type is not null; type = type.BaseType)
        {
            // The field behind a property is named <Property>k__BackingField.
            parts.AddRange(type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly)
                .Select(field => ("." + field.Name.TrimStart('<').Split('>')[0], field.GetValue(whole))));
        }

        return parts;
    }

    private static InputException Unrepeatable(Protocol protocol, in Input input, string what) =>
        Impure(protocol, input, $"gave different {what} when run twice on the same state. Keep nothing that changes in the protocol's fields, and use no clock or random generator");

    private static InputException Impure(Protocol protocol, in Input input, string how) =>
        new($"protocol '{protocol.Name}' is not pure: its step for {$"{Spelling.Of(input.Kind)} {input.Message?.Kind}".TrimEnd()} {how}");

    private static InputException NotByContent(Protocol protocol, string what, string how) => new($"the {what} of protocol '{protocol.Name}' are not equal by content: {how}");
}
