using System.Text.Json.Nodes;

namespace Manet.Runner;

/// <summary>Protocols with their options and properties, as <c>manet list</c> shows them.</summary>
public static class ProtocolList
{
    /// <summary>Every option and property of each protocol.</summary>
    public static JsonObject ToJson(IEnumerable<ProtocolPreset> presets) =>
        new() { ["protocols"] = new JsonArray([.. presets.Select(ToJson)]) };

    /// <summary>A line for each protocol, option and property.</summary>
    public static string Overview(IReadOnlyList<ProtocolPreset> presets)
    {
        var options = presets
            .GroupBy(preset => preset.Options.GetType())
            .Where(family => Option.Of(family.First().Options).Count > 0)
            .Select(family =>
                $"Options of {string.Join(", ", family.Select(preset => preset.Name))}\n"
                + TextTable.Of(
                    Option.Of(family.First().Options).Select(option => new[] { option.Name, option.Values }),
                    "  "
                )
                + "\n"
            );
        var properties =
            from preset in presets
            from property in Property.Of(preset.Create())
            group (Owner: preset.Name, property.Summary) by property.Name into uses
            let owners = uses.Count() == presets.Count ? "" : $" ({string.Join(", ", uses.Select(use => use.Owner))})"
            select new[] { uses.Key, uses.First().Summary + owners };
        return $"""
            Protocols
            {TextTable.Of(presets.Select(preset => new[] { preset.Name, preset.Summary }), "  ")}
            {string.Concat(options)}Properties
            {TextTable.Of(properties, "  ")}
            For each option's meaning and value: manet list PROTOCOL
            """;
    }

    /// <summary>What each option of one protocol means, and its value.</summary>
    public static string Detail(ProtocolPreset preset) =>
        $"""
            {preset.Name}: {preset.Summary}

            Options, for --set option=value
            {Options(preset)}
            Properties, for --property NAME
            {TextTable.Of(
                Property.Of(preset.Create()).Select(property => new[] { property.Name, property.Summary }),
                "  "
            )}
            """;

    private static string Options(ProtocolPreset preset) =>
        string.Concat(
            from option in Option.Of(preset.Options)
            let setting = $"{option.Name}={option.Read(preset.Options)}"
            group $"  {setting}  ({option.Values})\n      {option.Summary}\n" by option.Group into lines
            select (lines.Key is null ? "" : $"\n{lines.Key}\n") + string.Concat(lines)
        );

    private static JsonObject ToJson(ProtocolPreset preset) =>
        new()
        {
            ["name"] = preset.Name,
            ["summary"] = preset.Summary,
            ["options"] = new JsonArray([
                .. Option
                    .Of(preset.Options)
                    .Select(option => new JsonObject
                    {
                        ["name"] = option.Name,
                        ["value"] = option.Read(preset.Options),
                        ["values"] = option.Values,
                        ["summary"] = option.Summary,
                        ["group"] = option.Group,
                    }),
            ]),
            ["properties"] = new JsonArray([
                .. Property
                    .Of(preset.Create())
                    .Select(property => new JsonObject { ["name"] = property.Name, ["summary"] = property.Summary }),
            ]),
        };
}
