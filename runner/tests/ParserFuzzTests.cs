using static Manet.Formats.Tests.DamagedFiles;

namespace Manet.Runner.Tests;

/// <summary>Damaged files are read or refused with a message. No other exception gets out.</summary>
public class ParserFuzzTests
{
    [Fact]
    public void Input_past_a_limit_is_refused()
    {
        using var scratch = new Scratch();
        using (var sparse = File.Create(scratch["huge"]))
        {
            sparse.SetLength(65 << 20);
        }

        Refuses("at most 64 MB", () => InputFiles.Read(scratch["huge"]));
        Refuses("nest 64", () => YamlText.Parse(new("deep", new string('[', 100_000))));
        string laughs =
            "a0: &a0 x\n"
            + string.Concat(
                Enumerable.Range(1, 40).Select(level => $"a{level}: &a{level} [*a{level - 1}, *a{level - 1}]\n")
            );
        Refuses("500,000 values", () => YamlText.Parse(new("laughs", laughs)));
    }

    [Fact]
    public void Suites() => Fuzz(Samples.Suite, file => SuiteFile.Read(file, new()));

    [Fact]
    public void Scenarios() => Fuzz(Samples.Scenario, file =>
        {
            var invocation = new Invocation(Engine.Check, new());
            invocation.GiveAll(YamlText.Parse(file), NetworkFlags.InFile, "version");
            return invocation.ReadScenario();
        });
}
