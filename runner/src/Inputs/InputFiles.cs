namespace Manet.Runner;

/// <summary>Reads a user's file, or one that is built into the program.</summary>
internal static class InputFiles
{
    /// <summary>A path in this folder names a file of <c>examples</c> that is built into the program.</summary>
    public const string BuiltInFolder = "@examples";

    // A setdest file for a few hundred nodes is mostly hop counts.
    public const int MostMovementMegabytes = 256;

    public static TextFile Read(string path, int mostMegabytes = Files.MostMegabytes) =>
        new(path, BuiltIn(path) ?? Files.Read(path, mostMegabytes));

    private static string? BuiltIn(string path)
    {
        if (!path.StartsWith(BuiltInFolder, StringComparison.Ordinal) || File.Exists(path))
        {
            return null;
        }

        var assembly = typeof(InputFiles).Assembly;
        string? found = Array.Find(assembly.GetManifestResourceNames(), known =>
            known.Replace('\\', '/') == path.Replace('\\', '/')
        );
        if (found is null)
        {
            return null;
        }

        using var reader = new StreamReader(assembly.GetManifestResourceStream(found)!);
        return reader.ReadToEnd();
    }
}
