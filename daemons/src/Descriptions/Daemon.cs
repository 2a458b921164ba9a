using System.Net;

namespace Manet.Daemons;

/// <summary>One program of a <see cref="Daemon"/>.</summary>
/// <param name="Command">The program and its arguments, which no shell reads. It must stay in the foreground.</param>
public sealed record DaemonProgram(ValueList<string> Command)
{
    /// <summary>
    /// The name of a Unix socket in the node's folder that the program listens on, if it is to be told anything.
    /// </summary>
    public string? Socket { get; init; }

    /// <summary>What is written to that socket after each start, one at a time.</summary>
    public ValueList<string> Messages { get; init; }
}

/// <summary>
/// How to run a routing daemon on a node. It runs in a folder of its own, <c>/run</c>, which is kept over a restart. In
/// its commands, files and messages, <c>${interface}</c>, <c>${address}</c>, <c>${link-address}</c>,
/// <c>${router-id}</c> and <c>${number}</c> stand for the node's own.
/// </summary>
/// <param name="Name">What verdicts and traces call it.</param>
/// <param name="Programs">Started in this order, and stopped in the reverse.</param>
public sealed record Daemon(string Name, ValueList<DaemonProgram> Programs)
{
    /// <summary>
    /// Debian's <c>babeld</c>, <c>bird</c> and <c>frr</c>, each speaking Babel with its default timers.
    /// </summary>
    public static IReadOnlyList<Daemon> BuiltIn { get; } =
    [BuiltInDaemons.Babeld, BuiltInDaemons.Bird, BuiltInDaemons.Frr];

    /// <summary>The name and the text of each file that is written to the node's folder.</summary>
    public ValueList<KeyValuePair<string, string>> Files { get; init; }

    /// <summary>Commands that are run once in each node, on the real clock, before the daemon first starts.</summary>
    public ValueList<ValueList<string>> Setup { get; init; }

    /// <summary>The argument that makes the last program print its version and end; null if there is none.</summary>
    public string? VersionFlag { get; init; }

    /// <summary>
    /// Node N, counting from 1, has this prefix's Nth address on <c>lo</c>. The daemon must announce it.
    /// </summary>
    public IPNetwork Addresses { get; init; } = IPNetwork.Parse("fd00::/64");

    /// <summary>Node N has this prefix's Nth address on its radio.</summary>
    public IPNetwork LinkAddresses { get; init; } = IPNetwork.Parse("fe80::/64");

    /// <summary>How long, on the real clock, it may keep the simulator waiting before it is said to hang.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>Gives back the name of a file or a socket, if it lies within a node's folder.</summary>
    /// <exception cref="InputException">It does not, or it is hidden, as the simulator's own files are.</exception>
    public static string VetFileName(string name) =>
        name.Split('/').Any(part => part.Length is 0 or > 255 || part[0] == '.' || part.Any(char.IsControl))
            ? throw new InputException(
                $"{JsonText.Quote(name)} must be a path within the node's folder, with no part that starts with a dot"
            )
            : name;

    /// <summary>Gives back a text, if each of its placeholders stands for something.</summary>
    /// <exception cref="InputException">One does not.</exception>
    public static string VetText(string text)
    {
        new AddressPlan([BuiltIn[0]]).Fill(text, new NodeId(0));
        return text;
    }

    /// <summary>The full path of each of its programs that is installed.</summary>
    public IEnumerable<string> FindPrograms() =>
        Programs.SelectMany(program => program.Command.Take(1)).Select(Daemons.Programs.Find).OfType<string>();

    /// <summary>Why it cannot run on this machine, as far as that shows without starting it; null if it may.</summary>
    public string? FindObstacle() => FindObstacle(OperatingSystem.IsLinux());

    internal string? FindObstacle(bool isLinux)
    {
        if (!isLinux)
        {
            return "daemons run only on Linux, in its network namespaces";
        }

        if (Programs.IsEmpty || Programs.Select(program => program.Command).Concat(Setup).Any(words => words.IsEmpty))
        {
            return $"daemon '{Name}' lacks a command";
        }

        foreach (string program in Programs.Select(program => program.Command[0]))
        {
            if (Daemons.Programs.Find(program) is not { } path)
            {
                return $"daemon '{Name}' needs the program {program}, which is not installed. Packages can also be "
                    + $"unpacked with dpkg -x, into the folder that {Daemons.Programs.RootVariable} names";
            }

            if (Daemons.Programs.IsStatic(path))
            {
                return $"daemon '{Name}' would escape the virtual clock: {path} is statically linked";
            }
        }

        return null;
    }
}
