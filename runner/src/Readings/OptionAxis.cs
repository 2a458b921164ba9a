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
