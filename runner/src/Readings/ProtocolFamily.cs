namespace Manet.Runner;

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

    /// <summary>A value in its usual spelling; for null, the option's present value.</summary>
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
