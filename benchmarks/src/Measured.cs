using System.Diagnostics;
using System.Globalization;

namespace Manet.Benchmarks;

/// <summary>One run of a whole process, start-up included, as GNU time saw it.</summary>
internal sealed record Measured(string Output, double WallSeconds, double CpuSeconds, long PeakBytes)
{
    private const string Time = "/usr/bin/time";

    /// <summary>
    /// The <c>manet</c> that was built with this program. The copy beside this one is not precompiled.
    /// </summary>
    public static string BuiltTool =>
        Path.GetFullPath(Path.Combine((string)AppContext.GetData("Manet.ToolFolder")!, "manet"));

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

        double[] figures =
        [
            .. errors
                .Result.TrimEnd()
                .Split('\n')[^1]
                .Split(' ')
                .Select(figure => double.Parse(figure, CultureInfo.InvariantCulture)),
        ];
        return new(output, figures[0], figures[1] + figures[2], (long)figures[3] * 1024);
    }

    /// <summary>The run with the median wall time.</summary>
    public static Measured Median(int runs, Func<Measured> run) =>
        Enumerable.Range(0, runs).Select(_ => run()).OrderBy(measured => measured.WallSeconds).ElementAt(runs / 2);
}
