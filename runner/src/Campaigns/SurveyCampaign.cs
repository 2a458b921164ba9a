using System.Diagnostics;
using System.Text.Json.Nodes;
using Manet.Checker;

namespace Manet.Runner;

/// <summary>
/// A survey whose networks are the runs of a campaign. It goes over them in passes, each of which allows more states
/// than the last and takes the networks that are still undecided, so no dear network holds up a cheap one.
/// </summary>
/// <param name="survey">The survey's flags, with those of its scenario file.</param>
/// <param name="folder">Where the runs are kept.</param>
internal sealed class SurveyCampaign(Invocation survey, string folder)
{
    private static readonly long[] StatesOfPasses = [200_000, 3_000_000, 50_000_000];

    private static readonly Flag[] OfTheWhole =
    [
        SurveyFlags.MostNodes,
        SurveyFlags.AllNumberings,
        SurveyFlags.Campaign,
        .. CampaignFlags.ForSlurm,
        NetworkFlags.Scenario,
        CheckEngine.MaxStates,
        CheckEngine.MaxTime,
        CommonFlags.Out,
    ];

    private readonly RunStore store = new(Path.GetFullPath(folder));

    /// <exception cref="InputException">The folder cannot be written, or Slurm refuses the runs.</exception>
    public Survey Run(SurveyQuestion question, RunContext context)
    {
        var clock = Stopwatch.StartNew();
        var scenarios = question.Scenarios;
        var options = new CampaignOptions
        {
            Threads = question.Options.Threads,
            WorkerCommand = context.WorkerCommand,
            Slurm = survey.ReadSlurm(),
        };
        var waiting = Verdict.Undecided(question.Property, "the search is not done yet; the same command goes on");
        var results = scenarios.Select(scenario => (Scenario: scenario, Verdict: waiting)).ToArray();
        var open = Enumerable.Range(0, results.Length).ToList();

        // A folder that cannot be written is found now, and not after the first run.
        Files.Write(Path.Combine(store.Folder, "command.txt"), survey.Spell() + "\n");
        long? mostStates = question.Options.MaxStates;
        long?[] passes = [.. StatesOfPasses.Where(states => mostStates is null || states < mostStates), mostStates];
        foreach (long? states in passes)
        {
            var jobs = open.ToDictionary(index => index, index => JobOf(scenarios[index], states));
            var stored = jobs.ToDictionary(job => job.Key, job => store.Result(job.Value));
            var left = question.Options.MaxTime - clock.Elapsed;
            if ((left is null || left > TimeSpan.Zero) && !context.CancellationToken.IsCancellationRequested)
            {
                var missing = open.FindAll(index => stored[index] is null);
                Campaign.Run(
                    [.. missing.Select(index => jobs[index])],
                    results.Length,
                    store,
                    options with
                    {
                        MaxTime = left is { } time ? Duration.Seconds(time.TotalSeconds) : null,
                    },
                    context
                );
                missing.ForEach(index => stored[index] = store.Result(jobs[index]));
            }

            var cutShort = open.ToLookup(index => states != mostStates && stored[index]?["state_limit"] is not null);
            foreach (int index in cutShort[false])
            {
                results[index].Verdict = Read(jobs[index], stored[index], question) ?? waiting;
            }

            open = [.. cutShort[true]];
        }

        Files.Write(Path.Combine(store.Folder, "networks.csv"), Table(results));
        return Survey.Of(results, question.Property);
    }

    private static string Table((Scenario Scenario, Verdict Verdict)[] results) =>
        CsvTable.Of([
            ["links", "nodes", "verdict", "states", "summary"],
            .. results.Select(result =>
                new[]
                {
                    LinksOf(result.Scenario),
                    $"{result.Scenario.Topology.Count}",
                    Spelling.Of(result.Verdict.Outcome),
                    string.Concat(
                        result.Verdict.Figures.Where(figure => figure.Key == "states").Select(figure => figure.Value)
                    ),
                    result.Verdict.Summary,
                }
            ),
        ]);

    /// <summary>The names come first, since their order gives the nodes their addresses.</summary>
    private static string LinksOf(Scenario scenario) =>
        scenario.Names.All.FirstOrDefault(name => name.AsSpan().ContainsAny("->,")) is { } odd
            ? throw new InputException($"with --campaign, a node's name cannot hold '-', '>' or ',', as '{odd}' does")
            : $"{string.Join(",", scenario.Names.All)},{scenario.Topology}";

    private Job JobOf(Scenario scenario, long? mostStates)
    {
        var invocation = survey.Copy();
        Array.ForEach(OfTheWhole, invocation.Withdraw);
        invocation.Give(NetworkFlags.Links, [LinksOf(scenario)]);
        invocation.Give(CommonFlags.Threads, ["1"]);

        // A job's key has the content of a file only if its path is absolute.
        invocation.Give(CommonFlags.Assembly, survey.Paths(CommonFlags.Assembly).Select(Path.GetFullPath));
        if (mostStates is not null)
        {
            invocation.Give(CheckEngine.MaxStates, [$"{mostStates}"]);
        }

        return new(Engine.Check, invocation, Job.Product);
    }

    /// <summary>A run's verdict, or why it failed; null if it has not been made. A violation is replayed.</summary>
    private Verdict? Read(Job job, JsonObject? result, SurveyQuestion question)
    {
        var property = question.Property;
        if (result is null)
        {
            return store.Failure(job) is { } cause ? Verdict.Undecided(property, $"the search failed: {cause}") : null;
        }

        string summary = $"{result["summary"]}";
        var verdict = $"{result["verdict"]}" switch
        {
            "holds" => Verdict.Good(Outcome.Holds, property, summary, Witnesses(result)),
            "violated" => Replayed(job, question),
            _ => Verdict.Undecided(property, summary),
        };
        return long.TryParse($"{result["states"]}", out long states) ? verdict.With("states", states) : verdict;
    }

    // A stored verdict lists no witness of having been judged, but could not have been good without one.
    private static IEnumerable<string> Witnesses(JsonObject result) =>
        (result["witnesses"] as JsonArray ?? []).Select(witness => $"{witness}").Append(Witness.Judged);

    private Verdict Replayed(Job job, SurveyQuestion question)
    {
        var trace = TraceJson.Read(InputFiles.Read(store.TracePath(job)));
        var replay = Replay.Of(question.Protocol, trace.Scenario, question.Property, trace.Events, trace.CycleStart);
        return replay.Violation is null
            ? Verdict.Undecided(question.Property, $"the trace {store.TracePath(job)} shows no violation")
            : Verdict.Replayed(replay, trace);
    }
}
