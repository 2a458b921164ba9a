using System.Text.Json;
using System.Text.Json.Nodes;

namespace Manet.Runner;

/// <summary>
/// A campaign's folder of finished runs: one file for each, written atomically and named by its job's key.
/// </summary>
internal sealed class RunStore(string folder)
{
    public const int Version = 1;

    public string Folder { get; } = folder;

    /// <summary>How many runs are stored, of any settings.</summary>
    public int Count => RunFiles.Count();

    /// <summary>The builds that made them.</summary>
    public IEnumerable<string> Products =>
        RunFiles
            .Select(path => $"{Read(path)?["product"]}")
            .Where(product => product.Length > 0)
            .Distinct()
            .Order(StringComparer.Ordinal);

    private IEnumerable<string> RunFiles =>
        Directory.Exists(Path.Combine(Folder, "runs"))
            ? Directory.EnumerateFiles(Path.Combine(Folder, "runs"), "*.json")
            : [];

    public string TracePath(Job job) => Path.Combine(Folder, "traces", job.Key + ".json");

    /// <summary>The engine's JSON output, if the run is stored and its files have not changed.</summary>
    public JsonObject? Result(Job job)
    {
        if (Read(RunPath(job)) is not { } run || $"{run["key"]}" != job.Key)
        {
            return null;
        }

        bool isStale = run["topology_digest"] is { } digest && $"{digest}" != job.TopologyDigest;
        return isStale ? null : run["result"] as JsonObject;
    }

    public void Save(Job job, Answer answer)
    {
        if (answer.Trace is { } trace)
        {
            Files.Write(TracePath(job), trace.ToJson());
        }

        var run = new JsonObject
        {
            ["version"] = Version,
            ["key"] = job.Key,
            ["product"] = Job.Product,
            ["seed"] = job.Seed,
            ["command"] = JsonOutput.Strings(job.Words),
            ["result"] = answer.ToJson(),
        };
        if (job.TopologyDigest is { } digest)
        {
            run["topology_digest"] = digest;
        }

        Files.Write(RunPath(job), JsonOutput.Format(run));
    }

    /// <summary>Why the job's latest attempt failed, if it did.</summary>
    public string? Failure(Job job) => File.Exists(FailurePath(job)) ? File.ReadAllText(FailurePath(job)) : null;

    public void SaveFailure(Job job, string cause) => Files.Write(FailurePath(job), cause);

    public void ForgetFailure(Job job)
    {
        if (File.Exists(FailurePath(job)))
        {
            File.Delete(FailurePath(job));
        }
    }

    /// <summary>A file that a crash of the machine has damaged counts as absent.</summary>
    private static JsonObject? Read(string path)
    {
        try
        {
            return File.Exists(path)
                ? JsonNode.Parse(File.ReadAllBytes(path), documentOptions: new() { AllowDuplicateProperties = false })
                    as JsonObject
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private string RunPath(Job job) => Path.Combine(Folder, "runs", job.Key + ".json");

    private string FailurePath(Job job) => Path.Combine(Folder, "runs", job.Key + ".failed");
}
