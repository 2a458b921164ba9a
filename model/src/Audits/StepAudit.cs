using System.Runtime.CompilerServices;

namespace Manet.Model;

/// <summary>
/// Closes the gap between proof and code: a step of a protocol that has a <see cref="RouteReading"/> must be, for each
/// destination, one sequence of the theorem's steps. <see cref="TableStep"/> looks for it. Where the engine keeps the
/// table, every step is such a sequence.
/// </summary>
internal static class StepAudit
{
    // Each protocol's exempt copy. A copy is its own.
    private static readonly ConditionalWeakTable<Protocol, Protocol> Exempt = [];

    /// <summary>
    /// The same protocol, whose steps are not audited: a run that breaks the rules can still show a real loop.
    /// </summary>
    public static Protocol Without(Protocol protocol) =>
        protocol.Reading is null ? protocol : Exempt.GetValue(protocol, original =>
            {
                var copy = (Protocol)Copy(original);
                Exempt.Add(copy, copy);
                return copy;
            });

    /// <summary>Checks a step whose effects are still in <paramref name="node"/>.</summary>
    /// <exception cref="InputException">The proof does not allow the step.</exception>
    public static void Check(
        Protocol protocol,
        NodeNames names,
        object? before,
        in Input input,
        object after,
        NodeContext node
    )
    {
        if (
            !node.EngineKeepsRoutes
            && protocol.Reading is { } reading
            && !IsExempt(protocol)
            && Fault(protocol, reading, names, before, input, after, node) is { } fault
        )
        {
            throw new InputException(
                $"protocol '{protocol.Name}' steps outside its route rules, so no proof covers it: node "
                    + $"{names[node.Id]} {fault}"
            );
        }
    }

    private static bool IsExempt(Protocol protocol) =>
        Exempt.TryGetValue(protocol, out var copy) && ReferenceEquals(copy, protocol);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = nameof(MemberwiseClone))]
    private static extern object Copy(object original);

    private static string? Fault(
        Protocol protocol,
        RouteReading reading,
        NodeNames names,
        object? before,
        in Input input,
        object after,
        NodeContext node
    )
    {
        if (protocol.RoutesOf(after) is not RouteTable table || table.Self != node.Id || table.Reading != reading)
        {
            return "does not keep its routes in a RouteTable with its own address and the protocol's reading";
        }

        var earlier = before is null ? new RouteTable(node.Id, reading) : (RouteTable)protocol.RoutesOf(before);
        var step = new TableStep(earlier, table, input, node.Effects);
        foreach (var destination in step.Destinations)
        {
            var entry = earlier[destination];
            if (!step.Follows(reading, destination, entry))
            {
                return step.Silent.Follows(reading, destination, entry)
                    ? $"advertised a route to {names[destination]} that the table which it kept does not stand behind"
                    : $"changed its entry for {names[destination]} in a way that no rule gives for this input";
            }
        }

        return null;
    }
}
