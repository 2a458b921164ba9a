using System.Globalization;

namespace Manet.Sim;

/// <summary>BonnMotion's own format: a line for each node, of times and positions.</summary>
internal static class BonnMotion
{
    private const int LinesSampled = 50;

    /// <summary>How many dimensions a file has that does not start with <c>#3D</c>.</summary>
    public static FileFormat Guess(TextFile file, IEnumerable<SourceLine> lines)
    {
        string[][] top = [.. lines.Take(LinesSampled).Select(Words)];
        bool hasHeights = top.All(words => Fits(words, 4)) && top.Any(words => words.Length > 4);
        if (hasHeights && !top.All(words => Fits(words, 3)))
        {
            file.Warn("it has no '#3D' line, but its waypoints can only be 't x y z'");
            return FileFormat.Bonnmotion3d;
        }

        const string Otherwise = "it is read as BonnMotion's 't x y', and --format bonnmotion says that it is";
        if (hasHeights)
        {
            file.Warn($"its waypoints may also be 't x y z' (--format bonnmotion3d); {Otherwise}");
        }
        else if (top.All(words => words.Length == 3) && top.Any(words => words[0] != top[0][0]))
        {
            file.Warn($"three columns of numbers may also be 'id x y' (--format positions); {Otherwise}");
        }

        return FileFormat.Bonnmotion;
    }

    /// <summary>With <paramref name="heights"/>, each waypoint has one.</summary>
    public static Movement Read(IEnumerable<SourceLine> lines, Heights? heights)
    {
        int width = heights is null ? 3 : 4;
        List<List<Waypoint>> paths = [];
        foreach (var line in lines)
        {
            string[] words = Words(line);
            if (words.Length % width != 0)
            {
                throw line.Unreadable(
                    $"BonnMotion's '{(heights is null ? "t x y" : "t x y z")}' for each waypoint, "
                        + "or a file of ns-2's '$node_(0) set X_ 10'. For 'x y', 'id x y z' or 't id x y', "
                        + "put those names in a first line"
                );
            }

            line.RequireRoom(paths.Count);
            List<Waypoint> path = [];
            for (int word = 0; word < words.Length; word += width)
            {
                line.Extend(path, line.Time("a time", words[word]), words[word + 1], words[word + 2]);
                heights?.Add(line.Coordinate("z", words[word + 3]));
            }

            paths.Add(path);
        }

        return new(paths);
    }

    private static string[] Words(SourceLine line) =>
        line.Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Whether the words are waypoints of a width, with times that never fall.</summary>
    private static bool Fits(string[] words, int width)
    {
        double last = 0;
        for (int word = 0; word < words.Length; word += width)
        {
            if (!double.TryParse(words[word], CultureInfo.InvariantCulture, out double time) || time < last)
            {
                return false;
            }

            last = time;
        }

        return words.Length % width == 0;
    }
}
