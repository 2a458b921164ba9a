using System.Text.Json.Nodes;

namespace Manet.Runner;

/// <summary>
/// The JSON Schemas of the YAML formats. They are made from the engines' flags, so they cannot drift from what is read.
/// </summary>
public static class Schemas
{
    private static readonly (string Name, Func<JsonObject> Schema)[] All =
    [
        ("suite", OfSuite),
        ("scenario", OfScenario),
        ("study", StudySchema.Of),
    ];

    /// <summary>The names that <see cref="Of"/> takes.</summary>
    public static IReadOnlyList<string> Names => [.. All.Select(format => format.Name)];

    /// <summary>One format's schema.</summary>
    /// <exception cref="InputException">No format has this name.</exception>
    public static JsonObject Of(string name) =>
        Array.Find(All, format => format.Name == name).Schema?.Invoke()
        ?? throw InputException.Unknown("format", name, Names);

    /// <summary>A whole file: a closed map with a version.</summary>
    internal static JsonObject Document(string title, int version, IEnumerable<(string Key, JsonObject Schema)> keys)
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
            ("engine", OneOf("The command that tests it.", Engine.All.Select(engine => engine.Name))),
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
                    Engine
                        .All.SelectMany(engine => engine.Keys)
                        .GroupBy(flag => flag.Name)
                        .Select(Merged)
                        .SelectMany(Keys)
                )
                .DistinctBy(key => key.Item1)
        );
        var byEngine = Engine.All.Select(engine => new JsonObject
        {
            ["if"] = new JsonObject
            {
                ["properties"] = new JsonObject { ["engine"] = new JsonObject { ["const"] = engine.Name } },
                ["required"] = JsonOutput.Strings(["engine"]),
            },
            ["then"] = new JsonObject
            {
                ["propertyNames"] = new JsonObject
                {
                    ["pattern"] = AnyOf(own.Concat(engine.Keys.SelectMany(Keys)).Select(key => key.Item1)),
                },
            },
        });
        var claim = new JsonObject
        {
            ["required"] = JsonOutput.Strings(["name"]),
            ["allOf"] = new JsonArray([Reference(), .. byEngine]),
        };
        var suite = Document(
            "manet suite",
            SuiteFile.Version,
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
        suite["required"] = JsonOutput.Strings(["claims"]);
        suite["definitions"] = new JsonObject { ["keys"] = keys };
        return suite;

        static string AnyOf(IEnumerable<string> names) => $"^({string.Join("|", names)})$";

        static JsonObject Reference() => new() { ["$ref"] = "#/definitions/keys" };
    }

    /// <summary>One flag for all of a name. Where engines take different values, any is allowed.</summary>
    internal static Flag Merged(IGrouping<string, Flag> flags) =>
        flags.DistinctBy(flag => (flag.Kind, flag.ValueName)).Count() == 1
            ? flags.First()
            : flags.MaxBy(flag => flag.Kind)! with
            {
                ValueName = "",
            };

    internal static IEnumerable<(string, JsonObject)> Keys(Flag flag) =>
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

    internal static JsonObject Map(IEnumerable<(string Key, JsonObject Schema)> keys) =>
        new()
        {
            ["type"] = "object",
            ["additionalProperties"] = false,
            ["properties"] = new JsonObject(keys.Select(key => KeyValuePair.Create(key.Key, (JsonNode?)key.Schema))),
        };

    // Any key may be null, which takes a default away.
    internal static JsonObject Typed(string description, params string[] types) =>
        new() { ["description"] = description, ["type"] = JsonOutput.Strings([.. types, "null"]) };

    internal static JsonObject OneOf(string description, IEnumerable<string> values) =>
        new()
        {
            ["description"] = description,
            ["enum"] = new JsonArray([.. values.Select(value => JsonValue.Create(value)), null]),
        };
}
