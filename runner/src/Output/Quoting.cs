namespace Manet.Runner;

/// <summary>Keeps users' text as text, wherever it goes.</summary>
public static class Quoting
{
    /// <summary>The words as a POSIX shell would need them.</summary>
    public static string ForShell(IEnumerable<string> words) =>
        string.Join(
            " ",
            words.Select(word =>
                word.Length > 0
                && word.All(letter => char.IsAsciiLetterOrDigit(letter) || "-_=:,./+@%".Contains(letter))
                    ? word
                    : $"'{word.Replace("'", @"'\''")}'"
            )
        );

    /// <summary>Text from a file may hold escape sequences, which must not reach a terminal.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) && letter != '\n' ? '?' : letter));

    /// <summary>A name as part of a file name.</summary>
    internal static string Slug(string name)
    {
        string words = string.Join(
            "-",
            string.Concat(name.ToLowerInvariant().Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : ' '))
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
        );
        return words.Length == 0 ? "claim" : words[..Math.Min(words.Length, 60)].TrimEnd('-');
    }

    internal static string ForXml(string text) => Printable(text).Replace('\uFFFE', '?').Replace('\uFFFF', '?');
}
