using System.Xml.Linq;

namespace Manet.Cli.Tests;

public sealed class SuiteTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void An_expected_violation_is_a_success()
    {
        var claims = Verify(Samples.Suite, "--json").Exits(0).Json["claims"]!.AsArray();

        Assert.Equal(
            ["An expiry makes a loop check violated violated", "Invalidating does not explore passed passed"],
            claims.Select(claim => $"{claim!["name"]} {claim["engine"]} {claim["expected"]} {claim["verdict"]}")
        );
    }

    [Fact]
    public void An_unexpected_violation_fails_in_every_report_and_keeps_its_trace()
    {
        var result = Verify(
                Samples.Suite.Replace("expect: violated", "expect: holds"),
                "--junit",
                scratch["junit.xml"],
                "--markdown",
                scratch["summary.md"]
            )
            .Exits(1);

        Assert.Contains("1 of 2 claims have their expected verdict; 1 FAILED", result.Output);
        var junit = XDocument.Load(scratch["junit.xml"]).Root!;
        Assert.Equal(("2", "1"), (junit.Attribute("tests")!.Value, junit.Attribute("failures")!.Value));
        Assert.Contains("B's route timer for D runs out", junit.Descendants("failure").Single().Value);
        Assert.Contains(
            "| **FAILED**: expected holds | An expiry makes a loop | check | violated |",
            File.ReadAllText(scratch["summary.md"])
        );
        CommandResult.Manet("replay", scratch["traces/01-an-expiry-makes-a-loop.json"]).Exits(1);
    }

    [Theory]
    [InlineData("events: 9", "events: 8", "expected events 8, not 9")]
    [InlineData("> 10", "<= 10", "expected states <= 10")]
    [InlineData("iterations: 8", "max-steps: 2", "expected passed")]
    public void Another_figure_or_too_low_a_bound_fails(string sound, string changed, string complaint) =>
        Assert.Contains(complaint, Verify(Samples.Suite.Replace(sound, changed)).Exits(1).Output);

    [Theory]
    [InlineData("iterations: 8", "iteration: 8", ":18: unknown key 'iteration'; did you mean 'iterations'")]
    [InlineData("engine: explore", "engine: explorer", ":15: unknown engine 'explorer'; did you mean 'explore'")]
    [InlineData("expect: passed", "expect: pass", ":19: unknown verdict 'pass'; did you mean 'passed'")]
    [InlineData("expect: passed", "", ":13: 'expect' is missing")]
    [InlineData("{expiry: invalidate}", "{expiry: never}", ":16: unknown value of expiry")]
    [InlineData("protocol: adara", "protocol: adra", ":4: unknown protocol 'adra'")]
    [InlineData("iterations: 8", "expiries: 2", ":18: the key 'expiries' is given twice")]
    [InlineData("Invalidating does not", "An expiry makes a loop", "two claims are named")]
    [InlineData("version: 1", "version: 2", ":1: this file is of version 2")]
    [InlineData("[A:D, B:D]", "[A:D, B:D", "malformed YAML")]
    [InlineData("    engine: check", "\tengine: check", ":9: YAML is indented with spaces")]
    [InlineData("> 10", "many", ":12: 'states' takes a number")]
    public void A_mistake_is_refused_with_its_line_before_anything_runs(string sound, string mistaken, string cause) =>
        Verify(Samples.Suite.Replace(sound, mistaken)).IsRefused("suite.yaml", cause);

    [Theory]
    [InlineData("events: 9", "event: 9", ":12: unknown figure 'event'; did you mean 'events'")]
    [InlineData("expiries: 1\n    expect", "expiries: lots\n    expect", ":10: --expiries cannot be 'lots'")]
    public void A_claim_that_cannot_run_is_an_error_and_the_others_still_run(
        string sound,
        string mistaken,
        string cause
    )
    {
        var result = Verify(Samples.Suite.Replace(sound, mistaken), "--json").Exits(2);

        Assert.Contains(cause, result.Error);
        Assert.Equal(["error", "passed"], result.Json["claims"]!.AsArray().Select(claim => (string?)claim!["verdict"]));
    }

    [Fact]
    public void Slow_claims_run_only_when_asked_for()
    {
        string suite = Samples.Suite + "\n    slow: true";

        Assert.Contains("1 of 1 claims have their expected verdict. Left out: 1", Verify(suite).Output);
        Assert.Contains("2 of 2", Verify(suite, "--slow").Output);
        Assert.StartsWith(
            "Invalidating does not\n\n$ manet explore adara --set expiry=invalidate --links A-B,B-D",
            Verify(suite, "--only", "2").Output
        );
    }

    [Fact]
    public void A_trace_becomes_a_claim_and_the_suite_keeps_its_text()
    {
        string before = Samples.Suite.Replace("title: Two claims\n", "") + "\n    # the last word\ntitle: Mine\n";
        string suite = scratch.Write("ci/suite.yaml", before),
            trace = scratch.Write("loop.json", AdaraLoop.Trace.ToJson());

        CommandResult.Manet("claim", trace, suite).Exits(0);
        CommandResult.Manet("claim --engine check --name again", trace, suite).Exits(0);
        CommandResult.Manet("claim", trace, suite).IsRefused("two claims are named");
        CommandResult.Manet("claim", trace, scratch["new/suite.yaml"]).Exits(0);
        File.Delete(trace);

        Assert.StartsWith(before.Replace("title: Mine\n", ""), File.ReadAllText(suite));
        Assert.Contains(
            "5 of 5 claims",
            CommandResult.Manet("verify", suite, scratch["new/suite.yaml"]).Exits(0).Output
        );
    }

    private CommandResult Verify(string suite, params string[] flags) =>
        CommandResult.Manet("verify", [scratch.Write("suite.yaml", suite), "--out", scratch["traces"], .. flags]);
}
