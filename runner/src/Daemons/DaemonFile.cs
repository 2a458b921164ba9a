using System.Net;
using Manet.Daemons;

namespace Manet.Runner;

/// <summary>Reads the YAML that describes a daemon.</summary>
public static class DaemonFile
{
    internal const int Version = 1;

    /// <summary>
    /// A built-in daemon by its name, or the one that a file describes. A file's path has a dot or a slash.
    /// </summary>
    /// <exception cref="InputException">There is no such daemon, or the file is not valid.</exception>
    public static Daemon Find(string nameOrPath) =>
        IsName(nameOrPath) ? BuiltIn(nameOrPath) : Read(InputFiles.Read(nameOrPath, YamlText.MostMegabytes));

    internal static bool IsName(string text) => !text.AsSpan().ContainsAny('.', '/', '\\');

    internal static Daemon Read(TextFile file)
    {
        var root = YamlText.Parse(file);
        root.RequireVersion(Version);
        root.AllowOnly(
            "version",
            "name",
            "base",
            "programs",
            "files",
            "setup",
            "version-flag",
            "addresses",
            "link-addresses",
            "patience"
        );
        var basis = root["base"]?.Read(BuiltIn) ?? new Daemon("", []);
        string folder = Path.GetDirectoryName(Path.GetFullPath(file.Name))!;
        var programs = root["base"] is null ? root.Required("programs") : root["programs"];
        KeyValuePair<string, string>[] files = [.. (root["files"]?.Fields ?? []).Select(ReadFile)];
        return basis with
        {
            Name = root["name"]?.Read(VetName) ?? Quoting.Slug(Path.GetFileNameWithoutExtension(file.Name)),
            Programs = programs is null
                ? basis.Programs
                : [.. NotEmpty(programs).Select(item => ReadProgram(item, folder))],
            Files = [.. files.Concat(basis.Files).DistinctBy(entry => entry.Key)],
            Setup = root["setup"] is { } setup
                ? [.. setup.Items.Select(item => ReadCommand(item, folder))]
                : basis.Setup,
            VersionFlag = root["version-flag"]?.Read(VetWord) ?? basis.VersionFlag,
            Addresses = root["addresses"]?.Read(ParsePrefix) ?? basis.Addresses,
            LinkAddresses = root["link-addresses"]?.Read(ParsePrefix) ?? basis.LinkAddresses,
            Patience = root["patience"] is { } seconds
                ? TimeSpan.FromSeconds(seconds.Integer(1, 3600))
                : basis.Patience,
        };
    }

    private static Daemon BuiltIn(string name) =>
        Daemon.BuiltIn.FirstOrDefault(daemon => daemon.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw InputException.Unknown("daemon", name, Daemon.BuiltIn.Select(daemon => daemon.Name));

    private static IReadOnlyList<DataNode> NotEmpty(DataNode list) =>
        list.Items.Count > 0 ? list.Items : throw list.Error($"'{list.Key}' has an empty list");

    private static KeyValuePair<string, string> ReadFile(DataNode entry)
    {
        DataNode.Scalar(entry.File, entry.Line, entry.Key).Read(Daemon.VetFileName);
        return new(entry.Key, entry.IsNull ? "" : entry.Read(Daemon.VetText));
    }

    private static DaemonProgram ReadProgram(DataNode item, string folder)
    {
        item.AllowOnly("command", "socket", "messages");
        return new(ReadCommand(item.Required("command"), folder))
        {
            Socket = (item["messages"] is null ? item["socket"] : item.Required("socket"))?.Read(Daemon.VetFileName),
            Messages = [.. item.ItemsOf("messages").Select(message => message.Read(Daemon.VetText))],
        };
    }

    /// <summary>
    /// A program's relative path starts from the file's folder. A bare name is looked for as a shell would.
    /// </summary>
    private static ValueList<string> ReadCommand(DataNode list, string folder)
    {
        string[] words = [.. NotEmpty(list).Select(word => word.Read(VetWord))];
        return [words[0].Contains('/') ? Path.GetFullPath(words[0], folder) : words[0], .. words[1..]];
    }

    private static string VetWord(string word) =>
        word.Contains('\0') ? throw new InputException("a command cannot hold a null character") : Daemon.VetText(word);

    private static string VetName(string name) =>
        name.Length is > 0 and <= 60 && name.All(letter => char.IsLetterOrDigit(letter) || "-_.".Contains(letter))
            ? name
            : throw new InputException("a daemon's name is up to 60 letters, digits, dashes, underscores and dots");

    private static IPNetwork ParsePrefix(string text) =>
        IPNetwork.TryParse(text, out var prefix)
            ? prefix
            : throw new InputException($"'{Quoting.Printable(text)}' is not a prefix such as fd00::/64 or 10.1.0.0/16");
}
