using System.Text.Json.Nodes;
using static Manet.Runner.Schemas;

namespace Manet.Runner;

internal static class StudySchema
{
    public static JsonObject Of()
    {
        var study = Document(
            "manet study",
            StudyFile.Version,
            [
                ("title", Typed("The heading of the report.", "string")),
                ("notes", Typed("Paragraphs for the report.", "string", "array")),
                (
                    "engine",
                    OneOf(
                        "The command that makes each run. Default: simulate.",
                        StudyFile.Engines.Select(engine => engine.Name)
                    )
                ),
                (
                    "protocols",
                    Typed("Each a name, or a map of name, protocol or daemon, and any flags.", "array", "string")
                ),
                ("seeds", Seeds()),
                ("with", Flags()),
                ("quick", Map([("seeds", Seeds()), ("with", Flags())])),
                (
                    "metrics",
                    ListOf(
                        new()
                        {
                            ["anyOf"] = new JsonArray(
                                Typed("A field of the engine's JSON output.", "string"),
                                Metric()
                            ),
                        }
                    )
                ),
                ("sweeps", ListOf(Sweep())),
                ("claims", ListOf(PaperClaim())),
            ]
        );
        var flags = StudyFile
            .Engines.SelectMany(StudyFile.FlagsOf)
            .GroupBy(flag => flag.Name)
            .Select(Merged)
            .SelectMany(Keys)
            .DistinctBy(key => key.Item1);
        study["required"] = JsonOutput.Strings(["protocols"]);
        study["definitions"] = new JsonObject { ["flags"] = Map(flags) };
        return study;
    }

    private static JsonObject Seeds() => Typed("Run seeds 1 to this.", "integer");

    private static JsonObject Flags() => new() { ["$ref"] = "#/definitions/flags" };

    private static JsonObject ListOf(JsonObject item) => new() { ["type"] = "array", ["items"] = item };

    private static JsonObject Names(string description) => Typed(description, "string", "number", "array");

    private static JsonObject Metric() =>
        Map([
            ("name", Typed("Its name in files and claims.", "string")),
            ("label", Typed("The title of its axis.", "string")),
            (
                "sum",
                Names(
                    "Fields of the engine's JSON output to add up, such as control_by_kind.RREQ.packets. "
                        + "Default: its name."
                )
            ),
            ("per", Names("Fields whose sum divides that.")),
        ]);

    private static JsonObject Sweep() =>
        Map([
            ("name", Typed("Its name in files and claims.", "string")),
            ("protocols", Names("The names of the study's protocols that it runs. Default: all.")),
            ("vary", Typed("A flag of the engine, or an option of the protocols.", "string")),
            ("label", Typed("The title of the horizontal axis.", "string")),
            ("log", Typed("Whether that axis is logarithmic.", "boolean")),
            ("with", Flags()),
            ("points", Typed("Each a value, or a map of that value, other flags and a limit on seeds.", "array")),
            ("quick", Names("The points that --quick keeps. Default: all.")),
            (
                "all-topologies",
                Typed("In place of points: every connected network of up to this many nodes.", "integer")
            ),
        ]);

    private static JsonObject PaperClaim() =>
        Map([
            ("says", Typed("The statement, in words.", "string")),
            ("section", Typed("Where the paper makes it.", "string", "number")),
            ("metric", Typed("What is measured.", "string")),
            ("sweep", Names("The sweeps that it is about. Default: all.")),
            ("at", Names("The points that it is about. Default: all.")),
            ("each", Typed("Whether it must hold at each point, and not just on average.", "boolean")),
            ("of", Names("The protocols that it is about.")),
            ("over", Names("Take the ratio to each of these protocols.")),
            ("minus", Names("Take the difference from each of these protocols.")),
            ("growth", Typed("Take the ratio of the last point to the first.", "boolean")),
            ("above", Typed("The quantity must be more than this.", "number")),
            ("below", Typed("The quantity must be less than this.", "number")),
        ]);
}
