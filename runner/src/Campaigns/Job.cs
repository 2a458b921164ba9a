using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace Manet.Runner;

/// <summary>One run of a campaign: the flags of a question, and the build that answers it.</summary>
internal sealed class Job(Engine engine, Invocation invocation, string product)
{
    private static readonly ConcurrentDictionary<(string Path, DateTime Written, long Length), string> FileDigests = [];

    /// <summary>
    /// The version and the exact build, so that results of changed code are never taken for current ones.
    /// </summary>
    public static string Product { get; } =
        $"{typeof(Job).Assembly.GetName().Version!.ToString(3)}+"
        + Digest(
            new[]
            {
                typeof(Job),
                typeof(Protocol),
                typeof(TopologyFile),
                typeof(Protocols.Presets),
                typeof(Sim.Simulator),
                typeof(Checker.ExhaustiveSearch),
                typeof(Coyote.Explorer),
                typeof(Properties.Fuzzer),
                typeof(Smt.Prover),
                typeof(Daemons.Daemon),
            }.Select(type => $"{type.Module.ModuleVersionId}")
        )[..12];

    /// <summary>The command line that asks the same question.</summary>
    public IReadOnlyList<string> Words => invocation.Words();

    public int Seed => invocation.ReadSeed();

    /// <summary>
    /// Stands for the build and the flags. A file with an absolute path counts by its content, wherever it lies.
    /// </summary>
    public string Key { get; } =
        Digest(
            invocation
                .Words()
                .Concat(invocation.ReadDaemons().SelectMany(daemon => daemon.FindPrograms()))
                .Select(word => Path.IsPathRooted(word) && File.Exists(word) ? DigestOfFile(new(word)) : word)
                .Prepend(product)
        );

    /// <summary>
    /// The digest of the topology file that its scenario file names, if there is one. The key cannot have it, since
    /// runs of version 1 are stored under keys without it.
    /// </summary>
    public string? TopologyDigest => field ??= DigestOfNamedTopology();

    public static Job Of(Engine engine, Invocation invocation, int seed, string product)
    {
        var seeded = invocation.Copy();
        seeded.Give(CommonFlags.Seed, [$"{seed}"]);
        return new(engine, seeded, product);
    }

    public static Job FromLine(string line)
    {
        var sent = JsonSerializer.Deserialize<Line>(line)!;
        var engine = Engine.Find(sent.Engine);
        var invocation = new Invocation(engine, new RunContext());
        foreach (var flag in engine.Keys.Where(flag => sent.Flags.ContainsKey(flag.Name)))
        {
            invocation.Give(flag, sent.Flags[flag.Name]);
        }

        return new(engine, invocation, Product);
    }

    /// <summary>One line of JSON, for a worker of the same build.</summary>
    public string ToLine()
    {
        var flags = engine.Keys.Where(flag => invocation.Texts(flag).Count > 0);
        return JsonSerializer.Serialize(
            new Line(engine.Name, flags.ToDictionary(flag => flag.Name, invocation.Values))
        );
    }

    public Answer Ask(RunContext context) => engine.Ask(invocation, context);

    public override string ToString() => Quoting.ForShell(["manet", .. Words]);

    private static string Digest(IEnumerable<string> parts) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', parts))), 0, 12);

    private static string DigestOfFile(FileInfo file) =>
        FileDigests.GetOrAdd((file.FullName, file.LastWriteTimeUtc, file.Length), _ =>
        {
            using var stream = file.OpenRead();
            return Convert.ToHexStringLower(SHA256.HashData(stream));
        });

    private string? DigestOfNamedTopology()
    {
        if (!invocation.Has(NetworkFlags.Scenario))
        {
            return null;
        }

        var whole = invocation.Copy();
        whole.LoadScenarioFile();
        return whole.Path(NetworkFlags.Topology) is { } path && File.Exists(path) ? DigestOfFile(new(path)) : null;
    }

    private sealed record Line(string Engine, Dictionary<string, IReadOnlyList<string>> Flags);
}
