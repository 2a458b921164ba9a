namespace Manet.Model;

/// <summary>All that an untimed search holds for a node.</summary>
/// <param name="Value">The protocol's state.</param>
/// <param name="Timers">Its running timers, in order.</param>
/// <param name="Violation">
/// How one of its steps has violated the property. Kept here, it makes that a violation of a state like any other.
/// </param>
internal sealed record NodeState(object Value, ValueList<ArmedTimer> Timers, Violation? Violation = null);

internal sealed record NodeStep(NodeState Next, ValueList<Effect> Effects);

/// <summary>
/// Runs one step of one node for the untimed engines, and keeps its timers. Timers that the bounds never let fire are
/// not kept. Threads may share it.
/// </summary>
internal sealed class NodeStepper(Protocol protocol, Scenario scenario, Property property)
{
    private readonly ContractAudit audit = new(protocol, isSearch: true);
    private readonly Bounds? timerBounds = property.When == Moment.Converged ? null : scenario.Bounds;

    /// <summary>The step of a node; <paramref name="state"/> is null at a start or restart.</summary>
    public NodeStep Step(NodeId node, NodeState? state, in Input input)
    {
        var context = new NodeContext(protocol, scenario.Topology.Count, scenario.Topology.Costs);
        context.Begin(node);
        object next = audit.Step(context, state?.Value, input);
        StepAudit.Check(protocol, scenario.Names, state?.Value, input, next, context);
        var timers = new ArmedTimers(state?.Timers ?? default, timerBounds);
        if (input.Timer is { } fired)
        {
            timers.Stop(fired);
        }

        foreach (ref readonly var effect in context.Effects)
        {
            TimerEffects.Apply(ref timers, effect);
        }

        var (violation, witness) = StepJudge.Judge(
            property,
            protocol,
            scenario.Names,
            state?.Value,
            input,
            next,
            context
        );
        ValueList<Effect> effects = [.. context.Effects];
        if (property.PremiseWitness is not null)
        {
            effects = effects.RemoveAll(property.IsMimickedBy);
        }

        effects = witness is null ? effects : effects.Add(new() { Kind = EffectKind.Witness, Note = witness });
        return new(new NodeState(next, timers.Running, state?.Violation ?? violation), effects);
    }

    /// <summary>A state that was reached with every timer kept, as this stepper would have kept it.</summary>
    public NodeState Adopt(NodeState state)
    {
        var timers = new ArmedTimers(default, timerBounds);
        foreach (var (timer, length) in state.Timers)
        {
            timers.Start(timer, length, Duration.Zero);
        }

        return state with
        {
            Timers = timers.Running,
        };
    }
}
