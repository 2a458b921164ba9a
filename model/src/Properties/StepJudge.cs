namespace Manet.Model;

/// <summary>What judging one step gave.</summary>
/// <param name="Violation">How the step violates the property, if it does.</param>
/// <param name="Witness">That the property's premise was met, or a doubt that rules out a good verdict.</param>
internal readonly record struct StepJudgement(Violation? Violation, string? Witness);

/// <summary>Judges what only a step can show: a property of steps, and where packets really go.</summary>
internal static class StepJudge
{
    /// <summary>Judges a step whose effects are still in <paramref name="node"/>.</summary>
    public static StepJudgement Judge(
        Property property,
        Protocol protocol,
        NodeNames names,
        object? before,
        in Input input,
        object after,
        NodeContext node
    )
    {
        if (property.OfSteps is var (premise, check))
        {
            var step = new StepView(protocol, names, node.Id, before, input, after, [.. node.Effects]);
            return premise.IsMet(step) ? new(check(step), premise.Witness) : default;
        }

        StepJudgement judgement = default;
        foreach (ref readonly var effect in node.Effects)
        {
            if (ForwardingAudit.Stray(protocol, node.Id, before, input, after, effect) is { } stray)
            {
                judgement = judgement with
                {
                    Witness = Witness.Doubt(ForwardingAudit.Describe(names, node.Id, effect.To, stray)),
                };
            }
            else if (
                property == Property.LoopFree
                && ForwardingAudit.Circle(node.Id, effect) is { IsEmpty: false } members
            )
            {
                var destination = ((DataPacket)effect.Message!).Destination;
                string description =
                    $"a packet for {names[destination]} circles to its hop limit: "
                    + $"{names.Path(members.Add(members[0]))}";
                judgement = judgement with { Violation = new(description, members, destination) };
            }
        }

        return judgement;
    }
}
