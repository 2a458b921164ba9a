using System.Runtime.InteropServices;
using Microsoft.Z3;

namespace Manet.Smt;

/// <summary>
/// Finds Z3's native library. The Microsoft.Z3 package has none for Linux, so the build puts one beside the program.
/// </summary>
internal static class Z3Library
{
    public const string PathVariable = "MANET_Z3";

    private static readonly Lazy<string?> Loading = new(Load);

    /// <summary>Where the build puts its copy.</summary>
    public static string Bundled { get; } =
        Path.Combine(
            AppContext.BaseDirectory,
            "runtimes",
            $"linux-{RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant()}",
            "native",
            "libz3.so"
        );

    /// <summary>Loads the library. Gives null if that worked, else what is wrong and how to mend it.</summary>
    public static string? Fault => Loading.Value;

    public static string Version => Microsoft.Z3.Version.ToString();

    private static string? Load()
    {
        string? chosen = Environment.GetEnvironmentVariable(PathVariable);
        string[] candidates = string.IsNullOrEmpty(chosen) ? [Bundled, "libz3", "libz3.so.4"] : [chosen];
        var package = typeof(Native).Assembly;
        foreach (string candidate in candidates)
        {
            if (
                NativeLibrary.TryLoad(candidate, package, null, out nint library)
                && NativeLibrary.TryGetExport(library, "Z3_eval_smtlib2_string", out _)
            )
            {
                NativeLibrary.SetDllImportResolver(package, (_, _, _) => library);
                return null;
            }
        }

        return string.IsNullOrEmpty(chosen)
            ? "Z3's native library was not found. Build again with network access, "
                + $"install it (Debian and Ubuntu: apt install libz3-4), or set {PathVariable} to its path"
            : $"{PathVariable} is '{chosen}', which is not a Z3 library that can be loaded. "
                + "Set it to the path of libz3, or unset it";
    }
}
