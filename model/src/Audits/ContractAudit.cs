using System.Runtime.CompilerServices;

namespace Manet.Model;

/// <summary>
/// Runs the steps of one run, and holds the protocol to its contract. Cheap rules are checked at every step. Dear ones
/// are checked at each of a question's first steps, and then at steps spread over the whole run. Threads may share it.
/// </summary>
/// <param name="protocol">Whose steps to run.</param>
/// <param name="isSearch">Whether the engine compares states. It then pays for more checks at every step.</param>
internal sealed class ContractAudit(Protocol protocol, bool isSearch)
{
    /// <summary>How many steps at the start of a question get every check.</summary>
    public const int FirstSteps = 2048;

    // The gap between samples is this, or this part of the steps so far, so a long run pays next to nothing.
    private const int Spacing = 64;

    private readonly Declarations declared = protocol.Declared;
    private readonly PurityAudit purity = new(protocol, isSearch);
    private readonly EqualityAudit equality = new(protocol);

    // Threads may race on these: that moves only which steps are sampled.
    private long steps;
    private long nextSample = Spacing;

    /// <summary>The protocol's step; <paramref name="state"/> is null at a start or restart.</summary>
    /// <exception cref="InputException">The protocol breaks the contract.</exception>
    public object Step(NodeContext node, object? state, in Input input)
    {
        if ((++steps >= nextSample || protocol.StepsToAudit > 0) && !protocol.IsExternal)
        {
            return SampledStep(node, state, input);
        }

        object next = CheckedStep(node, state, input);
        if (isSearch)
        {
            CheckOutcome(node, state, input, next);
        }

        return next;
    }

    /// <summary>The refusal of a step. <paramref name="fault"/> says what it did.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static InputException Breach(Protocol protocol, in Input input, string fault) =>
        Breach(protocol, $"its step for {input.Describe()} {fault}");

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static InputException Breach(Protocol protocol, string fault) =>
        new($"protocol '{protocol.Name}' breaks the contract: {fault}");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private object CheckedStep(NodeContext node, object? state, in Input input)
    {
        object next = protocol.Step(node, state, input) ?? throw Breach(protocol, input, "returned no state");
        node.End();
        return node.HasEffects && EffectAudit.Fault(node, declared.Timers) is { } fault
            ? throw Breach(protocol, input, fault)
            : next;
    }

    private object SampledStep(NodeContext node, object? state, in Input input)
    {
        var given = PurityAudit.Fingerprint(state, input);
        object next = CheckedStep(node, state, input);
        purity.Check(node, state, input, given, next);
        CheckOutcome(node, state, input, next);
        if (!ReferenceEquals(state, next))
        {
            RouteAudit.CheckWhole(protocol, node, next);
        }

        if (protocol.StepsToAudit > 0)
        {
            protocol.StepsToAudit--;
        }

        if (steps >= nextSample)
        {
            nextSample = steps + Math.Max(Spacing, steps / Spacing);
            declared.CheckUnchanged(protocol);
            purity.RepeatAnEarlierStep();
        }

        return next;
    }

    private void CheckOutcome(NodeContext node, object? state, in Input input, object next)
    {
        equality.Check(node, state, next);
        if (!ReferenceEquals(state, next))
        {
            var earlier = state is null ? null : protocol.RoutesOf(state);
            RouteAudit.AddChanges(protocol, node.Nodes, earlier, protocol.RoutesOf(next), []);
        }

        if (input.Kind == InputKind.NeighbourLost && protocol.NeighboursReliedOnIn(next).Contains(input.Peer))
        {
            throw Breach(
                protocol,
                input,
                "left the lost neighbour in NeighboursReliedOn, "
                    + "so the network could never be at rest; OnNeighbourLost must give up what goes through it"
            );
        }
    }
}
