using System.Diagnostics;
using System.Net.Sockets;
using System.Text;

namespace Manet.Daemons;

/// <summary>
/// Runs the programs of one node, one thread at a time and in a fixed order, until each waits for a later time.
/// <c>clock.c</c> is the other end.
/// </summary>
internal sealed class Scheduler : IDisposable
{
    public const string ClockPath = "/run/" + ClockFile;

    private const string ClockFile = ".clock.so";
    private const int Terminate = 15;

    private readonly Sandbox sandbox;
    private readonly Patience patience;
    private readonly Socket listener = new(AddressFamily.Unix, SocketType.Seqpacket, ProtocolType.Unspecified);
    private readonly List<Running> programs = [];
    private readonly List<ParkedThread> threads = [];

    public Scheduler(Sandbox sandbox, Patience patience)
    {
        this.sandbox = sandbox;
        this.patience = patience;
        File.WriteAllBytes(sandbox.PathOf(ClockFile), ClockLibrary.Bytes);
        listener.Bind(new UnixDomainSocketEndPoint(sandbox.PathOf(".clock")));
        listener.Listen();
    }

    private enum Report : long
    {
        Idle,
        Worked,
        Spawned,
        Ended,
        Escaped,
    }

    public bool IsRunning => programs.Count > 0;

    /// <summary>When a thread next wants to run; <see cref="long.MaxValue"/> if none does.</summary>
    public long Deadline => threads.Count == 0 ? long.MaxValue : threads.Min(thread => thread.Deadline);

    /// <summary>Has a process inside the node open its tap and netlink sockets.</summary>
    public Kernel BorrowKernel()
    {
        if (!sandbox.Run($"MANET_LEND=1 LD_PRELOAD={ClockPath} /bin/sh -c false", ".setup"))
        {
            throw new InputException(
                string.Join('\n', sandbox.Tail(".setup").Prepend("daemons need /dev/net/tun, and it cannot be opened"))
            );
        }

        using var lender = listener.Accept();
        return new Kernel(Libc.ReceiveFiles(lender.SafeHandle, count: 3));
    }

    /// <summary>Starts a line of the shell under the clock.</summary>
    public void Launch(string name, string line, long now, long seed)
    {
        string environment = $"MANET_NOW={now} MANET_SEED={seed} LD_PRELOAD={ClockPath}";
        var program = new Running(name, sandbox.Launch($"{environment} {line}", ".log"));
        programs.Add(program);
        Hear(Accept(program));
        Settle(now, isStirred: true);
    }

    /// <param name="now">The time.</param>
    /// <param name="isStirred">Whether something has come from outside, for which any thread may be waiting.</param>
    public void Settle(long now, bool isStirred)
    {
        long start = Stopwatch.GetTimestamp();
        threads.ForEach(thread => thread.MayRun |= isStirred);
        while (threads.Find(thread => thread.MayRun || thread.Deadline <= now) is { } next)
        {
            Wake(next, now, signal: 0);
            patience.RequireTimeLeft(start);
        }
    }

    /// <summary>
    /// Sends SIGTERM to the last program. Each of the others gets it when the one after it has ended.
    /// </summary>
    public void Stop(long now)
    {
        if (programs is [.., { IsStopping: false } last])
        {
            last.IsStopping = true;
            Wake(threads.First(thread => thread.Program == last), now, Terminate);
            Settle(now, isStirred: false);
        }
    }

    public void Kill()
    {
        foreach (var program in programs)
        {
            sandbox.Kill(program.Process);
        }

        while (IsRunning)
        {
            Forget(sandbox.AwaitEnding().Process);
        }
    }

    /// <summary>The fault of a program that has ended unasked.</summary>
    public DaemonFault Crash()
    {
        var (process, status) = sandbox.AwaitEnding();
        return Crash(Forget(process), status);
    }

    public void Dispose()
    {
        threads.ForEach(thread => thread.Line.Dispose());
        listener.Dispose();
    }

    private static DaemonFault Crash(Running program, int status) =>
        new(
            status switch
            {
                0 => $"has ended: {program.Name} exited with status 0. It must stay in the foreground",
                > 128 => $"has crashed: {program.Name} was ended by signal {status - 128}",
                _ => $"has failed: {program.Name} exited with status {status}",
            }
        );

    private ParkedThread Accept(Running program)
    {
        if (patience.Await([listener.SafeHandle, sandbox.Output]) == 1)
        {
            throw Crash();
        }

        // The last program is the one that speaks on the radio, so its threads are asked first.
        var thread = new ParkedThread(program, listener.Accept());
        threads.Insert(threads.FindLastIndex(other => other.Program == program) + 1, thread);
        return thread;
    }

    private void Wake(ParkedThread thread, long now, int signal)
    {
        Span<long> turn = [now, signal];
        Libc.Send(thread.Line.SafeHandle, System.Runtime.InteropServices.MemoryMarshal.AsBytes(turn));
        if (!Hear(thread))
        {
            var (process, status) = sandbox.AwaitEnding();
            var ended = Forget(process);
            if (!ended.IsStopping || status is > 128 and not 128 + Terminate)
            {
                throw Crash(ended, status);
            }

            Stop(now);
        }
    }

    /// <summary>Waits until a thread has parked or ended. False if its whole process has ended.</summary>
    private bool Hear(ParkedThread thread)
    {
        Span<byte> message = stackalloc byte[32];
        patience.Await([thread.Line.SafeHandle]);
        if (Libc.Read(thread.Line.SafeHandle, message) < message.Length)
        {
            return false;
        }

        var report = (Report)BitConverter.ToInt64(message);
        switch (report)
        {
            case Report.Spawned:
                Accept(thread.Program);
                return Hear(thread);
            case Report.Escaped:
                string call = Encoding.ASCII.GetString(message[16..].TrimEnd((byte)0));
                throw new DaemonFault($"escapes the virtual clock: {thread.Program.Name} calls {call}");
            case Report.Ended:
                threads.Remove(thread);
                thread.Line.Dispose();
                break;
        }

        threads.ForEach(other => other.MayRun |= report != Report.Idle);
        thread.MayRun = false;
        thread.Deadline = BitConverter.ToInt64(message[8..]);
        return true;
    }

    private Running Forget(int process)
    {
        var program = programs.First(known => known.Process == process);
        programs.Remove(program);
        foreach (var thread in threads)
        {
            thread.MayRun = true;
            if (thread.Program == program)
            {
                thread.Line.Dispose();
            }
        }

        threads.RemoveAll(thread => thread.Program == program);
        return program;
    }

    private sealed class Running(string name, int process)
    {
        public string Name => name;

        public int Process => process;

        public bool IsStopping { get; set; }
    }

    private sealed class ParkedThread(Running program, Socket line)
    {
        public Running Program => program;

        public Socket Line => line;

        /// <summary>Whether what it waits for may have come about since it last looked.</summary>
        public bool MayRun { get; set; } = true;

        public long Deadline { get; set; } = long.MaxValue;
    }
}
