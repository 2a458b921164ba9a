using System.Runtime.InteropServices;

namespace Manet.Daemons;

/// <summary>The system calls that .NET does not offer.</summary>
internal static unsafe partial class Libc
{
    public const int NoBufferSpace = 105;

    private const int Interrupted = 4;
    private const int CloseOnExec = 0x40000000;
    private const int NoSignal = 0x4000;

    /// <summary>The bytes read; zero at the end, and less if there is an error or nothing to read yet.</summary>
    public static int Read(SafeHandle file, Span<byte> into)
    {
        nint count;
        do
        {
            count = read(Number(file), into, into.Length);
        } while (count < 0 && Marshal.GetLastPInvokeError() == Interrupted);

        return (int)count;
    }

    public static bool Write(SafeHandle file, ReadOnlySpan<byte> bytes) =>
        write(Number(file), bytes, bytes.Length) == bytes.Length;

    public static bool Send(SafeHandle socket, ReadOnlySpan<byte> bytes) =>
        send(Number(socket), bytes, bytes.Length, NoSignal) == bytes.Length;

    /// <summary>The place of the first file that can be read or has ended, or -1 if there is none in time.</summary>
    public static int Poll(ReadOnlySpan<SafeHandle> files, int milliseconds)
    {
        Span<PollFd> wanted = stackalloc PollFd[files.Length];
        for (int at = 0; at < files.Length; at++)
        {
            wanted[at] = new PollFd { Fd = Number(files[at]), Events = 1 };
        }

        bool isAnyReady = poll(wanted, (nuint)files.Length, milliseconds) > 0;
        for (int at = 0; isAnyReady && at < files.Length; at++)
        {
            if (wanted[at].Returned != 0)
            {
                return at;
            }
        }

        return -1;
    }

    public static void Control(SafeHandle file, uint request, Span<byte> argument, string purpose) =>
        Require(ioctl(Number(file), request, argument) >= 0, purpose);

    public static void Bind(SafeHandle socket, ReadOnlySpan<byte> address, string purpose) =>
        Require(bind(Number(socket), address, address.Length) >= 0, purpose);

    /// <summary>The files that the next message on a Unix socket carries.</summary>
    public static SafeHandle[] ReceiveFiles(SafeHandle socket, int count)
    {
        int headerBytes = sizeof(nint) + (2 * sizeof(int));
        byte* control = stackalloc byte[headerBytes + (count * sizeof(int))];
        byte payload;
        nint* vector = stackalloc nint[] { (nint)(&payload), 1 };
        var message = new MessageHeader
        {
            Vectors = vector,
            VectorCount = 1,
            Control = control,
            ControlLength = headerBytes + (count * sizeof(int)),
        };
        nint expected = message.ControlLength;
        bool isWhole = recvmsg(Number(socket), &message, CloseOnExec) == 1 && *(nint*)control == expected;
        Require(isWhole, "take a node's tap; is the limit on open files too low?");
        int[] numbers = new Span<int>(control + headerBytes, count).ToArray();
        return [.. numbers.Select(number => new Microsoft.Win32.SafeHandles.SafeFileHandle(number, ownsHandle: true))];
    }

    public static void Require(bool isDone, string purpose)
    {
        if (!isDone)
        {
            throw new InputException($"cannot {purpose}: {Marshal.GetLastPInvokeErrorMessage()}");
        }
    }

    // One thread owns each node, so no handle is closed during a call.
    private static int Number(SafeHandle file) => (int)file.DangerousGetHandle();

    [LibraryImport("libc", SetLastError = true)]
    private static partial nint read(int fd, Span<byte> bytes, nint count);

    [LibraryImport("libc", SetLastError = true)]
    private static partial nint write(int fd, ReadOnlySpan<byte> bytes, nint count);

    [LibraryImport("libc", SetLastError = true)]
    private static partial nint send(int fd, ReadOnlySpan<byte> bytes, nint count, int flags);

    [LibraryImport("libc", SetLastError = true)]
    private static partial nint recvmsg(int fd, MessageHeader* message, int flags);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int poll(Span<PollFd> fds, nuint count, int milliseconds);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int ioctl(int fd, nuint request, Span<byte> argument);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int bind(int fd, ReadOnlySpan<byte> address, int length);

    [StructLayout(LayoutKind.Sequential)]
    private struct PollFd
    {
        public int Fd;
        public short Events;
        public short Returned;
    }

    [StructLayout(LayoutKind.Sequential)]
    private struct MessageHeader
    {
        public nint Name;
        public int NameLength;
        public nint* Vectors;
        public nint VectorCount;
        public byte* Control;
        public nint ControlLength;
        public int Flags;
    }
}
