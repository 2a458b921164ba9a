namespace Manet.Sim;

/// <summary>
/// Reads movement in ns-2's format (from <c>setdest</c>, BonnMotion or SUMO) or in BonnMotion's own. Heights are
/// ignored.
/// </summary>
public static class MovementFile
{
    /// <summary>
    /// The movement in a file's text. The format is told from the text; <paramref name="file"/> is only for messages.
    /// </summary>
    /// <exception cref="InputException">A line cannot be read.</exception>
    public static Movement Parse(string file, string text)
    {
        var lines = SourceLine.Of(file, text);
        var first = lines.FirstOrDefault() ?? throw new InputException($"{file}: there are no nodes in it");
        return TclStatement.Resembles(first)
            ? Ns2Movement.Read(file, lines)
            : new Movement(ReadBonnMotion(lines, text.StartsWith("#3D", StringComparison.Ordinal)));
    }

    /// <summary>A line for each node, of times and positions.</summary>
    private static IEnumerable<List<Waypoint>> ReadBonnMotion(IEnumerable<SourceLine> lines, bool hasHeights)
    {
        int width = hasHeights ? 4 : 3;
        int nodes = 0;
        foreach (var line in lines)
        {
            string[] words = line.Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            if (words.Length % width != 0)
            {
                throw line.Unreadable(
                    $"BonnMotion's '{(hasHeights ? "t x y z" : "t x y")}' for each waypoint, "
                        + "or a file of ns-2's '$node_(0) set X_ 10'"
                );
            }

            if (++nodes > TimedScenario.MostNodes)
            {
                throw line.Error($"a simulation takes at most {TimedScenario.MostNodes} nodes");
            }

            List<Waypoint> path = [];
            for (int word = 0; word < words.Length; word += width)
            {
                var time = line.Time("a time", words[word]);
                if (path.Count > 0 && time < path[^1].At)
                {
                    throw line.Error($"the time goes back from {path[^1].At} to {time}");
                }

                var position = new Point(line.Coordinate("x", words[word + 1]), line.Coordinate("y", words[word + 2]));
                path.Add(new Waypoint(time, position));
            }

            yield return path;
        }
    }
}
