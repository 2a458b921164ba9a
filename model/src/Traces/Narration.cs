namespace Manet.Model;

/// <summary>Tells a run in a networking person's words.</summary>
internal static class Narration
{
    private const int MostLinksShown = 24;

    /// <summary>
    /// The setting, a line for each event with the entries that it changed below it, and how the run ends.
    /// </summary>
    public static string Tell(Replay replay, int? cycleStart)
    {
        var protocol = replay.End.Protocol;
        var names = replay.End.Names;
        List<string> lines = [Setting(protocol, replay.End.Scenario), ""];
        int width = $"{replay.Steps.Count}".Length + 2;
        string indent = new(' ', width + 6);
        int? setback = Setbacks.Last(replay);
        foreach (var (index, step) in replay.Steps.Index())
        {
            if (index == cycleStart)
            {
                lines.Add("from here on the events repeat for ever:");
            }

            string node = names[step.Event.Node];
            string number = $"{index + 1}".PadLeft(width);
            lines.Add($"{number}  {Sentence(step, names)}");
            lines.AddRange(Changes(protocol, names, step).Select(change => $"{indent}{node}'s {change}"));
            if (index == setback)
            {
                string destination = names[replay.Violation!.Destination!.Value];
                lines.Add($"{indent}^ here {node}'s entry for {destination} gets worse, which lets the loop form");
            }
        }

        return string.Join("\n", [.. lines, "", Ending(replay)]);
    }

    public static string Ending(Replay replay)
    {
        string all = $"all {replay.Steps.Count - replay.Added} events happen";
        string property = replay.End.Property.Name;
        return replay switch
        {
            { Violation: { } violation } => violation.Description,
            { Divergence: { } cause } =>
                $"the protocol no longer follows the trace at event {replay.Steps.Count + 1}: {cause}",
            { IsUnjudged: true } => $"{all}, but the network is not at rest after them, so {property} is not judged",
            { Added: > 0 } => $"{all}, and {property} is not violated after the {replay.Added} more that lead to rest",
            _ => $"{all}, and {property} is not violated",
        };
    }

    /// <summary>The protocol and the network, on one line.</summary>
    public static string Setting(Protocol protocol, Scenario scenario)
    {
        var names = scenario.Names;
        int links = scenario.Topology.Links.Count();
        string network =
            Math.Max(links, names.Count) <= MostLinksShown
                ? $"{scenario.Topology}"
                : $"{names.Count} nodes with {links} links";
        var bounds =
            from budget in Enum.GetValues<Budget>()
            where scenario.Bounds[budget] > 0
            select $"{Spelling.Of(budget)} {scenario.Bounds.Text(budget)}";
        string[] costs = protocol.UsesCosts ? [.. scenario.Topology.Costs.Describe(names)] : [];
        NodeSet withholding = [.. scenario.WithheldAtStart.Keys];
        string[] parts =
        [
            $"{Title(protocol)} on {network}",
            costs.Length switch
            {
                0 => "",
                <= MostLinksShown => $"costs {string.Join(", ", costs)}",
                _ => $"{costs.Length} costs stated",
            },
            Pairs("requests", scenario.Requests),
            Pairs("flows", scenario.Flows),
            string.Join(", ", bounds),
            scenario.Order == DeliveryOrder.Link ? "" : $"order {Spelling.Of(scenario.Order)}",
            withholding.IsEmpty ? "" : $"at the start, chance withholds a broadcast of {names.Set(withholding)}",
            scenario.Start == StartState.Cold ? "" : "from a converged start",
        ];
        return string.Join("; ", parts.Where(part => part.Length > 0));

        string Pairs(string what, ValueList<Request> pairs) =>
            pairs.IsEmpty
                ? ""
                : what + string.Concat(pairs.Select(pair => $" {names[pair.Source]}:{names[pair.Destination]}"));
    }

    public static string Title(Protocol protocol) =>
        protocol.Settings.IsEmpty ? protocol.Name : $"{protocol.Name} ({string.Join(", ", protocol.Settings)})";

    public static IEnumerable<RowChange> Changes(Protocol protocol, NodeNames names, ReplayedEvent step) =>
        ReferenceEquals(step.Before, step.After)
            ? []
            : RowChange.Between(protocol.RowsOf(step.Before, names), protocol.RowsOf(step.After, names));

    /// <summary>What happened, and what the node did about it.</summary>
    public static string Sentence(ReplayedEvent step, NodeNames names)
    {
        var deeds = step.Result.Effects.Select(effect => Deed(effect, names)).OfType<string>();
        string[] byChance = step.Event.Withheld == 0 ? [] : ["by chance withholds a broadcast"];
        return string.Join(
            "; ",
            [$"{(step.Event.At is { } at ? $"at {at}, " : "")}{Cause(step, names)}", .. deeds, .. byChance]
        );
    }

    public static string Cause(ReplayedEvent step, NodeNames names)
    {
        var happening = step.Event;
        var node = names[step.Event.Node];
        var peer = names[step.Event.Peer];
        return happening.Kind switch
        {
            EventKind.Request => $"{node} wants a route to {peer}",
            EventKind.Receive when step.Result.Taken is { Addressee.IsNone: false } taken =>
                $"{node} overhears {happening.MessageText} from {peer} to {names[taken.Addressee]}",
            EventKind.Receive => $"{node} receives {happening.MessageText} from {peer}",
            EventKind.Lose => $"{happening.MessageText} from {peer} to {node} is lost",
            EventKind.LinkUp => $"the link {node}-{peer} appears",
            EventKind.LinkDown => $"the link {node}-{peer} breaks",
            EventKind.Notice => $"{node} notices that {peer} is gone",
            EventKind.Timer =>
                $"{node}'s {happening.TimerName} timer{(happening.Peer.IsNone ? "" : $" for {peer}")} runs out",
            EventKind.Packet => $"{node} has a packet for {peer}",
            _ => $"{node} reboots",
        };
    }

    private static string? Deed(Effect effect, NodeNames names) =>
        effect.Kind switch
        {
            EffectKind.Send when effect.To.IsNone => $"broadcasts {effect.Message!.Describe(names)}",
            EffectKind.Send => $"sends {effect.Message!.Describe(names)} to {names[effect.To]}",
            EffectKind.Deliver => "delivers the packet",
            EffectKind.Drop => $"drops {effect.Message!.Describe(names)} ({Spelling.Of(effect.Cause)})",
            EffectKind.Note => $"[{effect.Note}]",
            EffectKind.Witness when Witness.DoubtAmong([effect.Note!]) is not null => "[not by its routes]",
            _ => null,
        };
}
