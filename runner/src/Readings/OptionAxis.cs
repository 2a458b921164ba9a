namespace Manet.Runner;

/// <summary>
/// An option that a table of readings varies. Its first value is the one that the protocol has unless told otherwise.
/// </summary>
internal sealed record OptionAxis(string Option, IReadOnlyList<string> Values)
{
    /// <summary>Reads <c>option</c>, which stands for all its values, or <c>option=a,b</c>.</summary>
    /// <exception cref="InputException">
    /// The option or a value is unknown, or the option's values cannot be listed.
    /// </exception>
    public static OptionAxis Parse(string text, ProtocolFamily family)
    {
        string[] parts = text.Split('=', 2, StringSplitOptions.TrimEntries);
        var option = family.Options.FirstOrDefault(known =>
            known.Name.Equals(parts[0], StringComparison.OrdinalIgnoreCase)
        )
            ?? throw InputException.Unknown(
                $"{family.Preset.Name} option",
                parts[0],
                family.Options.Select(known => known.Name)
            );
        if (parts is [_, var listed])
        {
            return Of(
                option,
                listed.Split(',', StringSplitOptions.TrimEntries).Select(value => family.Spell(option, value)),
                family
            );
        }

        return Of(option, family.ValuesOf(option), family) is { Values.Count: > 1 } axis
            ? axis
            : throw new InputException($"say which values of {option.Name} to try, as in --vary {option.Name}=a,b");
    }

    /// <summary>
    /// The options that change the protocol's route rules, which are all that its proof depends on besides its timers.
    /// </summary>
    public static IEnumerable<OptionAxis> BearingOnRules(ProtocolFamily family)
    {
        var reading = family.Create([]).Reading;
        return family
            .Options.Select(option => Of(option, family.ValuesOf(option), family))
            .Where(axis => axis.Values.Any(value => family.Create([$"{axis.Option}={value}"]).Reading != reading));
    }

    private static OptionAxis Of(Option option, IEnumerable<string> values, ProtocolFamily family) =>
        new(option.Name, [.. values.Distinct().OrderBy(value => value != family.Spell(option, null))]);
}

/// <summary>A preset with the user's settings, from which each combination is made.</summary>
internal sealed class ProtocolFamily(
    ProtocolPreset preset,
    IReadOnlyList<string> settings,
    IReadOnlyList<ProtocolPreset> all
)
{
    public ProtocolPreset Preset { get; } = preset;

    public IReadOnlyList<Option> Options { get; } = Option.Of(preset.Options);

    public Protocol Create(IEnumerable<string> changes) => Preset.Create([.. settings, .. changes]);

    /// <summary>A value as we spell it; for null, the option's present value.</summary>
    public string Spell(Option option, string? value) =>
        option.Read(
            Option
                .Apply(Preset.Options, value is null ? settings : [.. settings, $"{option.Name}={value}"], Preset.Name)
                .Options
        );

    /// <summary>Every choice; for a number or a duration, the values that this protocol's presets give it.</summary>
    public IEnumerable<string> ValuesOf(Option option) =>
        option.Values.Split('|') is [not "duration", _, ..] choices
            ? choices
            : all.Where(other => other.Options.GetType() == Preset.Options.GetType())
                .Select(other => option.Read(other.Options))
                .Append(Spell(option, null));
}
