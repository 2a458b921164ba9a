using System.Text.Json.Nodes;
using Json.Schema;

namespace Manet.Runner.Tests;

public class SchemaTests
{
    [Fact]
    public void The_published_schemas_are_current() =>
        Assert.All(Schemas.Names, format =>
            Assert.True(
                File.ReadAllText($"schemas/{format}.json") == JsonOutput.Format(Schemas.Of(format)) + "\n",
                $"run: manet schema {format} > docs/schemas/{format}.json"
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
            .FromText(JsonOutput.Format(Schemas.Of(format)))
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
