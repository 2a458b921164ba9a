using System.IO.Compression;
using System.Text;
using static Manet.Formats.Tests.DamagedFiles;

namespace Manet.Formats.Tests;

public class PackingTests
{
    [Fact]
    public void Gzip_is_unpacked_only_if_it_is_whole_and_within_the_limit()
    {
        byte[] text = Encoding.UTF8.GetBytes(MeshSamples.Gml);
        byte[] packed = Pack(text);
        Assert.Equal([.. text, .. text], Packing.Unpack("f", [.. packed, .. packed], 1));
        Assert.Equal(1 << 20, Packing.Unpack("f", Pack(new byte[1 << 20]), 1).Length);
        Refuses("at most 1 MB when it is unpacked", () => Packing.Unpack("f", Pack(new byte[(1 << 20) + 1]), 1));
        for (int at = 2; at < packed.Length; at++)
        {
            Refuses("cut off", () => Packing.Unpack("f", packed[..at], 1));
            byte[] damaged = [.. packed[..at], (byte)~packed[at], .. packed[(at + 1)..]];
            Assert.True(
                Record.Exception(() => Assert.Equal(text, Packing.Unpack("f", damaged, 1))) is null or InputException
            );
        }

        static byte[] Pack(byte[] bytes)
        {
            using var packed = new MemoryStream();
            using (var gzip = new GZipStream(packed, CompressionMode.Compress))
            {
                gzip.Write(bytes);
            }

            return packed.ToArray();
        }
    }
}
