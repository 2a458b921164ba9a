using System.Text;

namespace Manet.Model;

/// <summary>
/// The text of a user's file, with <c>\n</c> line ends however it was saved. Every reader starts from one.
/// </summary>
internal sealed class TextFile(string name, string text)
{
    private static readonly Encoding[] Marked =
    [
        new UTF32Encoding(bigEndian: false, byteOrderMark: true, throwOnInvalidCharacters: true),
        new UTF32Encoding(bigEndian: true, byteOrderMark: true, throwOnInvalidCharacters: true),
        new UnicodeEncoding(bigEndian: false, byteOrderMark: true, throwOnInvalidBytes: true),
        new UnicodeEncoding(bigEndian: true, byteOrderMark: true, throwOnInvalidBytes: true),
        new UTF8Encoding(encoderShouldEmitUTF8Identifier: true, throwOnInvalidBytes: true),
    ];

    private readonly List<string> warnings = [];

    /// <summary>What messages call it.</summary>
    public string Name { get; } = name;

    /// <summary>The end of its name in capitals, such as <c>.GML</c>, under any <c>.gz</c>.</summary>
    public string Extension =>
        Name.ToUpperInvariant().Split('.') switch
        {
            [_, .., var inner, "GZ"] => "." + inner,
            [_, .., var last] => "." + last,
            _ => "",
        };

    /// <summary>What its reader ignored, or found doubtful.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    // Old Windows tools end a file with Ctrl-Z.
    public string Text { get; } =
        text.TrimStart('\uFEFF').TrimEnd('\u001A').Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n');

    /// <summary>
    /// Reads UTF-8, UTF-16 or UTF-32. A legacy code page cannot be told from another, so it is refused unless XML
    /// declares it.
    /// </summary>
    public static TextFile Decode(string name, byte[] bytes)
    {
        var encoding = Array.Find(Marked, marked => bytes.AsSpan().StartsWith(marked.Preamble))
            ?? bytes switch
            {
                [not 0, 0, ..] => Marked[2],
                [0, not 0, ..] => Marked[3],
                _ => Declared(bytes) ?? Marked[4],
            };
        try
        {
            string text = encoding.GetString(bytes);
            return text.Contains('\0') ? throw new InputException($"{name}: this is not a text file") : new(name, text);
        }
        catch (DecoderFallbackException invalid)
        {
            int line = bytes.AsSpan(0, Math.Clamp(invalid.Index, 0, bytes.Length)).Count((byte)'\n') + 1;
            throw InputException.At(
                name,
                line,
                $"this is not valid {encoding.WebName.ToUpperInvariant()}; save the file as UTF-8"
            );
        }
    }

    /// <summary>The lines that are not blank, numbered from 1.</summary>
    public IEnumerable<(int Number, string Text)> Lines(bool trimmed = true)
    {
        for (int start = 0, number = 1; start < Text.Length; number++)
        {
            int end = Text.IndexOf('\n', start) is var found and >= 0 ? found : Text.Length;
            string line = Text[start..end];
            start = end + 1;
            if (!string.IsNullOrWhiteSpace(line))
            {
                yield return (number, trimmed ? line.Trim() : line);
            }
        }
    }

    public InputException Error(int line, string cause) => InputException.At(Name, line, cause);

    /// <summary>Adds a warning, unless it is there already.</summary>
    public void Warn(string cause)
    {
        if (!warnings.Contains($"{Name}: {cause}"))
        {
            warnings.Add($"{Name}: {cause}");
        }
    }

    /// <summary>Warns of a table's columns that are not used, if any of them has a name.</summary>
    public void WarnOfColumns(IEnumerable<string> unused)
    {
        if (string.Join(", ", unused.Where(name => name.Length > 0).Select(name => $"'{name}'")) is [_, ..] names)
        {
            Warn($"these columns are not used: {names}");
        }
    }

    /// <summary>The code page that an XML declaration names, if it names one.</summary>
    private static Encoding? Declared(ReadOnlySpan<byte> bytes)
    {
        int end = bytes.StartsWith("<?xml"u8) ? bytes[..Math.Min(bytes.Length, 200)].IndexOf("?>"u8) : -1;
        return Encoding.Latin1.GetString(bytes[..Math.Max(0, end)]).ToUpperInvariant().Split('"', '\'') switch
        {
            [_, _, _, "ISO-8859-1", ..] => Encoding.Latin1,
            [_, _, _, var name, ..] => CodePagesEncodingProvider.Instance.GetEncoding(name),
            _ => null,
        };
    }
}
