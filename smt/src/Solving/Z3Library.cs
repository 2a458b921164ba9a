using System.Runtime.InteropServices;

namespace Manet.Smt;

/// <summary>
/// Loads Z3. The Microsoft.Z3 package has native libraries only for x64 on Windows and macOS, so on Linux the build
/// puts one beside the program, and elsewhere an installed one is used.
/// </summary>
internal static class Z3Library
{
    public const string PathVariable = "MANET_Z3";

    private const string HowToInstall =
        "Install Z3 (Debian and Ubuntu: apt install libz3-4; Fedora: dnf install z3-libs; macOS: brew install z3), "
        + $"or set {PathVariable} to the path of its library";

    // Homebrew on Apple silicon and on Intel, MacPorts, and distributions that put the minor version in the name.
    private static readonly string[] InstallFolders =
    [
        "/opt/homebrew/lib",
        "/usr/local/lib",
        "/opt/local/lib",
        "/usr/lib64",
        "/usr/lib",
    ];

    private static readonly Lazy<Z3Bindings?> Managed = new(Z3Bindings.Load);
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

    /// <summary>Only if there is no <see cref="Fault"/>.</summary>
    public static Z3Bindings Bindings => Managed.Value!;

    public static string Version => Bindings.Version;

    private static string? Load()
    {
        if (Managed.Value is not { } bindings)
        {
            return $"{Z3Bindings.FileName} could not be loaded. Install manet again, or restore its packages";
        }

        string? chosen = Environment.GetEnvironmentVariable(PathVariable);
        foreach (string candidate in string.IsNullOrEmpty(chosen) ? Candidates() : [chosen])
        {
            if (
                NativeLibrary.TryLoad(candidate, typeof(Z3Library).Assembly, null, out nint library)
                && NativeLibrary.TryGetExport(library, "Z3_eval_smtlib2_string", out _)
            )
            {
                NativeLibrary.SetDllImportResolver(bindings.Assembly, (_, _, _) => library);
                return null;
            }
        }

        return string.IsNullOrEmpty(chosen)
            ? $"Z3's native library was not found. {HowToInstall}"
            : $"{PathVariable} is '{chosen}', which is not a Z3 library that can be loaded. "
                + "Set it to the path of libz3, or unset it";
    }

    private static IEnumerable<string> Candidates()
    {
        var installed =
            from folder in InstallFolders
            where Directory.Exists(folder)
            from file in Directory
                .EnumerateFiles(folder, "libz3.*", new EnumerationOptions())
                .Order(StringComparer.Ordinal)
            select file;
        return ((string[])[Bundled, "libz3", "libz3.so.4"]).Concat(installed);
    }
}
