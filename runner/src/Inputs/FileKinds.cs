using System.Text.RegularExpressions;

namespace Manet.Runner;

/// <summary>Tells what a file describes, when no option says.</summary>
internal static partial class FileKinds
{
    private const int LinesSampled = 50;
    private const int MostTitleLines = 3;

    public static FileKind Of(TextFile file)
    {
        if (FormatSigns.Of(file) is { } format)
        {
            return FormatSigns.KindOf(format);
        }

        string[][] top =
        [
            .. file.Lines()
                .Where(line => line.Text[0] != '#')
                .Take(LinesSampled)
                .Select(line => Separators().Split(line.Text.Trim('"').ToLowerInvariant())),
        ];
        bool HasHeader(params string[] names) => top.Take(MostTitleLines + 1).Any(cells => names.All(cells.Contains));

        return file.Extension switch
        {
            _ when HasHeader("source", "destination", "start", "rate") => FileKind.Flows,
            _ when HasHeader("id", "x", "y") || HasHeader("node", "x", "y") || HasHeader("name", "x", "y") =>
                FileKind.Movement,
            _ when top is [["x", "y", ..], [var x, var y, ..], ..] && Number().IsMatch(x) && Number().IsMatch(y) =>
                FileKind.Movement,
            ".MOVEMENTS" or ".NS_MOVEMENTS" => FileKind.Movement,
            _ when AreWaypoints(top) => FileKind.Movement,
            _ => FileKind.Topology,
        };
    }

    /// <summary>Whether each line is triples that start at time 0, and not a row of a matrix.</summary>
    private static bool AreWaypoints(string[][] top) =>
        top.Any(cells => cells.Length > 3 && cells[3].Trim('0', '.').Length > 0)
        && top.All(cells => cells.Length % 3 == 0 && cells.All(cell => Number().IsMatch(cell)))
        && top.Any(cells => cells[0].Trim('0', '.').Length == 0)
        && !top.All(cells => cells.All(cell => cell is "0" or "1"));

    [GeneratedRegex("""[\s,;|"]+""")]
    private static partial Regex Separators();

    [GeneratedRegex(@"^-?[\d.]+(e[-+]?\d+)?$")]
    private static partial Regex Number();
}
