namespace Manet.Sim;

/// <summary>SUMO's floating car data: where each vehicle and person is at each time step.</summary>
internal static class SumoFcd
{
    private const double MetresInADegree = 111_195;

    public static Movement Read(TextFile file, Heights heights) =>
        XmlText.Read(file, "fcd-export", "SUMO's floating car data", xml => Read(file, xml, heights));

    private static Movement Read(TextFile file, XmlText xml, Heights heights)
    {
        OrderedDictionary<string, List<Waypoint>> paths = [];
        Dictionary<string, string> kinds = [];
        Duration? now = null;
        double travelled = 0;
        while (xml.Next())
        {
            var line = new SourceLine(file.Name, xml.Line, "");
            if (xml.Name == "timestep")
            {
                now = line.Time("the time", xml.Required("time"));
            }
            else if (xml.Name is "vehicle" or "person" or "container")
            {
                // A person may have the id of a vehicle.
                string id = xml.Required("id");
                bool isTaken = !kinds.TryAdd(id, xml.Name) && kinds[id] != xml.Name;
                var path = line.PathOf(paths, isTaken ? $"{xml.Name}.{id}" : id);
                var time = now ?? throw xml.Error($"this <{xml.Name}> is in no <timestep>");
                line.Extend(path, time, xml.Required("x"), xml.Required("y"));
                if (xml["z"] is { } z)
                {
                    heights.Add(line.Coordinate("z", z));
                }

                if (path.Count > 1 && xml["speed"] is { } speed)
                {
                    travelled += Math.Abs(line.Coordinate("the speed", speed)) * (time - path[^2].At).TotalSeconds;
                }
            }
        }

        if (paths.Count == 0)
        {
            throw new InputException($"{file.Name}: there are no nodes in it");
        }

        var first = paths.Values.Min(path => path[0].At);
        var last = paths.Values.Max(path => path[^1].At);
        if (first > Duration.Zero)
        {
            file.Warn($"nothing moves before {first}");
        }

        if (paths.Values.Count(path => path[0].At > first || path[^1].At < last) is var passing and > 0)
        {
            file.Warn($"nodes that enter late or leave early wait at that place, and still relay: {passing}");
        }

        return new(AreDegrees(paths.Values, travelled) ? InMetres(file, paths.Values) : paths.Values, new(paths.Keys));
    }

    /// <summary>Under <c>--fcd-output.geo</c>, the positions change far less than the speeds say.</summary>
    private static bool AreDegrees(IReadOnlyCollection<List<Waypoint>> paths, double travelled) =>
        paths.All(path =>
            path.TrueForAll(point => Math.Abs(point.Position.X) <= 180 && Math.Abs(point.Position.Y) <= 90)
        )
        && paths.Sum(path => path.Zip(path.Skip(1), (from, to) => from.Position.DistanceTo(to.Position)).Sum())
            is var moved
                and > 0
        && travelled > 1000 * moved;

    private static IEnumerable<IEnumerable<Waypoint>> InMetres(TextFile file, IEnumerable<List<Waypoint>> paths)
    {
        file.Warn("its longitudes and latitudes are turned into metres from the first position");
        var origin = paths.First()[0].Position;
        double east = MetresInADegree * Math.Cos(double.DegreesToRadians(origin.Y));
        Point Project(Point place) => new((place.X - origin.X) * east, (place.Y - origin.Y) * MetresInADegree);
        return paths.Select(path => path.Select(point => point with { Position = Project(point.Position) }));
    }
}
