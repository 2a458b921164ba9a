using System.Collections.Concurrent;
using System.Diagnostics;

namespace Manet.Smt.Tests;

/// <summary>The second solver. Proofs share most of their scripts, so it is given each only once.</summary>
internal static class Cvc5
{
    private static readonly ConcurrentDictionary<string, string> Answers = [];

    public static string Answer(string file, params string[] flags) =>
        Answers.GetOrAdd(File.ReadAllText(file), _ => Run(["--tlimit=120000", .. flags, file]));

    private static string Run(string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo("cvc5", arguments) { RedirectStandardOutput = true })!;
        return process.StandardOutput.ReadToEnd().Trim();
    }
}
