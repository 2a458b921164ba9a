using System.Text.Json.Nodes;

namespace Manet.Runner;

/// <summary>The verdict on one combination of options.</summary>
/// <param name="Settings">The <c>option=value</c> of each option that was varied.</param>
/// <param name="Outcome">The verdict.</param>
/// <param name="Trace">If it is violated, events that show it. They may have been found under other settings.</param>
/// <param name="TraceFile">Where that trace was written.</param>
public sealed record ReadingResult(ValueList<string> Settings, Outcome Outcome, Trace? Trace, string? TraceFile);

/// <summary>
/// A table of readings. Its outcome is violated if any reading is, and otherwise the weakest of theirs.
/// </summary>
public sealed class ReadingsAnswer : Answer
{
    private readonly string protocol;
    private readonly Property property;
    private readonly ReadingTable table;
    private readonly IReadOnlyList<Judgement> judgements;

    internal ReadingsAnswer(
        string protocol,
        Property property,
        ReadingTable table,
        IReadOnlyList<Judgement> judgements,
        Dictionary<Trace, string> files
    )
        : base(Worst(judgements), Tally(judgements))
    {
        this.protocol = protocol;
        this.property = property;
        this.table = table;
        this.judgements = judgements;
        Readings =
        [
            .. judgements.Select(judgement => new ReadingResult(
                [.. table.SettingsOf(judgement.Choice)],
                judgement.Outcome,
                judgement.Trace,
                judgement.Trace is null ? null : files.GetValueOrDefault(judgement.Trace)
            )),
        ];
    }

    /// <summary>Every combination.</summary>
    public IReadOnlyList<ReadingResult> Readings { get; }

    internal override string Body =>
        $"{protocol}, {property.Name}, {Summary}\n\n{Draw([.. table.Axes], table.Condense(judgements))}";

    /// <inheritdoc/>
    public override JsonObject ToJson()
    {
        var json = new JsonObject { ["property"] = property.Name, ["combinations"] = Readings.Count };
        foreach (var outcome in (Outcome[])[Outcome.Proved, Outcome.Holds, Outcome.Violated, Outcome.Undecided])
        {
            json[Spelling.Of(outcome)] = Readings.Count(reading => reading.Outcome == outcome);
        }

        json["readings"] = new JsonArray([
            .. Readings.Select(reading => new JsonObject
            {
                ["settings"] = JsonOutput.Strings(reading.Settings),
                ["verdict"] = Spelling.Of(reading.Outcome),
                ["trace_file"] = reading.TraceFile,
            }),
        ]);
        return json;
    }

    private static Outcome Worst(IReadOnlyList<Judgement> judgements) =>
        judgements.Any(judgement => judgement.Outcome == Outcome.Violated)
            ? Outcome.Violated
            : judgements.Max(judgement => judgement.Outcome);

    private static string Tally(IReadOnlyList<Judgement> judgements)
    {
        var counts = judgements
            .CountBy(judgement => judgement.Outcome)
            .OrderBy(kind => kind.Key)
            .Select(kind => $"{kind.Value:N0} {Spelling.Of(kind.Key)}");
        return $"{judgements.Count:N0} combinations: {string.Join(", ", counts)}";
    }

    private static string Draw(OptionAxis[] axes, IEnumerable<ReadingGroup> groups) =>
        TextTable.Of([
            ["verdict", "count", .. axes.Select(axis => axis.Option)],
            .. groups.SelectMany(group => Lines(axes, group)),
        ]);

    /// <summary>A group's values on one axis stand one under another.</summary>
    private static IEnumerable<string[]> Lines(OptionAxis[] axes, ReadingGroup group)
    {
        string[][] columns =
        [
            [Spelling.Of(group.Outcome)],
            [$"{group.Count}"],
            .. axes.Zip(group.Choices, (axis, values) =>
                values.Count > 1 && values.Count == axis.Values.Count
                    ? ["any"]
                    : values.Select(value => axis.Values[value]).ToArray()
            ),
        ];
        return Enumerable
            .Range(0, columns.Max(column => column.Length))
            .Select(line => columns.Select(column => column.ElementAtOrDefault(line) ?? "").ToArray());
    }
}
