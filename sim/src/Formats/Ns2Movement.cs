namespace Manet.Sim;

/// <summary>
/// Turns ns-2's <c>set X_</c> and <c>setdest</c> commands, in any order, into waypoints. Nodes keep their numbers as
/// names.
/// </summary>
internal static class Ns2Movement
{
    private const double FastestSpeed = 1e9;

    public static Movement Read(string file, IEnumerable<SourceLine> lines)
    {
        var nodes = new Dictionary<int, NodeScript>();
        foreach (var line in lines)
        {
            var statement = TclStatement.Of(line);
            if (statement.Words is ["$god_" or "\\$god_", ..] or ["set", "god_", ..])
            {
                continue;
            }

            int number = line.Whole("the node's number", statement.Subject ?? throw Unreadable(line));
            if (!nodes.TryGetValue(number, out var script))
            {
                if (nodes.Count == TimedScenario.MostNodes)
                {
                    throw line.Error($"a simulation takes at most {TimedScenario.MostNodes} nodes");
                }

                script = nodes[number] = new NodeScript(number, line);
            }

            script.Add(statement);
        }

        List<NodeScript> scripts =
            nodes.Count > 0 ? [.. nodes.Values] : throw new InputException($"{file}: there are no nodes in it");
        scripts.Sort((one, another) => one.Number.CompareTo(another.Number));
        return new Movement(
            scripts.Select(script => script.Follow()),
            new NodeNames(scripts.Select(script => $"{script.Number}"))
        );
    }

    private static InputException Unreadable(SourceLine line) =>
        line.Unreadable("'$node_(0) set X_ 10' or '$ns_ at 1 \"$node_(0) setdest 20 30 5\"'");

    /// <summary>A move at a speed or, with none, a jump. A coordinate that is not given stays.</summary>
    private sealed record Move(Duration At, int Line, double? X, double? Y, double? Speed);

    private sealed class NodeScript(int number, SourceLine firstMention)
    {
        private readonly List<Move> moves = [];
        private double? startX;
        private double? startY;

        public int Number => number;

        public void Add(TclStatement statement)
        {
            var line = statement.Line;
            switch (statement.Words)
            {
                case [_, "setdest", var x, var y, var speed]:
                    moves.Add(
                        new(
                            statement.At ?? default,
                            line.Number,
                            line.Coordinate("x", x),
                            line.Coordinate("y", y),
                            line.Real("the speed", speed, 0, FastestSpeed)
                        )
                    );
                    break;
                case [_, "set", "X_", var x]:
                    SetPosition(statement, line.Coordinate("x", x), null);
                    break;
                case [_, "set", "Y_", var y]:
                    SetPosition(statement, null, line.Coordinate("y", y));
                    break;
                case [_, "set", "Z_", var z]:
                    line.Coordinate("z", z);
                    break;
                case [_, "random-motion", "0"]:
                    break;
                default:
                    throw Unreadable(line);
            }
        }

        public List<Waypoint> Follow()
        {
            if (startX is not { } x || startY is not { } y)
            {
                throw firstMention.Error(
                    $"node {number} has no first position; "
                        + $"add '$node_({number}) set {(startX is null ? 'X' : 'Y')}_ ...'"
                );
            }

            List<Waypoint> path = [new(Duration.Zero, new Point(x, y))];
            moves.Sort(
                (one, another) => one.At == another.At ? one.Line.CompareTo(another.Line) : one.At.CompareTo(another.At)
            );
            foreach (var move in moves)
            {
                var here = StopAt(path, move.At);
                var there = new Point(move.X ?? here.X, move.Y ?? here.Y);
                if (move.Speed is not { } speed)
                {
                    path.Add(new(move.At, there));
                }
                else if (speed > 0 && there != here)
                {
                    // A crawl is cut off where every run has ended, so its time cannot overflow.
                    double seconds = here.DistanceTo(there) / speed;
                    var reached =
                        seconds <= Flow.LatestSecond ? there : here.Towards(there, Flow.LatestSecond / seconds);
                    path.Add(new(move.At + Duration.Seconds(Math.Min(seconds, Flow.LatestSecond)), reached));
                }
            }

            return path;
        }

        /// <summary>A new command replaces the one under way, from wherever the node has got to.</summary>
        private static Point StopAt(List<Waypoint> path, Duration time)
        {
            var last = path[^1];
            if (last.At > time)
            {
                var from = path[^2];
                double share = (double)(time - from.At).Nanoseconds / (last.At - from.At).Nanoseconds;
                path[^1] = new(time, from.Position.Towards(last.Position, share));
            }
            else if (last.At < time)
            {
                path.Add(last with { At = time });
            }

            return path[^1].Position;
        }

        private void SetPosition(TclStatement statement, double? x, double? y)
        {
            if (statement.At is { } time && time > Duration.Zero)
            {
                moves.Add(new(time, statement.Line.Number, x, y, Speed: null));
            }
            else
            {
                startX = x ?? startX;
                startY = y ?? startY;
            }
        }
    }
}
