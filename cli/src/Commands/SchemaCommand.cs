using System.Text.Json.Nodes;

namespace Manet.Cli;

/// <summary>The schemas are made from the commands' flags, so they cannot drift from what is read.</summary>
internal sealed class SchemaCommand() : CliCommand("schema", "Print the JSON Schema of a YAML format, for editors.")
{
    private static readonly Flag Format = Flag.Value("format", "FORMAT", "suite, scenario or study.");

    /// <summary>Each format's name and schema.</summary>
    public static IReadOnlyList<(string Name, Func<JsonObject> Schema)> Formats =>
        [("suite", OfSuite), ("scenario", OfScenario), ("study", StudySchema.Of)];

    public override IReadOnlyList<Flag> Operands => [Format];

    public override IReadOnlyList<Flag> Flags => [];

    public override bool IsEngine => false;

    public override Report Run(Call call)
    {
        string name = call.Required(Format);
        var schema = Formats.FirstOrDefault(format => format.Name == name).Schema
            ?? throw InputException.Unknown("format", name, Formats.Select(format => format.Name));
        return new(() => Report.Format(schema()), schema);
    }

    /// <summary>A whole file: a closed map with a version.</summary>
    public static JsonObject Document(string title, int version, IEnumerable<(string Key, JsonObject Schema)> keys)
    {
        var document = Map([
            ("version", new() { ["description"] = "The format's version.", ["const"] = version }),
            .. keys,
        ]);
        document.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        document.Insert(1, "title", title);
        return document;
    }

    private static JsonObject OfScenario() =>
        Document("manet scenario", NetworkFlags.ScenarioVersion, NetworkFlags.InFile.SelectMany(Keys));

    private static JsonObject OfSuite()
    {
        (string, JsonObject)[] own =
        [
            ("name", Typed("What is claimed, in words.", "string")),
            ("engine", OneOf("The command that tests it.", Suite.Engines.Select(engine => engine.Name))),
            ("expect", OneOf("The verdict that it should have.", Spelling.Choices(typeof(Outcome)))),
            (
                "figures",
                Typed(
                    "Numbers of the engine's JSON output, each with its value or a comparison such as \">= 0.9\".",
                    "object"
                )
            ),
            ("slow", Typed("Run it only under --slow.", "boolean")),
        ];
        var keys = Map(
            own.Concat(
                    Suite.Engines.SelectMany(Suite.KeysOf).GroupBy(flag => flag.Name).Select(Merged).SelectMany(Keys)
                )
                .DistinctBy(key => key.Item1)
        );
        var byEngine = Suite.Engines.Select(engine => new JsonObject
        {
            ["if"] = new JsonObject
            {
                ["properties"] = new JsonObject { ["engine"] = new JsonObject { ["const"] = engine.Name } },
                ["required"] = Report.Strings(["engine"]),
            },
            ["then"] = new JsonObject
            {
                ["propertyNames"] = new JsonObject
                {
                    ["pattern"] =
                        $"^({string.Join("|", own.Concat(Suite.KeysOf(engine).SelectMany(Keys)).Select(key => key.Item1))})$",
                },
            },
        });
        var claim = new JsonObject
        {
            ["required"] = Report.Strings(["name"]),
            ["allOf"] = new JsonArray([Reference(), .. byEngine]),
        };
        var suite = Document(
            "manet suite",
            Suite.Version,
            [
                ("title", Typed("The heading of the table.", "string")),
                ("defaults", Reference()),
                (
                    "claims",
                    new()
                    {
                        ["type"] = "array",
                        ["minItems"] = 1,
                        ["items"] = claim,
                    }
                ),
            ]
        );
        (suite["required"], suite["definitions"]) = (Report.Strings(["claims"]), new JsonObject { ["keys"] = keys });
        return suite;

        static JsonObject Reference() => new() { ["$ref"] = "#/definitions/keys" };
    }

    /// <summary>One flag for all of a name. Where engines take different values, any is allowed.</summary>
    public static Flag Merged(IGrouping<string, Flag> flags) =>
        flags.DistinctBy(flag => (flag.Kind, flag.ValueName)).Count() == 1
            ? flags.First()
            : flags.MaxBy(flag => flag.Kind)! with
            {
                ValueName = "",
            };

    public static IEnumerable<(string, JsonObject)> Keys(Flag flag) =>
        new[] { flag.Key, flag.Name }
            .Distinct()
            .Select(key =>
                (
                    key,
                    flag switch
                    {
                        { Kind: FlagKind.Switch } => Typed(flag.Summary, "boolean"),
                        { Kind: FlagKind.Repeated } => flag.ValueName.Contains('=')
                            ? Typed(flag.Summary, "object", "array", "string")
                            : Typed(flag.Summary, "array", "string", "number"),
                        _ when flag.ValueName.Contains('|') && !flag.ValueName.Any(char.IsUpper) => OneOf(
                            flag.Summary,
                            flag.ValueName.Split('|')
                        ),
                        _ when flag.ValueName.Contains(',') => Typed(flag.Summary, "string", "array"),
                        _ => Typed(flag.Summary, "string", "number"),
                    }
                )
            );

    public static JsonObject Map(IEnumerable<(string Key, JsonObject Schema)> keys) =>
        new()
        {
            ["type"] = "object",
            ["additionalProperties"] = false,
            ["properties"] = new JsonObject(keys.Select(key => KeyValuePair.Create(key.Key, (JsonNode?)key.Schema))),
        };

    // Any key may be null, which takes a default away.
    public static JsonObject Typed(string description, params string[] types) =>
        new() { ["description"] = description, ["type"] = Report.Strings([.. types, "null"]) };

    public static JsonObject OneOf(string description, IEnumerable<string> values) =>
        new()
        {
            ["description"] = description,
            ["enum"] = new JsonArray([.. values.Select(value => JsonValue.Create(value)), null]),
        };
}
