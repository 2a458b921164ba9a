using System.Runtime.InteropServices;

namespace Manet.Daemons;

/// <summary>Requests to a node's kernel, as rtnetlink(7) has them.</summary>
internal sealed class Netlink(SafeHandle socket) : IDisposable
{
    private const int HeaderBytes = 16;
    private const ushort Error = 2;
    private const ushort Done = 3;
    private const ushort Request = 1;
    private const ushort Acknowledge = 4;
    private const ushort Dump = 0x300;

    private readonly byte[] buffer = new byte[1 << 15];

    public SafeHandle Socket => socket;

    public static byte[] Int32(int value) => BitConverter.GetBytes(value);

    public static byte[] Attribute(ushort type, ReadOnlySpan<byte> value) =>
        [
            .. BitConverter.GetBytes((ushort)(4 + value.Length)),
            .. BitConverter.GetBytes(type),
            .. value,
            .. new byte[Aligned(value.Length) - value.Length],
        ];

    /// <summary>The value of the first attribute of a type; empty if there is none.</summary>
    public static ReadOnlySpan<byte> Find(ReadOnlySpan<byte> attributes, ushort type)
    {
        for (; attributes.Length >= 4; attributes = After(attributes))
        {
            if (BitConverter.ToUInt16(attributes[2..]) == type)
            {
                return attributes[4..BitConverter.ToUInt16(attributes)];
            }
        }

        return [];
    }

    /// <summary>What follows a record that starts with its length in 16 bits.</summary>
    public static ReadOnlySpan<byte> After(ReadOnlySpan<byte> records) =>
        records[Math.Min(Aligned(BitConverter.ToUInt16(records)), records.Length)..];

    public void Change(ushort type, ReadOnlySpan<byte> body, string purpose) =>
        Ask(type, Acknowledge, body, purpose, _ => { });

    /// <summary>Gives the body of each message of a table to <paramref name="take"/>.</summary>
    public void List(ushort type, ReadOnlySpan<byte> body, Action<ReadOnlySpan<byte>> take) =>
        Ask(type, Dump, body, "read a node's routes", take);

    public void Dispose() => socket.Dispose();

    private static int Aligned(int length) => (length + 3) & ~3;

    private void Ask(
        ushort type,
        ushort flags,
        ReadOnlySpan<byte> body,
        string purpose,
        Action<ReadOnlySpan<byte>> take
    )
    {
        byte[] request =
        [
            .. Int32(HeaderBytes + body.Length),
            .. BitConverter.GetBytes(type),
            .. BitConverter.GetBytes((ushort)(Request | flags)),
            .. new byte[8],
            .. body,
        ];
        Libc.Require(Libc.Send(socket, request), purpose);
        while (true)
        {
            int count = Libc.Read(socket, buffer);
            Libc.Require(count > 0, purpose);
            for (int at = 0; at < count; at += Aligned(BitConverter.ToInt32(buffer, at)))
            {
                var answer = buffer.AsSpan(at, BitConverter.ToInt32(buffer, at))[HeaderBytes..];
                if (BitConverter.ToUInt16(buffer, at + 4) is Error or Done)
                {
                    Marshal.SetLastPInvokeError(-BitConverter.ToInt32(answer));
                    Libc.Require(BitConverter.ToInt32(answer) == 0, purpose);
                    return;
                }

                take(answer);
            }
        }
    }
}
