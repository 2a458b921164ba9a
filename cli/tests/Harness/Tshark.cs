using System.Diagnostics;

namespace Manet.Cli.Tests;

internal static class Tshark
{
    /// <summary>These fields of each packet of a capture that passes a display filter.</summary>
    public static string[][] Read(string capture, string filter, params string[] fields)
    {
        string[] arguments =
        [
            .. "-n -o ip.check_checksum:TRUE -T fields".Split(' '),
            .. fields.SelectMany(field => new[] { "-e", field }),
            "-Y",
            filter,
            "-r",
            capture,
        ];
        using var tshark = Process.Start(
            new ProcessStartInfo("tshark", arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        string[] lines = tshark.StandardOutput.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return [.. lines.Select(line => line.Split('\t'))];
    }
}
