using System.Globalization;

namespace Manet.Sim;

/// <summary>One line of a user's file that is neither blank nor a comment.</summary>
internal sealed record SourceLine(string File, int Number, string Text)
{
    private const int MostShown = 60;

    public static IEnumerable<SourceLine> Of(string file, string text)
    {
        using var reader = new StringReader(text);
        for (int number = 1; reader.ReadLine() is { } line; number++)
        {
            if (line.AsSpan().Trim() is [not '#', ..])
            {
                yield return new SourceLine(file, number, line);
            }
        }
    }

    public static string Quote(string text) =>
        $"'{(text.Length > MostShown ? text[..MostShown] + "..." : text).Replace('\u001b', '?')}'";

    public InputException Error(string cause) => InputException.At(File, Number, cause);

    public InputException Unreadable(string expected) =>
        Error($"cannot read {Quote(Text.Trim())}; expected {expected}");

    public double Real(string what, string word, double least, double most)
    {
        if (!double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
        {
            throw Error($"{what} is {Quote(word)}, which is not a number");
        }

        return value >= least && value <= most
            ? value
            : throw Error(FormattableString.Invariant($"{what} is {Quote(word)}, but must be from {least} to {most}"));
    }

    public int Whole(string what, string word, int most = int.MaxValue) =>
        Real(what, word, 0, most) is var value && double.IsInteger(value)
            ? (int)value
            : throw Error($"{what} is {Quote(word)}, which is not a whole number");

    public Duration Time(string what, string word) => Duration.Seconds(Real(what, word, 0, Flow.LatestSecond));

    public double Coordinate(string what, string word) =>
        Real(what, word, -Movement.FarthestMetres, Movement.FarthestMetres);

    public NodeId Node(NodeNames names, string name)
    {
        try
        {
            return names.Find(name);
        }
        catch (InputException unknown)
        {
            throw Error(unknown.Message);
        }
    }

    /// <summary>Refuses one more node if there are too many already, or if it cannot have its name.</summary>
    public void RequireRoom(int nodes, string? name = null)
    {
        if (nodes >= TimedScenario.MostNodes)
        {
            throw Error($"a simulation takes at most {TimedScenario.MostNodes} nodes");
        }

        if (name is not null && NodeNames.Fault(name) is { } fault)
        {
            throw Error(fault);
        }
    }

    /// <summary>A named node's waypoints so far. A new name makes a new node.</summary>
    public List<Waypoint> PathOf(OrderedDictionary<string, List<Waypoint>> paths, string name)
    {
        if (!paths.TryGetValue(name, out var path))
        {
            RequireRoom(paths.Count, name);
            path = paths[name] = [];
        }

        return path;
    }

    public void Extend(List<Waypoint> path, Duration time, string x, string y) =>
        path.Add(
            path.Count > 0 && time < path[^1].At
                ? throw Error($"the time goes back from {path[^1].At} to {time}")
                : new(time, new Point(Coordinate("x", x), Coordinate("y", y)))
        );

    public Flow Checked(Flow flow) => flow.Fault is { } fault ? throw Error($"this flow is not valid: {fault}") : flow;
}
