using System.Diagnostics;

namespace Manet.Daemons;

/// <summary>The preloaded clock, compiled once in each process that runs daemons.</summary>
internal static class ClockLibrary
{
    private static readonly Lazy<byte[]> Compiled = new(() =>
        Compile(Environment.GetEnvironmentVariable("CC") is { Length: > 0 } compiler ? compiler : "cc")
    );

    public static byte[] Bytes => Compiled.Value;

    /// <exception cref="InputException">There is no such compiler, or it fails.</exception>
    public static byte[] Compile(string compiler)
    {
        string program = Programs.Find(compiler)
            ?? throw new InputException(
                $"daemons need a small clock that is compiled when they first run, and the C compiler '{compiler}' "
                    + "is not installed. Install gcc and the C library's headers, or name a compiler in CC"
            );
        var folder = Directory.CreateTempSubdirectory("manet-clock-");
        try
        {
            using (var source = File.Create(Path.Combine(folder.FullName, "clock.c")))
            {
                typeof(ClockLibrary).Assembly.GetManifestResourceStream("clock.c")!.CopyTo(source);
            }

            string[] arguments = ["-O1", "-shared", "-fPIC", "-pthread", "-o", "clock.so", "clock.c", "-ldl"];
            using var process = Process.Start(
                new ProcessStartInfo(program, arguments)
                {
                    WorkingDirectory = folder.FullName,
                    RedirectStandardError = true,
                }
            )!;
            string complaints = process.StandardError.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0
                ? File.ReadAllBytes(Path.Combine(folder.FullName, "clock.so"))
                : throw new InputException($"{compiler} cannot compile the daemons' clock:\n{complaints.Trim()}");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
