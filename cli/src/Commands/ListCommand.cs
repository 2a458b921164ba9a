using System.Text.Json.Nodes;

namespace Manet.Cli;

internal sealed class ListCommand() : CliCommand("list", "Show the protocols, their options, and the properties.")
{
    private static readonly Flag Only = CommonFlags.Protocol with
    {
        Summary = "Show what each option of this protocol means.",
    };

    public override IReadOnlyList<Flag> Operands => [Only];

    public override IReadOnlyList<Flag> Flags => [CommonFlags.Assembly];

    public override bool IsEngine => false;

    public override Report Run(Call call)
    {
        var presets = call.ReadPresets();
        presets = call.Text(Only) is { } name ? [ProtocolPreset.Find(presets, name)] : presets;
        return new(
            () => call.Has(Only) ? Detail(presets[0]) : Overview(presets),
            () => new() { ["protocols"] = new JsonArray([.. presets.Select(ToJson)]) }
        );
    }

    private static string Overview(IReadOnlyList<ProtocolPreset> presets)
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

    private static string Detail(ProtocolPreset preset) =>
        $"""
            {preset.Name}: {preset.Summary}

            Options, for --set option=value
            {string.Concat(
                Option.Of(preset.Options).Select(option =>
                    $"  {option.Name}={option.Read(preset.Options)}  ({option.Values})\n      {option.Summary}\n"
                )
            )}
            Properties, for --property NAME
            {TextTable.Of(
                Property.Of(preset.Create()).Select(property => new[] { property.Name, property.Summary }),
                "  "
            )}
            """;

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
                    }),
            ]),
            ["properties"] = new JsonArray([
                .. Property
                    .Of(preset.Create())
                    .Select(property => new JsonObject { ["name"] = property.Name, ["summary"] = property.Summary }),
            ]),
        };
}
