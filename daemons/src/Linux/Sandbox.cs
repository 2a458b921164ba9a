using System.Diagnostics;
using System.IO.Pipes;
using System.Runtime.InteropServices;
using System.Text;

namespace Manet.Daemons;

/// <summary>
/// One node's user, network, mount and process namespaces. Its first process is a shell that takes commands from a
/// pipe. However this process ends, the pipe closes, the shell ends, and the kernel kills all that it started. The
/// node's files are in a <c>/run</c> of its own, so they go too, and the sockets of the host's services are hidden.
/// </summary>
internal sealed class Sandbox : IDisposable
{
    private const int MostLogLines = 8;
    private const int MostLogBytes = 2000;

    private readonly Process shell;
    private readonly Patience patience;
    private readonly Queue<string> endings = new();

    /// <exception cref="InputException">This machine cannot make namespaces.</exception>
    public Sandbox(Patience patience)
    {
        this.patience = patience;

        // In a session of its own, a node does not get the terminal's Ctrl-C.
        string[] arguments =
        [
            Tool("unshare"),
            "--map-root-user",
            "--net",
            "--mount",
            "--pid",
            "--kill-child",
            "/bin/sh",
        ];
        var start = new ProcessStartInfo(Tool("setsid"), arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment.Clear();
        start.Environment["PATH"] = string.Join(':', Programs.SearchPath);
        start.Environment["TZ"] = "UTC";
        shell = Process.Start(start)!;
        Output = ((PipeStream)shell.StandardOutput.BaseStream).SafePipeHandle;
        try
        {
            Send("[ $$ = 1 ] && mount -n -t tmpfs -o mode=755,size=1g none /run && cd /run && echo ready || exit");
            if (ReadLine() != "ready")
            {
                throw new InputException(
                    $"this host forbids the namespaces that daemons run in: {shell.StandardError.ReadToEnd().Trim()}\n"
                        + "Allow unprivileged user namespaces; a container needs --privileged"
                );
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Can be read when a program that <see cref="Launch"/> started has ended.</summary>
    public SafeHandle Output { get; }

    /// <summary>The words as the shell needs them, so that each stays one word and only text.</summary>
    public static string Quote(params IEnumerable<string> words) =>
        string.Join(' ', words.Select(word => $"'{word.Replace("'", @"'\''")}'"));

    /// <summary>Where this process finds a file of the node's folder.</summary>
    public string PathOf(string name) => $"/proc/{shell.Id}/root/run/{name}";

    /// <summary>Runs a line of the shell to its end, and says whether it succeeded.</summary>
    public bool Run(string line, string log)
    {
        // In the background, so that the shell still sees its pipe close.
        Send($"( ( {line} ) >{log} 2>&1; echo ran $? ) &");
        return Await("ran ") == "0";
    }

    /// <summary>Starts a line of the shell, and gives the id of its process inside the node.</summary>
    public int Launch(string line, string log)
    {
        Send($"( {line} >>{log} 2>&1 & echo started $!; wait $!; echo ended $! $? ) 2>/dev/null &");
        return int.Parse(Await("started "), provider: null);
    }

    public void Kill(int process) => Send($"kill -9 {process} 2>/dev/null");

    /// <summary>Waits until any launched program has ended. A status above 128 tells of a signal.</summary>
    public (int Process, int Status) AwaitEnding()
    {
        string[] words = (endings.TryDequeue(out string? early) ? early : Await("ended ")).Split(' ');
        return (int.Parse(words[0], provider: null), int.Parse(words[1], provider: null));
    }

    /// <summary>The last lines of a file of the node's folder, with nothing that would steer a terminal.</summary>
    public string[] Tail(string log)
    {
        if (!File.Exists(PathOf(log)))
        {
            return [];
        }

        using var file = new FileStream(PathOf(log), FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        file.Position = Math.Max(0, file.Length - MostLogBytes);
        using var reader = new StreamReader(file);
        var printable = reader.ReadToEnd().Select(letter => char.IsControl(letter) && letter != '\n' ? ' ' : letter);
        var options = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;
        return [.. string.Concat(printable).Split('\n', options).TakeLast(MostLogLines)];
    }

    /// <summary>Returns when every process of the node has ended.</summary>
    public void Dispose()
    {
        ((PipeStream)shell.StandardInput.BaseStream).Dispose();
        if (!shell.WaitForExit(TimeSpan.FromSeconds(2)))
        {
            shell.Kill();
            shell.WaitForExit();
        }

        shell.StandardOutput.Dispose();
        shell.StandardError.Dispose();
        shell.Dispose();
    }

    private static string Tool(string name) =>
        Programs.Find(name)
        ?? throw new InputException($"daemons need '{name}', of util-linux, which is not installed");

    // A shell that is gone shows when its answer is read.
    private void Send(string line)
    {
        try
        {
            shell.StandardInput.BaseStream.Write(Encoding.UTF8.GetBytes(line + "\n"));
        }
        catch (IOException) { }
    }

    private string Await(string start)
    {
        while (ReadLine() is { } line)
        {
            if (line.StartsWith(start, StringComparison.Ordinal))
            {
                return line[start.Length..];
            }

            endings.Enqueue(line["ended ".Length..]);
        }

        throw new DaemonFault("lost its node: the namespace's first process was killed");
    }

    /// <summary>It reads no further than the line, so that polling <see cref="Output"/> tells the truth.</summary>
    private string? ReadLine()
    {
        var line = new StringBuilder();
        Span<byte> letter = stackalloc byte[1];
        patience.Await([Output]);
        while (Libc.Read(Output, letter) == 1)
        {
            if (letter[0] == '\n')
            {
                return line.ToString();
            }

            line.Append((char)letter[0]);
        }

        return null;
    }
}
