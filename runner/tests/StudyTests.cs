namespace Manet.Runner.Tests;

public sealed class StudyTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_study_runs_in_this_process_and_gives_verdicts_and_traces()
    {
        var study = Study.Read("Released/campaign.yaml");

        Assert.False(study.Run(scratch["out"], new() { MaxTime = Duration.Zero }).IsSettled);
        var report = study.Run(scratch["out"]);

        Assert.True(report.IsSettled && report.HasViolation);
        Assert.Equal([Outcome.Violated, Outcome.Holds], report.Runs.Select(run => run.Outcome!.Value));
        report.Runs[0].ReadTrace()!.RunOn(Protocols.Presets.Create("adara")).Expect(Outcome.Violated);
        Assert.Null(report.Runs[1].ReadTrace());
    }

    [Fact]
    public void A_run_is_made_again_when_the_topology_that_its_scenario_names_has_changed()
    {
        scratch.Write("net.txt", "A D\nB D\n");
        scratch.Write("line.yaml", "topology: net.txt\nrequests: [A:D]\nexpiries: 1");
        string file = scratch.Write("study.yaml", "engine: check\nprotocols: adara\nwith: {scenario: line.yaml}");
        var onlyReport = new CampaignOptions { MaxTime = Duration.Zero };

        Assert.True(Study.Read(file).Run(scratch["out"]).IsSettled);
        Assert.True(Study.Read(file).Run(scratch["out"], onlyReport).IsSettled);
        scratch.Write("net.txt", "A B\nB C\nC D\n");
        Assert.False(Study.Read(file).Run(scratch["out"], onlyReport).IsSettled);
        Assert.True(Study.Read(file).Run(scratch["out"]).IsSettled);
    }

    /// <summary>Version 0.1.0 wrote the folders in <c>Released</c>.</summary>
    [Theory]
    [InlineData("campaign")]
    [InlineData("sweep")]
    public void A_released_folder_gives_the_tables_that_it_had(string name)
    {
        foreach (string run in Directory.GetFiles($"Released/{name}/runs"))
        {
            scratch.Write($"runs/{Path.GetFileName(run)}", File.ReadAllText(run));
        }

        var report = Study
            .Read($"Released/{name}.yaml")
            .ReportOn(scratch[""], new RunStore(scratch[""]).Products.Single());

        Assert.True(report.IsSettled);
        Assert.Equal(File.ReadAllText($"Released/{name}/results.csv"), File.ReadAllText(scratch["results.csv"]));
        Assert.Equal(File.ReadAllText($"Released/{name}/means.csv"), File.ReadAllText(scratch["means.csv"]));
    }
}
