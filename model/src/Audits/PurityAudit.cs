using System.Numerics;

namespace Manet.Model;

/// <summary>
/// Engines remember steps and compare states, so an impure step or a state that is not equal by content would give a
/// wrong verdict or an endless search. A sampled step is therefore run again at once, and some again much later. That
/// proves nothing.
/// </summary>
internal sealed class PurityAudit(Protocol protocol, bool isSearch)
{
    private const int MostKept = 32;

    private readonly Taken?[] kept = new Taken?[MostKept];
    private uint checks;
    private uint repeats;

    /// <summary>What a step is given, in a form that shows whether the step changed it.</summary>
    public static (int? State, int? Message) Fingerprint(object? state, in Input input) =>
        (state?.GetHashCode(), input.Message?.GetHashCode());

    /// <summary>Checks a step whose effects are still in <paramref name="node"/>.</summary>
    /// <exception cref="InputException">The step is not pure.</exception>
    public void Check(NodeContext node, object? state, in Input input, (int? State, int? Message) given, object next)
    {
        var left = Fingerprint(state, input);
        if (left != given)
        {
            string what = left.State != given.State ? "state" : "message";
            throw Impure(input, $"changed the {what} that it was given; make a changed copy");
        }

        var step = new Taken(node.Id, node.Nodes, node.Costs, state, input, next, node.Effects.ToArray());
        Repeat(step);
        if (isSearch && input is { Kind: InputKind.Originate, Message: DataPacket packet })
        {
            RepeatWithOtherId(step, packet);
        }

        // Slot n holds the latest step whose count ends in n zero bits, so there is one of every age.
        kept[BitOperations.TrailingZeroCount(++checks) % MostKept] = step;
    }

    /// <summary>
    /// A field that changes late gives the same result twice running, but not the one that it gave long before.
    /// </summary>
    /// <exception cref="InputException">The step now gives another result.</exception>
    public void RepeatAnEarlierStep()
    {
        if (kept[++repeats % (BitOperations.Log2(checks) + 1)] is { } step)
        {
            Repeat(step);
        }
    }

    private (NodeContext Context, object Next) Run(Taken step, in Input input)
    {
        var context = new NodeContext(protocol, step.Nodes, step.Costs);
        context.Begin(step.Node);
        object next = protocol.Step(context, step.State, input);
        context.End();
        return (context, next);
    }

    private void Repeat(Taken step)
    {
        var (again, next) = Run(step, step.Input);
        Compare(step.Input, step.Next, next, "states");
        if (step.Effects.Length != again.Effects.Length)
        {
            throw Unrepeatable(step.Input, "numbers of effects");
        }

        for (int at = 0; at < step.Effects.Length; at++)
        {
            var one = step.Effects[at];
            var another = again.Effects[at];
            if (one.Message is not null)
            {
                Compare(step.Input, one.Message, another.Message, "messages");
            }

            if (one != another)
            {
                bool isKind = one.Timer.Kind != another.Timer.Kind;
                throw Unrepeatable(
                    step.Input,
                    isKind ? "kinds of timer (keep each TimerKind in a static field)" : "effects"
                );
            }
        }
    }

    private void RepeatWithOtherId(Taken step, DataPacket packet)
    {
        var (again, _) = Run(step, Input.Originate(packet with { Id = packet.Id + 1 }));
        if (!step.Effects.Select(Outline).SequenceEqual(again.Effects.ToArray().Select(Outline)))
        {
            throw ContractAudit.Breach(
                protocol,
                step.Input,
                "acts on DataPacket.Id, which is 0 for every packet of a search; "
                    + "number the packets in a Header of your own"
            );
        }

        // An id may be copied into a header or a timer's tag, as long as nothing is decided by it.
        static (EffectKind, NodeId, TimerKind?) Outline(Effect effect) => (effect.Kind, effect.To, effect.Timer.Kind);
    }

    private void Compare(in Input input, object one, object? another, string what)
    {
        if (!one.Equals(another))
        {
            throw FieldComparison.ComparedByReference(one, another, one.GetType().Name) is { } member
                ? EqualityAudit.NotByContent(
                    protocol,
                    what,
                    $"{member}, which is compared by reference. Use records, ValueList, NodeMap and NodeSet"
                )
                : Unrepeatable(input, what);
        }

        if (!ReferenceEquals(one, another) && one.GetHashCode() != another.GetHashCode())
        {
            throw EqualityAudit.NotByContent(
                protocol,
                what,
                $"{one.GetType().Name}.GetHashCode differs for equal values"
            );
        }
    }

    private InputException Unrepeatable(in Input input, string what) =>
        Impure(
            input,
            $"gave different {what} when run twice on the same state. "
                + "Keep nothing that changes in the protocol's fields, and use no clock or random generator"
        );

    private InputException Impure(in Input input, string how) =>
        new($"protocol '{protocol.Name}' is not pure: its step for {input.Describe()} {how}");

    private sealed record Taken(
        NodeId Node,
        int Nodes,
        LinkCosts Costs,
        object? State,
        Input Input,
        object Next,
        Effect[] Effects
    );
}
