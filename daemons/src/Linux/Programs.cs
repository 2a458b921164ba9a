using System.Buffers.Binary;

namespace Manet.Daemons;

/// <summary>Finds programs: among packages that were unpacked and not installed, and then on this machine.</summary>
internal static class Programs
{
    public const string RootVariable = "MANET_DAEMONS";

    private static readonly string[] SystemFolders = ["/usr/local/sbin", "/usr/sbin", "/sbin", "/usr/bin", "/bin"];

    private static readonly Lazy<string> Libraries = new(() =>
        string.Join(
            ':',
            Directory
                .EnumerateFiles(
                    Root!,
                    "lib*.so*",
                    new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 4 }
                )
                .Select(Path.GetDirectoryName)
                .Distinct()
                .Order(StringComparer.Ordinal)
        )
    );

    public static IEnumerable<string> SearchPath =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Where(Path.IsPathRooted)
            .Concat(SystemFolders)
            .Distinct();

    private static string? Root =>
        Environment.GetEnvironmentVariable(RootVariable) is { Length: > 0 } root ? Path.GetFullPath(root) : null;

    /// <summary>The full path of a program that is given by its name or its path; null if there is none.</summary>
    public static string? Find(string program)
    {
        string[] places = program.Contains('/')
            ? [Path.GetFullPath(program)]
            : [.. SearchPath.Select(folder => Path.Combine(folder, program))];
        return places.Select(place => Root + place).Concat(places).FirstOrDefault(File.Exists);
    }

    /// <summary>The folders of the libraries that were unpacked with a program; empty if it is installed.</summary>
    public static string LibrariesOf(string path) =>
        Root is { } root && path.StartsWith(root, StringComparison.Ordinal) ? Libraries.Value : "";

    /// <summary>
    /// Whether it is a 64-bit ELF program that names no dynamic loader, so that nothing is preloaded.
    /// </summary>
    public static bool IsStatic(string path)
    {
        const int Interpreter = 3;
        byte[] head = new byte[4096];
        try
        {
            using var file = File.OpenRead(path);
            file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"cannot read {path}: {failure.Message}");
        }

        long first = BinaryPrimitives.ReadInt64LittleEndian(head.AsSpan(32));
        int size = BinaryPrimitives.ReadUInt16LittleEndian(head.AsSpan(54));
        int count = BinaryPrimitives.ReadUInt16LittleEndian(head.AsSpan(56));
        return head.AsSpan().StartsWith("\u007fELF\u0002\u0001"u8)
            && Enumerable
                .Range(0, count)
                .Select(index => first + ((long)index * size))
                .Where(at => at >= 0 && at <= head.Length - sizeof(int))
                .All(at => BinaryPrimitives.ReadInt32LittleEndian(head.AsSpan((int)at)) != Interpreter);
    }
}
