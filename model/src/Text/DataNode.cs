using System.Globalization;

namespace Manet.Model;

/// <summary>
/// A value in a JSON or YAML file: a text, a list or a map. It knows its line, so every complaint about it names one.
/// </summary>
internal sealed class DataNode
{
    public const int MostDepth = 64;

    private readonly string? text;
    private readonly List<DataNode>? items;
    private readonly OrderedDictionary<string, DataNode>? fields;

    private DataNode(
        string file,
        int line,
        string? text,
        List<DataNode>? items,
        OrderedDictionary<string, DataNode>? fields
    )
    {
        File = file;
        Line = line;
        this.text = text;
        this.items = items;
        this.fields = fields;
    }

    public string File { get; }

    public int Line { get; private set; }

    /// <summary>The key that it stands under, or that its list does.</summary>
    public string Key { get; private set; } = "";

    public bool IsList => items is not null;

    public bool IsMap => fields is not null;

    public bool IsNull => text is null && !IsList && !IsMap;

    public string Text => text ?? throw Wanted("a single value");

    public IReadOnlyList<DataNode> Items => items ?? (IsNull ? [] : throw Wanted("a list"));

    /// <summary>The values of a map, in the file's order. Each has its <see cref="Key"/>.</summary>
    public IEnumerable<DataNode> Fields => (fields ?? throw Wanted("a map of keys and values")).Values;

    /// <summary>The value under a key, in any letter case. Null if it is absent or empty.</summary>
    public DataNode? this[string key] =>
        (fields ?? throw Wanted("a map of keys and values")).GetValueOrDefault(key) is { IsNull: false } value
            ? value
            : null;

    public static DataNode Scalar(string file, int line, string? text) => new(file, line, text, null, null);

    public static DataNode List(string file, int line) => new(file, line, null, [], null);

    public static DataNode Map(string file, int line) =>
        new(file, line, null, null, new(StringComparer.OrdinalIgnoreCase));

    public void Add(DataNode item) => items!.Add(item);

    /// <summary>Adds to a map. False if it has the key already.</summary>
    public bool TryAdd(string key, int line, DataNode value)
    {
        value.Key = key;
        value.Line = line;
        value.items?.ForEach(item => item.Key = key);
        return fields!.TryAdd(key, value);
    }

    /// <summary>
    /// Settles a key that <see cref="TryAdd"/> found in another letter case: the one in lower case stays. False if the
    /// two are spelt the same.
    /// </summary>
    public bool TrySettle(DataNode value)
    {
        if (fields![value.Key].Key == value.Key)
        {
            return false;
        }

        fields[value.Key] = value.Key.Any(char.IsUpper) ? fields[value.Key] : value;
        return true;
    }

    public DataNode Required(string key) => this[key] ?? throw Error($"'{key}' is missing");

    /// <summary>The items of the list under a key; none if it is absent.</summary>
    public IReadOnlyList<DataNode> ItemsOf(string key) => this[key]?.Items ?? [];

    public int Integer(int least, int most) =>
        int.TryParse(Text, NumberStyles.Float, CultureInfo.InvariantCulture, out int value)
        && value >= least
        && value <= most
            ? value
            : throw Wanted($"a whole number from {least} to {most}");

    /// <summary>Converts its text. A complaint of the converter's is given this file and line.</summary>
    public T Read<T>(Func<string, T> convert)
    {
        string given = Text;
        try
        {
            return convert(given);
        }
        catch (InputException wrong)
        {
            throw Error(wrong.Message);
        }
    }

    /// <summary>Refuses a map with any other key, and names the nearest.</summary>
    public void AllowOnly(params IReadOnlyCollection<string> keys)
    {
        if (Fields.FirstOrDefault(field => !keys.Contains(field.Key, StringComparer.OrdinalIgnoreCase)) is { } stranger)
        {
            throw stranger.Error(InputException.Unknown("key", stranger.Key, keys).Message);
        }
    }

    /// <summary>Refuses a map whose <c>version</c> is not the one that this program reads.</summary>
    public void RequireVersion(int version)
    {
        if (this["version"] is { } stated && stated.Integer(1, int.MaxValue) != version)
        {
            throw stated.Error(
                $"this file is of version {stated.Text}, and this manet reads version {version}; update manet"
            );
        }
    }

    public InputException Error(string cause) => InputException.At(File, Line, cause);

    private InputException Wanted(string what) =>
        Error(Key.Length == 0 ? $"expected {what} here" : $"'{Key}' takes {what}");
}
