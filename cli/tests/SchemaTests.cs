using System.Text.Json.Nodes;
using Json.Schema;

namespace Manet.Cli.Tests;

public class SchemaTests
{
    [Fact]
    public void The_published_schemas_are_current() =>
        Assert.All(SchemaCommand.Formats, format =>
            Assert.True(
                File.ReadAllText($"schemas/{format.Name}.json") == Ran.Manet($"schema {format.Name}").Output,
                $"run: manet schema {format.Name} > docs/schemas/{format.Name}.json"
            )
        );

    [Fact]
    public void The_schemas_take_what_the_readers_take()
    {
        Assert.True(IsValid("suite", InputFiles.Read(InputFiles.BuiltInFolder + "/adara.yaml").Text));
        Assert.True(IsValid("suite", Samples.Suite));
        Assert.True(IsValid("scenario", Samples.Scenario));
    }

    [Theory]
    [InlineData("iterations: 8", "iteration: 8")]
    [InlineData("iterations: 8", "no-reduce: true")]
    [InlineData("iterations: 8", "order: fifo")]
    [InlineData("expect: passed", "expect: pass")]
    public void The_suite_schema_marks_a_mistake(string sound, string mistaken) =>
        Assert.False(IsValid("suite", Samples.Suite.Replace(sound, mistaken)));

    private static bool IsValid(string format, string yaml) =>
        JsonSchema
            .FromText(Ran.Manet($"schema {format}").Output)
            .Evaluate(ToJson(YamlText.Parse(new("sample", yaml))))
            .IsValid;

    private static JsonNode? ToJson(DataNode node) =>
        node switch
        {
            { IsNull: true } => null,
            { IsList: true } => new JsonArray([.. node.Items.Select(ToJson)]),
            { IsMap: true } => new JsonObject(
                node.Fields.Select(field => KeyValuePair.Create(field.Key, ToJson(field)))
            ),
            _ => bool.TryParse(node.Text, out bool truth) ? truth
            : int.TryParse(node.Text, out int number) ? number
            : node.Text,
        };
}
