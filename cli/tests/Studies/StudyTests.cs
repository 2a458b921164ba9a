using System.Diagnostics;
using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace Manet.Cli.Tests.Studies;

public sealed class StudyTests : IDisposable
{
    private const string Small = """
        version: 1
        protocols: [aodv, adara-repaired]
        seeds: 3
        with: {nodes: 8, area: 500, duration: 20}
        metrics: [sent, pdr]
        sweeps:
          - {name: load, vary: flows, points: [1, 4]}
        claims:
          - {says: Same traffic, metric: sent, of: aodv, minus: adara-repaired, each: true, above: -0.5, below: 0.5}
          - {says: More flows send less, metric: sent, of: aodv, growth: true, below: 1}
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private CommandResult Study(string yaml, string flags = "", string folder = "out") =>
        CommandResult.Manet($"study {flags} --out", scratch[folder], scratch.Write("study.yaml", yaml));

    private string Csv(string folder = "out") => File.ReadAllText(scratch[$"{folder}/results.csv"]);

    private string[] Runs() =>
        Directory.Exists(scratch["out/runs"]) ? Directory.GetFiles(scratch["out/runs"], "*.json") : [];

    [Fact]
    public void A_study_gives_each_runs_figures_and_judges_its_claims()
    {
        var report = Study(Small, "--json").Exits(0).Json;
        var direct = CommandResult
            .Manet("simulate aodv --nodes 8 --area 500 --duration 20 --flows 4 --seed 3 --json")
            .Json;

        Assert.Equal(
            ["reproduced", "not reproduced"],
            report["claims"]!.AsArray().Select(claim => (string)claim!["finding"]!)
        );
        Assert.Contains($"load,flows,4,aodv,3,pdr,{direct["pdr"]}\n", Csv());
        Assert.Equal(1 + (12 * 2), Csv().Count('\n'));
        Assert.Equal("svg", XDocument.Load(scratch["out/plots/load.pdr.svg"]).Root!.Name.LocalName);
        Assert.All(Runs(), run =>
            Assert.Matches(@"^\d+\.\d+\.\d+\+[0-9a-f]{12}$", (string)JsonNode.Parse(File.ReadAllText(run))!["product"]!)
        );
    }

    [Fact]
    public void A_sweep_runs_and_plots_only_the_protocols_that_it_names()
    {
        string sweeps = Small[..Small.IndexOf("claims:", StringComparison.Ordinal)];
        Study(sweeps.Replace("vary: flows", "protocols: [adara-repaired], vary: flows")).Exits(0);

        Assert.Equal(6, Runs().Length);
        Assert.All(Runs(), run => Assert.Contains("adara-repaired", File.ReadAllText(run)));
        Assert.Contains("load,flows,4,adara-repaired,3,pdr,", Csv());
        Assert.DoesNotContain("aodv", Csv() + File.ReadAllText(scratch["out/plots/load.pdr.svg"]));
    }

    [Fact]
    public void A_point_with_one_seed_is_left_out_of_an_average_and_the_report_says_so()
    {
        var claims = Study(Small.Replace("[1, 4]", "[1, 4, {flows: 6, seeds: 1}]"), "--json").Exits(0).Json["claims"]!;

        Assert.Equal(
            ("inconclusive", "not reproduced"),
            ((string)claims[0]!["finding"]!, (string)claims[1]!["finding"]!)
        );
        Assert.EndsWith("without flows 6 (under two seeds)", (string)claims[1]!["measured"]!);
    }

    [Fact]
    public void A_killed_study_makes_only_what_is_missing_and_ends_with_the_same_table()
    {
        string longer = Small.Replace("seeds: 3", "seeds: 40");
        Study(longer, "--threads 2", "whole").Exits(0);
        string[] launch = WorkerCommand.Self();
        using (
            var study = Process.Start(
                launch[0],
                [.. launch[1..], "study", scratch["study.yaml"], "--threads", "1", "--out", scratch["out"]]
            )
        )
        {
            SpinWait.SpinUntil(() => Runs().Length > 1 || study.HasExited);
            study.Kill(entireProcessTree: true);
            study.WaitForExit();
        }

        string[] stored = Runs();
        var written = File.GetLastWriteTimeUtc(stored[0]);
        File.WriteAllText(stored[1], "{\"version\": 1, \"ke");
        Assert.Contains("The same command makes the rest", Study(longer, "--max-time 0").Exits(3).Output);

        Study(longer).Exits(0);

        Assert.Equal(Csv("whole"), Csv());
        Assert.Equal(written, File.GetLastWriteTimeUtc(stored[0]));
    }

    [Fact]
    public void Runs_of_other_settings_or_other_file_contents_are_left_out()
    {
        const string Yaml = "protocols: aodv\nseeds: 1\nwith: {topology: net.txt, flow: 'A:B', duration: 20}";
        scratch.Write("net.txt", "A B\n");
        Study(Yaml).Exits(0);
        Study(Yaml, "--max-time 0").Exits(0);

        Assert.Contains(
            "1 stored runs of other settings",
            Study(Yaml.Replace("20", "21"), "--max-time 0").Exits(3).Output
        );
        scratch.Write("net.txt", "A C\nC B\n");
        Study(Yaml, "--max-time 0").Exits(3);
        Assert.Equal(1, Csv().Count('\n'));
    }

    [Fact]
    public void Runs_that_version_1_stored_can_be_reported_on_by_any_later_build()
    {
        const string Yaml =
            "protocols: aodv\nseeds: 1\nwith: {nodes: 8, radio: ns3, duration: 20, flows: 2}\nmetrics: pdr";
        scratch.Write(
            "out/runs/a77b53a817b985d0a3373196.json",
            """{"version": 1, "key": "a77b53a817b985d0a3373196", "product": "0.1.0+old", "result": {"pdr": 0.25}}"""
        );

        Assert.Contains("--build 0.1.0+old", Study(Yaml, "--max-time 0").Exits(3).Output);
        Study(Yaml, "--build 0.1.0+older").IsRefused("did you mean '0.1.0+old'");
        Study(Yaml, "--build 0.1.0+old").Exits(0);

        Assert.EndsWith("aodv,1,pdr,0.25\n", Csv());
    }

    [Theory]
    [InlineData("throws", "no packets, please")]
    [InlineData("ends-the-process", "exit code 9")]
    public void A_failed_run_is_reported_and_loses_no_other(string protocol, string cause)
    {
        string yaml =
            $"protocols: [{protocol}, aodv]\nseeds: 2\nwith: "
            + $"{{links: A-B, duration: 20, assembly: '{typeof(Failing).Assembly.Location}'}}";

        var report = Study(yaml, "--json --threads 1").Exits(3).Json;

        Assert.Equal((4, 2), ((int)report["runs"]!, (int)report["done"]!));
        Assert.Equal(
            [true, true],
            report["failures"]!.AsArray().Select(failure => ((string)failure!["cause"]!).Contains(cause))
        );
    }

    [Fact]
    public void A_campaign_counts_verdicts_and_keeps_traces_that_replay()
    {
        var report = Study(
                """
                engine: check
                protocols: [adara-prose, adara-repaired]
                with: {property: discovery, requests: [A:D, B:D]}
                sweeps:
                  - {name: all, all-topologies: 3}
                  - {name: line, with: {links: 'D-B,B-x,x-A'}}
                """
            )
            .Exits(1);

        Assert.Matches("line +adara-prose +1 violated +traces/", report.Output);
        Assert.Matches("all +adara-repaired +4 holds", report.Output);
        Assert.All(Directory.GetFiles(scratch["out/traces"]), trace => CommandResult.Manet("replay", trace).Exits(1));
    }

    [Fact]
    public void An_option_can_be_swept_and_names_stay_text()
    {
        Study(
                """
                title: <script>t</script>
                protocols: [{name: '=1+1,"<script>', protocol: adara}]
                seeds: 1
                with: {links: A-B, duration: 20}
                metrics: [control_by_kind.HELLO.packets]
                sweeps: [{name: ../<script>, vary: hello-interval, points: [1s, 100s]}]
                """
            )
            .Exits(0);

        Assert.Matches("\"'=1\\+1,\"\"<script>\",1,control_by_kind.HELLO.packets,[34]\\d\n.*100s.*,[012]\n", Csv());
        Assert.DoesNotContain("<script>", File.ReadAllText(scratch["out/report.html"]));
        Assert.Contains(
            "=1+1,\"<script>",
            XDocument.Load(Assert.Single(Directory.GetFiles(scratch["out/plots"]))).Root!.Value
        );
    }

    [Theory]
    [InlineData("[aodv, adara-repaired]", "[aodv, adara-repared]", "study.yaml:2:", "adara-repaired")]
    [InlineData("[aodv, adara-repaired]", "[aodv, aodv]", "study.yaml:2:", "twice")]
    [InlineData("nodes: 8", "node: 8", "study.yaml:4:", "'nodes'")]
    [InlineData("nodes: 8", "seed: 8", "study.yaml:4:", "unknown key 'seed'")]
    [InlineData("[sent, pdr]", "[sent, pdf]", "study.yaml:5:", "'pdr'")]
    [InlineData("vary: flows", "protocols: [aodvv], vary: flows", "study.yaml:7:", "'aodv'")]
    [InlineData("vary: flows", "protocols: [], vary: flows", "study.yaml:7:", "empty")]
    [InlineData("vary: flows", "protocols: aodv, vary: flows", "study.yaml:9:", "does not run 'adara-repaired'")]
    [InlineData("nodes: 8", "start-within: 16", "study.yaml:7:", "start-within")]
    [InlineData("[1, 4]", "[1, 4.5]", "study.yaml:7:", "4.5")]
    [InlineData("vary: flows", "vary: hello-intervall", "study.yaml:7:", "hello-interval")]
    [InlineData("of: aodv, growth", "of: aodvv, growth", "study.yaml:10:", "'aodv'")]
    [InlineData("growth: true, below: 1", "growth: true", "study.yaml:10:", "range")]
    [InlineData("seeds: 3", "seeds: 100000", "study.yaml:7:", "at most 200000 runs")]
    [InlineData("version: 1", "version: 2", "study.yaml:1:", "update manet")]
    public void A_mistake_is_refused_before_any_run(string right, string wrong, string line, string cause)
    {
        Study(Small.Replace(right, wrong)).IsRefused(line, cause);
        Assert.False(Directory.Exists(scratch["out"]));
    }

    [Theory]
    [InlineData("adara")]
    [InlineData("scalability")]
    [InlineData("aodv-ext")]
    [InlineData("aodv-dsr-cbrp")]
    [InlineData("aggregation")]
    public void With_no_runs_every_claim_of_a_built_in_study_is_inconclusive(string name)
    {
        var claims = CommandResult
            .Manet($"study {name} --quick --max-time 0 --json --out", scratch["out"])
            .Exits(3)
            .Json["claims"]!.AsArray();

        Assert.True(claims.Count >= 12);
        Assert.All(claims, claim => Assert.Equal("inconclusive", (string)claim!["finding"]!));
    }

    [Fact]
    public void An_unknown_study_names_the_nearest() =>
        CommandResult.Manet("study scalabilty").IsRefused("did you mean 'scalability'");

    [Fact]
    public void Options_for_sbatch_are_taken_as_they_are()
    {
        var terminal = new Terminal(TextWriter.Null, TextWriter.Null, default);
        string[] words = ["study", "adara", "--sbatch=--mem=4G", "--sbatch=--hold"];

        var (command, invocation) = CommandLine.Parse(App.Commands, words, terminal, new())!.Value;

        Assert.Equal(["--mem=4G", "--hold"], invocation.Texts(command.Flags.Single(flag => flag.Name == "sbatch")));
    }

    [Fact]
    public void A_simulation_that_delivers_nothing_is_a_finished_run()
    {
        Study("protocols: aodv\nseeds: 1\nwith: {links: 'A-B,Z', flow: 'A:Z', duration: 20}\nmetrics: pdr").Exits(0);

        Assert.EndsWith("aodv,1,pdr,0\n", Csv());
    }
}
