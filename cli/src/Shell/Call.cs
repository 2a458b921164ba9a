using System.Globalization;

namespace Manet.Cli;

/// <summary>
/// One use of a command: the values of its flags, from a command line or from a claim. A getter gives null for an
/// absent flag.
/// </summary>
internal sealed class Call(CliCommand command, Terminal terminal)
{
    private readonly Dictionary<string, (string[] Values, DataNode? Source)> given = [];

    public CliCommand Command { get; } = command;

    public Terminal Terminal { get; } = terminal;

    public bool IsClaim { get; init; }

    public CancellationToken Cancellation => Terminal.Cancellation;

    /// <summary>For an engine's <c>Progress</c> option.</summary>
    public Action<string> Progress { get; init; } = terminal.Progress;

    /// <summary>Whether <see cref="Write"/> has failed, which makes the exit code that of bad input.</summary>
    public bool HasFailedWrite { get; private set; }

    /// <summary>
    /// Sets a flag. If the values come from a file, complaints name its line, and paths start from its folder.
    /// </summary>
    public void Give(Flag flag, IEnumerable<string> values, DataNode? source = null) =>
        given[flag.Name] = ([.. values], source);

    public void Withdraw(Flag flag) => given.Remove(flag.Name);

    public bool Has(Flag flag) => given.ContainsKey(flag.Name);

    public string? Text(Flag flag) => Read(flag, text => text) is [.., var last] ? last : null;

    public string Required(Flag flag) => Text(flag) ?? throw Missing(flag);

    /// <summary>Each value of a repeated flag.</summary>
    public IReadOnlyList<string> Texts(Flag flag) => Read(flag, text => text);

    public long? Long(Flag flag, long least = 0, long most = long.MaxValue) =>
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

    public int? Int(Flag flag, int least = 0, int most = int.MaxValue) => (int?)Long(flag, least, most);

    public double? Number(Flag flag, double least, double most) =>
        One(flag, text =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && value >= least
            && value <= most
                ? value
                : throw Refuse(flag, text, $"a number from {least} to {most}")
        );

    public Duration? Duration(Flag flag) =>
        One(flag, text =>
            Model.Duration.TryParse(text, out var value)
                ? value
                : throw Refuse(flag, text, "a duration such as 30, 30s or 40ms, of at most a million seconds")
        );

    public TEnum? Choice<TEnum>(Flag flag)
        where TEnum : struct, Enum => One(flag, text => Spelling.Parse<TEnum>(flag.Name, text));

    /// <summary>A path to read or write.</summary>
    public string? Path(Flag flag) => Paths(flag) is [.., var last] ? last : null;

    public IReadOnlyList<string> Paths(Flag flag) =>
        Read(flag, path =>
            path.Length == 0 || path.Contains('\0')
                ? throw Refuse(flag, path, "a path")
                : System.IO.Path.Combine(System.IO.Path.GetDirectoryName(given[flag.Name].Source?.File) ?? "", path)
        );

    /// <summary>The text of the file that a flag names.</summary>
    public TextFile? File(Flag flag, int mostMegabytes = Files.MostMegabytes) =>
        Path(flag) is { } path ? Blame(flag, () => InputFiles.Read(path, mostMegabytes)) : null;

    /// <summary>
    /// Writes a by-product. A failure is reported and the command goes on, since its result may have taken hours.
    /// </summary>
    public bool Write(string path, string text)
    {
        try
        {
            Files.Write(path, text);
            return true;
        }
        catch (InputException failure) when (!IsClaim)
        {
            Terminal.Complain(failure.Message);
            HasFailedWrite = true;
            return false;
        }
    }

    /// <summary>Writes the file that a flag names, if it is given.</summary>
    public void WriteIfAsked(Flag flag, Func<string> text)
    {
        if (Path(flag) is { } path)
        {
            Write(path, text());
        }
    }

    /// <summary>The command line that does what this call does.</summary>
    public string Spell() => CommandLine.Quote(["manet", .. Arguments()]);

    /// <summary>The words of that command line after <c>manet</c>.</summary>
    public string[] Arguments()
    {
        var operands = Command.Operands.SelectMany(Values);
        var options = Command
            .Flags.Where(flag => Has(flag) && !Command.Operands.Contains(flag))
            .SelectMany(flag =>
                flag.Kind == FlagKind.Switch
                    ? ["--" + flag.Name]
                    : Values(flag).SelectMany(value => new[] { "--" + flag.Name, value })
            );
        return [Command.Name, .. operands, .. options];

        IEnumerable<string> Values(Flag flag) => NamesFile(flag) ? Paths(flag) : Texts(flag);
    }

    /// <summary>Whether the flag's values are paths.</summary>
    public bool NamesFile(Flag flag) =>
        flag.ValueName is "FILE" or "DIR" or "DLL" or "TRACE" or "SCENARIO"
        || (flag.ValueName == "FILE|N" && Text(flag)?.All(char.IsAsciiDigit) == false);

    /// <summary>A call with the same flags, to which more can be given.</summary>
    public Call Copy()
    {
        var copy = new Call(Command, Terminal) { IsClaim = IsClaim, Progress = Progress };
        foreach (var (name, entry) in given)
        {
            copy.given[name] = entry;
        }

        return copy;
    }

    /// <summary>Converts each value of a flag.</summary>
    public T[] Read<T>(Flag flag, Func<string, T> convert) =>
        given.TryGetValue(flag.Name, out var entry)
            ? Blame(flag, () => Array.ConvertAll(entry.Values, value => convert(value)))
            : [];

    /// <summary>
    /// Runs work that depends on a flag. If the flag came from a file, a complaint is given that file and line.
    /// </summary>
    public T Blame<T>(Flag flag, Func<T> work)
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

    public InputException Missing(Flag flag) =>
        new(
            $"{Command.Name} needs {(Command.Operands.Contains(flag) ? $"a {flag.Name}" : $"--{flag.Name} {flag.ValueName}")}. See: manet {Command.Name} --help"
        );

    private static InputException Refuse(Flag flag, string text, string wanted) =>
        new($"--{flag.Name} cannot be '{text}': it takes {wanted}");

    private T? One<T>(Flag flag, Func<string, T> convert)
        where T : struct => Text(flag) is { } text ? Blame(flag, () => convert(text)) : null;
}
