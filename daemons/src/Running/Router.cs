using System.Collections.Concurrent;
using System.Net.Sockets;
using System.Text;

namespace Manet.Daemons;

/// <summary>One node: its namespaces, its kernel and its daemon.</summary>
internal sealed class Router(Daemon daemon, NodeId node, AddressPlan plan, CancellationToken cancellation) : IDisposable
{
    private static readonly ConcurrentDictionary<(string Path, DateTime Written, string Flag), string> Versions = [];

    private readonly Patience patience = new(daemon.Patience, cancellation);
    private readonly List<Socket> controls = [];
    private Sandbox? sandbox;
    private Scheduler scheduler = null!;
    private Kernel kernel = null!;

    public Daemon Daemon => daemon;

    public bool IsRunning => scheduler.IsRunning;

    public long Deadline => scheduler.Deadline;

    /// <summary>The next hops of the kernel's main table, as <see cref="Collect"/> last found them.</summary>
    public NextHops Routes { get; private set; } = NextHops.Empty;

    public string Version { get; private set; } = "";

    /// <summary>The last lines that the daemon printed.</summary>
    public string[] Log => sandbox?.Tail(".log") ?? [];

    public void Build()
    {
        sandbox = new Sandbox(patience);
        scheduler = new Scheduler(sandbox, patience);
        RunOrFail(Kernel.Settings, "the kernel's settings");
        kernel = scheduler.BorrowKernel();
        kernel.Configure(plan, node, patience);
        foreach (var (name, text) in daemon.Files)
        {
            Write(name, plan.Fill(text, node));
        }

        foreach (var command in daemon.Setup)
        {
            RunOrFail(LineOf(command), command[0]);
        }

        Version = ReadVersion();
    }

    /// <summary>Starts the daemon with an empty table, and first kills it if it is running.</summary>
    public void Start(long now, SplitMix64 seeds)
    {
        Crash();
        foreach (var program in daemon.Programs)
        {
            string name = Path.GetFileName(program.Command[0]);
            scheduler.Launch(name, LineOf(program.Command), now, seeds.Below(long.MaxValue));
            if (program.Socket is { } socket)
            {
                Tell(socket, program.Messages, now);
            }
        }
    }

    public void Crash()
    {
        scheduler.Kill();
        controls.ForEach(control => control.Dispose());
        controls.Clear();
        kernel.Flush();
    }

    public void Stop(long now) => scheduler.Stop(now);

    public void Wake(long now) => scheduler.Settle(now, isStirred: false);

    public void Hear(Frame frame, long now)
    {
        kernel.Deliver(frame.Ethernet.Span);
        scheduler.Settle(now, isStirred: true);
    }

    /// <summary>Takes the frames that the daemon has sent, and brings <see cref="Routes"/> up to date.</summary>
    public List<Frame> Collect()
    {
        List<Frame> sent = [];
        while (kernel.TakeFrame() is { } bytes)
        {
            if (Frame.Of(bytes, plan) is { } frame)
            {
                sent.Add(frame);
            }
        }

        if (kernel.TakeChanges() && NextHopsOf(kernel.ReadRoutes()) is var routes && !routes.Equals(Routes))
        {
            Routes = routes;
        }

        return sent;
    }

    /// <summary>Between its turns a daemon must do nothing.</summary>
    public void RequireStill()
    {
        int stirred = Libc.Poll([sandbox!.Output, kernel.Tap, kernel.Changes], milliseconds: 0);
        if (stirred == 0)
        {
            throw scheduler.Crash();
        }

        var before = Routes;
        if (stirred > 0 && (Collect().Count > 0 || before != Routes))
        {
            throw new DaemonFault("escapes the virtual clock: it sent a frame or changed a route while it was held");
        }
    }

    public void Dispose()
    {
        controls.ForEach(control => control.Dispose());
        scheduler?.Dispose();
        sandbox?.Dispose();
        kernel?.Dispose();
    }

    /// <summary>As the kernel chooses: the longest prefix, and then the lowest priority.</summary>
    private NextHops NextHopsOf(List<KernelRoute> routes)
    {
        HashSet<NodeId> settled = [node];
        NodeMap<Hop> table = default;
        NodeMap<NodeSet> others = default;
        var bestFirst = routes.OrderByDescending(route => route.Prefix.PrefixLength).ThenBy(route => route.Priority);
        foreach (var route in bestFirst)
        {
            foreach (var destination in plan.NodesIn(route.Prefix).Where(settled.Add))
            {
                NodeId[] next = [.. route.Gateways.Select(gateway => gateway is null ? destination : Owner(gateway))];
                table = next.Length > 0 ? table.Set(destination, new Hop(next[0], Distance: 1)) : table;
                others = next.Length > 1 ? others.Set(destination, [.. next]) : others;
            }
        }

        return new(table, others);

        NodeId Owner(System.Net.IPAddress gateway) =>
            plan.OwnerOfLink(gateway) is { IsNone: false } owner
                ? owner
                : throw new DaemonFault($"has installed a route through {gateway}, which is no node's link address");
    }

    private string PathInFolder(string name) => sandbox!.PathOf(Daemon.VetFileName(name));

    private void Write(string name, string text)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(PathInFolder(name))!);
            File.WriteAllText(PathInFolder(name), text);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new DaemonFault($"cannot be set up: its file {name} cannot be written");
        }
    }

    private string LineOf(ValueList<string> command)
    {
        string program = Programs.Find(command[0])
            ?? throw new InputException(
                $"daemon '{daemon.Name}' needs the program {command[0]}, which is not installed"
            );
        string words = Sandbox.Quote(command.Skip(1).Select(word => plan.Fill(word, node)).Prepend(program));
        return Programs.LibrariesOf(program) is { Length: > 0 } libraries
            ? $"LD_LIBRARY_PATH={Sandbox.Quote(libraries)} {words}"
            : words;
    }

    private void RunOrFail(string line, string what)
    {
        if (!sandbox!.Run(line, ".log"))
        {
            throw new DaemonFault($"cannot be set up: {what} failed");
        }
    }

    private string ReadVersion()
    {
        string program = Programs.Find(daemon.Programs[^1].Command[0])!;
        return daemon.VersionFlag is not { } flag
            ? "of unknown version"
            : Versions.GetOrAdd((program, File.GetLastWriteTimeUtc(program), flag), _ =>
            {
                // In a node, this would shift the process ids of one run and not of the next.
                using var apart = new Sandbox(patience);
                apart.Run($"{LineOf([program, flag])} 2>&1 | head -n 1", ".version");
                return apart.Tail(".version").FirstOrDefault("of unknown version");
            });
    }

    private void Tell(string socket, ValueList<string> messages, long now)
    {
        var control = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified) { Blocking = false };
        controls.Add(control);
        try
        {
            control.Connect(new UnixDomainSocketEndPoint(PathInFolder(socket)));
            foreach (string message in messages)
            {
                control.Send(Encoding.UTF8.GetBytes(plan.Fill(message, node)));
                scheduler.Settle(now, isStirred: true);
            }
        }
        catch (Exception failure) when (failure is SocketException or ArgumentException)
        {
            throw new DaemonFault($"takes no messages on the socket {socket} when it has started");
        }
    }
}
