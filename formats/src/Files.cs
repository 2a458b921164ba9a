using System.Text;

namespace Manet.Formats;

/// <summary>Reads and writes users' files. A failure is an <see cref="InputException"/> that names the file.</summary>
public static class Files
{
    /// <summary>The size of the largest file that is read, unless the caller states another.</summary>
    public const int MostMegabytes = 64;

    /// <summary>
    /// Reads a file or a pipe in any Unicode encoding, unpacks gzip, and gives its text with <c>\n</c> line ends.
    /// </summary>
    public static string Read(string path, int mostMegabytes = MostMegabytes) => Guard(path, "read", () =>
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            byte[] bytes = Packing.ReadAtMost(stream, (long)mostMegabytes << 20)
                ?? throw new InputException($"{path}: a file of this kind may have at most {mostMegabytes} MB");
            return TextFile.Decode(path, Packing.Unpack(path, bytes, mostMegabytes)).Text;
        });

    /// <summary>
    /// Writes UTF-8, and makes the folder if need be. A reader sees the old file or the new one, never a part.
    /// </summary>
    public static void Write(string path, string text) =>
        Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    /// <summary>As for text, with the bytes that <paramref name="write"/> gives the stream.</summary>
    public static void Write(string path, Action<Stream> write) => Guard(path, "write", () =>
        {
            string target = Path.GetFullPath(path);
            if (
                target.StartsWith("/dev/", StringComparison.Ordinal)
                && File.Exists(target)
                && !target.StartsWith("/dev/shm/", StringComparison.Ordinal)
            )
            {
                // Renaming would replace /dev/null or /dev/stdout itself.
                using var device = new FileStream(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
                write(device);
            }
            else
            {
                Replace(
                    new FileInfo(target).LinkTarget is null
                        ? target
                        : File.ResolveLinkTarget(target, returnFinalTarget: true)!.FullName,
                    write
                );
            }

            return target;
        });

    private static void Replace(string target, Action<Stream> write)
    {
        string draft = Path.Combine(
            Directory.CreateDirectory(Path.GetDirectoryName(target) ?? target).FullName,
            $".{Path.GetRandomFileName()}.tmp"
        );
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew))
            {
                write(stream);
            }

            File.Move(draft, target, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private static T Guard<T>(string path, string verb, Func<T> work)
    {
        try
        {
            return path.Length == 0 || path.Contains('\0')
                ? throw new InputException($"'{path}' is not a path")
                : work();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"cannot {verb} {path}: "
                    + failure switch
                    {
                        _ when Directory.Exists(path) => "it is a folder",
                        FileNotFoundException or DirectoryNotFoundException => "no such file or folder",
                        UnauthorizedAccessException => "permission denied",
                        _ => failure.Message,
                    }
            );
        }
    }
}
