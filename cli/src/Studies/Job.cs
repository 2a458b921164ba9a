using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace Manet.Cli;

/// <summary>One run of a study: a command line of <c>manet</c>, and the build that runs it.</summary>
internal sealed class Job(IReadOnlyList<string> words, string product)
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
                typeof(Protocols.Presets),
                typeof(Sim.Simulator),
                typeof(Checker.ExhaustiveSearch),
                typeof(Coyote.Explorer),
                typeof(Properties.Fuzzer),
                typeof(Smt.Prover),
            }.Select(type => $"{type.Module.ModuleVersionId}")
        )[..12];

    public IReadOnlyList<string> Words { get; } = words;

    /// <summary>Stands for all that the result depends on. A file counts by its content, wherever it lies.</summary>
    public string Key { get; } =
        Digest(
            words
                .Select(word => Path.IsPathRooted(word) && File.Exists(word) ? DigestOfFile(new(word)) : word)
                .Prepend(product)
        );

    public static Job Of(Call call, int seed, string product)
    {
        var seeded = call.Copy();
        seeded.Give(CommonFlags.Seed, [$"{seed}"]);
        return new(seeded.Arguments(), product);
    }

    public static Job FromLine(string line) => new(JsonSerializer.Deserialize<string[]>(line)!, Product);

    public string ToLine() => JsonSerializer.Serialize(Words);

    public override string ToString() => CommandLine.Quote(["manet", .. Words]);

    private static string Digest(IEnumerable<string> parts) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', parts))), 0, 12);

    private static string DigestOfFile(FileInfo file) =>
        FileDigests.GetOrAdd((file.FullName, file.LastWriteTimeUtc, file.Length), _ =>
        {
            using var stream = file.OpenRead();
            return Convert.ToHexStringLower(SHA256.HashData(stream));
        });
}
