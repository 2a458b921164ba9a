namespace Manet.Model;

/// <summary>Something that a user gave us is wrong. The message says what, and is shown with no stack trace.</summary>
public sealed class InputException(string message) : Exception(message)
{
    private const int MostNamesListed = 24;
    private const int LongestNameCompared = 80;

    internal static InputException At(string file, int line, string cause) => new($"{file}:{line}: {cause}");

    internal static void ThrowIfOutside(string what, long given, long least, long most)
    {
        if (given < least || given > most)
        {
            throw new InputException(
                $"{what} must be {(given < least ? $"at least {least}" : $"at most {most}")}, not {given}"
            );
        }
    }

    /// <summary>Refuses a name, and suggests the nearest of the valid ones.</summary>
    public static InputException Unknown(string what, string given, IEnumerable<string> valid)
    {
        string[] names = [.. valid];
        string shown = given.Length > LongestNameCompared ? given[..LongestNameCompared] + "..." : given;
        if (names.Length == 0)
        {
            return new($"unknown {what} '{shown}'; there are none to choose from");
        }

        string nearest = names.MinBy(name => EditDistance(shown.ToUpperInvariant(), name.ToUpperInvariant()))!;
        string choices = names.Length is > 1 and <= MostNamesListed ? $" Choose from: {string.Join(", ", names)}" : "";
        return new($"unknown {what} '{shown}'; did you mean '{nearest}'?{choices}");
    }

    private static int EditDistance(string from, string to)
    {
        int[] row = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (char letter in from)
        {
            int diagonal = row[0]++;
            for (int column = 1; column <= to.Length; column++)
            {
                int replaced = diagonal + (letter == to[column - 1] ? 0 : 1);
                diagonal = row[column];
                row[column] = Math.Min(replaced, Math.Min(row[column], row[column - 1]) + 1);
            }
        }

        return row[^1];
    }
}
