using System.IO.Compression;

namespace Manet.Formats;

/// <summary>Unpacks gzip, and names the other kinds of archive.</summary>
internal static class Packing
{
    // GZipStream takes a file that is cut off for a whole one. A member put after it comes out only if it is whole.
    private static ReadOnlySpan<byte> Seal => "\0the end of all members\0"u8;

    /// <summary>A stream's bytes; null if there are more than <paramref name="most"/>.</summary>
    public static byte[]? ReadAtMost(Stream stream, long most)
    {
        using var bytes = new MemoryStream();
        byte[] buffer = new byte[1 << 16];
        bool isTooLarge = stream.CanSeek && stream.Length > most;
        while (!isTooLarge && stream.Read(buffer) is var count and > 0)
        {
            isTooLarge = bytes.Length + count > most;
            bytes.Write(buffer, 0, isTooLarge ? 0 : count);
        }

        return isTooLarge ? null : bytes.ToArray();
    }

    public static byte[] Unpack(string name, byte[] bytes, int mostMegabytes)
    {
        bytes = bytes is [0x1F, 0x8B, ..] ? Gunzip(name, bytes, mostMegabytes) : bytes;
        string? archive = bytes switch
        {
            [0x1F, 0x8B, ..] => "packed twice with gzip; unpack it once",
            [0x50, 0x4B, 3, 4, ..] => "a zip archive or a spreadsheet; unpack it, or save it as CSV",
            [0x42, 0x5A, 0x68, _, 0x31, 0x41, 0x59, ..] => "packed with bzip2; unpack it with bunzip2",
            [0xFD, 0x37, 0x7A, 0x58, 0x5A, ..] => "packed with xz; unpack it with unxz",
            [0x28, 0xB5, 0x2F, 0xFD, ..] => "packed with zstd; unpack it with unzstd",
            { Length: >= 512 } when bytes.AsSpan(257).StartsWith("ustar"u8) && bytes[99] == 0 =>
                "a tar archive; unpack it with tar",
            _ => null,
        };
        return archive is null ? bytes : throw new InputException($"{name}: this is {archive}");
    }

    private static byte[] Gunzip(string name, byte[] packed, int mostMegabytes)
    {
        using var members = new MemoryStream();
        members.Write(packed);
        using (var last = new GZipStream(members, CompressionMode.Compress, leaveOpen: true))
        {
            last.Write(Seal);
        }

        members.Position = 0;
        using var gzip = new GZipStream(members, CompressionMode.Decompress);
        try
        {
            byte[] bytes = ReadAtMost(gzip, ((long)mostMegabytes << 20) + Seal.Length)
                ?? throw new InputException(
                    $"{name}: a file of this kind may have at most {mostMegabytes} MB when it is unpacked"
                );
            return bytes.AsSpan().EndsWith(Seal) ? bytes[..^Seal.Length] : throw new InvalidDataException();
        }
        catch (InvalidDataException)
        {
            throw new InputException($"{name}: this gzip file is damaged or cut off");
        }
    }
}
