using System.Globalization;

namespace Manet.Runner;

/// <summary>
/// The text of each flag that a command line or a file gives, from which an <see cref="Engine"/> reads its question. A
/// getter gives null for an absent flag, and throws <see cref="InputException"/> for a bad value.
/// </summary>
public sealed class Invocation(Usage usage, RunContext context)
{
    private readonly Dictionary<string, (string[] Values, DataNode? Source)> given = [];

    /// <summary>What is invoked.</summary>
    public Usage Usage { get; } = usage;

    /// <summary>Where the readers of its flags warn.</summary>
    public RunContext Context { get; } = context;

    /// <summary>Sets a flag, in place of any earlier values.</summary>
    public void Give(Flag flag, IEnumerable<string> values) => Give(flag, values, source: null);

    /// <summary>Sets a flag from a file: complaints name its line, and paths start from its folder.</summary>
    internal void Give(Flag flag, IEnumerable<string> values, DataNode? source) =>
        given[flag.Name] = ([.. values], source);

    internal void Withdraw(Flag flag) => given.Remove(flag.Name);

    /// <summary>Whether a flag is given.</summary>
    public bool Has(Flag flag) => given.ContainsKey(flag.Name);

    /// <summary>Its last value.</summary>
    public string? Text(Flag flag) => Read(flag, text => text) is [.., var last] ? last : null;

    /// <summary>Its last value, which must be there.</summary>
    public string Required(Flag flag) => Text(flag) ?? throw Missing(flag);

    /// <summary>Each value of a repeated flag.</summary>
    public IReadOnlyList<string> Texts(Flag flag) => Read(flag, text => text);

    internal long? Long(Flag flag, long least = 0, long most = long.MaxValue) =>
        One(flag, text =>
            decimal.TryParse(text.Replace("_", ""), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
            && value == decimal.Truncate(value)
            && value >= least
            && value <= most
                ? (long)value
                : throw Refuse(
                    flag,
                    text,
                    most >= int.MaxValue && value <= most
                        ? $"a whole number, {least} or more"
                        : $"a whole number from {least} to {most}"
                )
        );

    /// <summary>A whole number within limits.</summary>
    public int? WholeNumber(Flag flag, int least = 0, int most = int.MaxValue) => (int?)Long(flag, least, most);

    internal double? Number(Flag flag, double least, double most) =>
        One(flag, text =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && value >= least
            && value <= most
                ? value
                : throw Refuse(flag, text, $"a number from {least} to {most}")
        );

    /// <summary>A time such as <c>30</c> or <c>40ms</c>.</summary>
    public Duration? Duration(Flag flag) =>
        One(flag, text =>
            Model.Duration.TryParse(text, out var value)
                ? value
                : throw Refuse(flag, text, "a duration such as 30, 30s or 40ms, of at most a million seconds")
        );

    /// <summary>A member of an enum.</summary>
    public TEnum? Choice<TEnum>(Flag flag)
        where TEnum : struct, Enum => One(flag, text => Spelling.Parse<TEnum>(flag.Name, text));

    /// <summary>A path to read or write.</summary>
    public string? Path(Flag flag) => Paths(flag) is [.., var last] ? last : null;

    /// <summary>Each path of a repeated flag.</summary>
    public IReadOnlyList<string> Paths(Flag flag) => Read(flag, path => Resolve(flag, path));

    /// <summary>Whether a value of a flag that takes paths is the name of something built in.</summary>
    internal static bool IsBareName(Flag flag, string value) => flag == DaemonFlags.Daemon && DaemonFile.IsName(value);

    /// <summary>The text of the file that a flag names.</summary>
    internal TextFile? File(Flag flag, int mostMegabytes = Files.MostMegabytes) =>
        Path(flag) is { } path ? Blame(flag, () => InputFiles.Read(path, mostMegabytes)) : null;

    /// <summary>The command line that does what this invocation does.</summary>
    internal string Spell() => Quoting.ForShell(["manet", .. Words()]);

    /// <summary>
    /// The words of that command line after <c>manet</c>. The keys of stored runs are made from them.
    /// </summary>
    internal string[] Words()
    {
        var options = Usage.Flags.Where(flag => Has(flag) && !Usage.Operands.Contains(flag));
        return [Usage.Name, .. Usage.Operands.SelectMany(Values), .. options.SelectMany(Spelt)];

        IEnumerable<string> Spelt(Flag flag) =>
            flag.Kind == FlagKind.Switch
                ? ["--" + flag.Name]
                : Values(flag).SelectMany(value => new[] { "--" + flag.Name, value });
    }

    /// <summary>A flag's values, with each path resolved.</summary>
    internal IReadOnlyList<string> Values(Flag flag) => NamesFile(flag) ? Paths(flag) : Texts(flag);

    /// <summary>The command that replays a trace of this invocation's protocol.</summary>
    internal string ReplayCommand(string traceFile) =>
        Quoting.ForShell([
            "manet",
            "replay",
            traceFile,
            .. Paths(CommonFlags.Assembly).SelectMany(path => new[] { "--assembly", path }),
            .. Paths(DaemonFlags.Daemon)
                .Where(path => !DaemonFile.IsName(path))
                .SelectMany(path => new[] { "--daemon", path }),
        ]);

    /// <summary>
    /// The lines that end a violation: the command that replays it, after the one that saves it if it is in no file
    /// yet.
    /// </summary>
    internal string HowToReplay(string? traceFile)
    {
        if (traceFile is not null)
        {
            return $"\n\nreplay it with: {ReplayCommand(traceFile)}";
        }

        return Usage.Flags.Contains(CommonFlags.Out) && !Has(CommonFlags.Out)
            ? $"\n\nsave it with:   {Spell()} --out trace.json\nreplay it with: {ReplayCommand("trace.json")}"
            : "";
    }

    /// <summary>Whether the flag's values are paths.</summary>
    internal bool NamesFile(Flag flag) =>
        flag.ValueName is "FILE" or "DIR" or "DLL" or "TRACE" or "SCENARIO" or "NAME|FILE"
        || (flag.ValueName == "FILE|N" && Text(flag)?.All(char.IsAsciiDigit) == false);

    /// <summary>An invocation with the same flags, to which more can be given.</summary>
    internal Invocation Copy(RunContext? other = null)
    {
        var copy = new Invocation(Usage, other ?? Context);
        foreach (var (name, entry) in given)
        {
            copy.given[name] = entry;
        }

        return copy;
    }

    /// <summary>Converts each value of a flag.</summary>
    internal T[] Read<T>(Flag flag, Func<string, T> convert) =>
        given.TryGetValue(flag.Name, out var entry)
            ? Blame(flag, () => Array.ConvertAll(entry.Values, value => convert(value)))
            : [];

    /// <summary>
    /// Runs work that depends on a flag. If the flag came from a file, a complaint is given that file and line.
    /// </summary>
    internal T Blame<T>(Flag flag, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException wrong) when (given.GetValueOrDefault(flag.Name).Source is { } source)
        {
            throw source.Error(wrong.Message);
        }
    }

    internal void WarnOf(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            Context.Warn(warning);
        }
    }

    /// <summary>The complaint that a flag is absent.</summary>
    public InputException Missing(Flag flag)
    {
        string wanted = Usage.Operands.Contains(flag) ? $"a {flag.Name}" : $"--{flag.Name} {flag.ValueName}";
        return new($"{Usage.Name} needs {wanted}. See: manet {Usage.Name} --help");
    }

    private static InputException Refuse(Flag flag, string text, string wanted) =>
        new($"--{flag.Name} cannot be '{text}': it takes {wanted}");

    /// <summary>A path in a file starts from that file's folder.</summary>
    private string Resolve(Flag flag, string path)
    {
        string? source = IsBareName(flag, path) ? null : given[flag.Name].Source?.File;
        return path.Length == 0 || path.Contains('\0')
            ? throw Refuse(flag, path, "a path")
            : System.IO.Path.Combine(System.IO.Path.GetDirectoryName(source) ?? "", path);
    }

    private T? One<T>(Flag flag, Func<string, T> convert)
        where T : struct => Text(flag) is { } text ? Blame(flag, () => convert(text)) : null;
}
