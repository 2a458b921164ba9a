namespace Manet.Model;

/// <summary>A running timer. Its length is kept only where a property needs it, so that it splits no states.</summary>
internal readonly record struct ArmedTimer(TimerId Id, Duration Length);

/// <summary>All that an untimed search holds for a node.</summary>
/// <param name="Value">The protocol's state.</param>
/// <param name="Timers">Its running timers, in order.</param>
/// <param name="Violation">How one of its steps has violated the property. Kept here, it makes that a violation of a state like any other.</param>
internal sealed record NodeState(object Value, ValueList<ArmedTimer> Timers, Violation? Violation = null);

internal sealed record NodeStep(NodeState Next, ValueList<Effect> Effects);

/// <summary>
/// Runs one step of one node for the untimed engines, and keeps its timers. Timers that the bounds never let fire are not
/// kept. Threads may share it.
/// </summary>
internal sealed class NodeStepper(Protocol protocol, Scenario scenario, Property property)
{
    private readonly ContractAudit audit = new(protocol, isSearch: true);
    private readonly bool keepsEveryTimer = property.When == Moment.Converged;

    /// <summary>The step of a node; <paramref name="state"/> is null at a start or restart.</summary>
    public NodeStep Step(NodeId node, NodeState? state, in Input input)
    {
        var context = new NodeContext(protocol, scenario.Topology.Count);
        context.Begin(node);
        object next = audit.Step(context, state?.Value, input);
        StepAudit.Check(protocol, scenario.Names, state?.Value, input, next, context);
        var timers = state?.Timers ?? default;
        if (input.Timer is { } fired)
        {
            timers = Disarm(timers, fired);
        }

        foreach (ref readonly var effect in context.Effects)
        {
            timers = effect.Kind switch
            {
                EffectKind.SetTimer or EffectKind.ExtendTimer or EffectKind.InheritTimer => Arm(timers, effect),
                EffectKind.CancelTimer => Disarm(timers, effect.Timer),
                _ => timers,
            };
        }

        var (violation, witness) = StepJudge.Judge(property, protocol, scenario.Names, state?.Value, input, next, context);
        ValueList<Effect> effects = [.. context.Effects];
        if (property.PremiseWitness is not null)
        {
            effects = effects.RemoveAll(property.IsMimickedBy);
        }

        effects = witness is null ? effects : effects.Add(new() { Kind = EffectKind.Witness, Note = witness });
        return new(new NodeState(next, timers, state?.Violation ?? violation), effects);
    }

    /// <summary>A state that was reached with every timer kept, as this stepper would have kept it.</summary>
    public NodeState Adopt(NodeState state) => state with
    {
        Timers = state.Timers.Aggregate(default(ValueList<ArmedTimer>), (kept, timer) => Arm(kept, new Effect { Kind = EffectKind.SetTimer, Timer = timer.Id, After = timer.Length })),
    };

    private static ValueList<ArmedTimer> Disarm(ValueList<ArmedTimer> timers, TimerId timer) =>
        Find(timers, timer) is var at and >= 0 ? timers.RemoveAt(at) : timers;

    /// <summary>The timer's index, or the complement of where it belongs.</summary>
    private static int Find(ValueList<ArmedTimer> timers, TimerId timer)
    {
        int at = 0;
        while (at < timers.Count && TimerId.Compare(timers[at].Id, timer) < 0)
        {
            at++;
        }

        return at < timers.Count && timers[at].Id == timer ? at : ~at;
    }

    private ValueList<ArmedTimer> Arm(ValueList<ArmedTimer> timers, in Effect effect)
    {
        if (!keepsEveryTimer && Budgets.For(effect.Timer.Kind.Role) is { } budget && scenario.Bounds[budget] == 0)
        {
            return timers;
        }

        var armed = new ArmedTimer(effect.Timer, keepsEveryTimer ? effect.After + effect.Jitter : default);
        int at = Find(timers, effect.Timer);
        return at < 0 ? timers.Insert(~at, armed)
            : timers[at] == armed || (effect.Kind == EffectKind.ExtendTimer && timers[at].Length > armed.Length) ? timers
            : timers.SetItem(at, armed);
    }
}
