using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;

namespace Manet.Benchmarks;

/// <summary>One run of a whole process, start-up included, as GNU time saw it.</summary>
internal sealed record Measured(string Output, double WallSeconds, double CpuSeconds, long PeakBytes)
{
    private const string Time = "/usr/bin/time";

    /// <summary>The output, of a program that prints JSON.</summary>
    public JsonNode Json => JsonNode.Parse(Output)!;

    public double PeakMegabytes => PeakBytes / (double)(1 << 20);

    /// <exception cref="InputException">The program is missing, or fails.</exception>
    public static Measured Run(string program, params IEnumerable<string> arguments)
    {
        if (!File.Exists(Time))
        {
            throw new InputException($"{Time} is missing: install GNU time");
        }

        using var process = Process.Start(
            new ProcessStartInfo(Time, ["-f", "\n%e %U %S %M", program, .. arguments])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        var errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            throw new InputException($"{program} ended with exit code {process.ExitCode}:\n{output}{errors.Result}");
        }

        string report = errors.Result.TrimEnd().Split('\n')[^1];
        double[] figures = [.. report.Split(' ').Select(figure => double.Parse(figure, CultureInfo.InvariantCulture))];
        return new(output, WallSeconds: figures[0], figures[1] + figures[2], PeakBytes: (long)figures[3] * 1024);
    }

    /// <summary>The run with the median wall time.</summary>
    public static Measured Median(int runs, Func<Measured> run) =>
        Enumerable.Range(0, runs).Select(_ => run()).OrderBy(measured => measured.WallSeconds).ElementAt(runs / 2);
}
