namespace Manet.Sim;

/// <summary>
/// Turns ns-2's <c>set X_</c> and <c>setdest</c> commands, in any order, into waypoints. Nodes keep their numbers as
/// names.
/// </summary>
internal static class Ns2Movement
{
    private const double FastestSpeed = 1e9;

    public static Movement Read(string file, IEnumerable<SourceLine> lines, Heights heights)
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
                line.RequireRoom(nodes.Count);
                script = nodes[number] = new NodeScript(number, line, heights);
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
    private sealed record Move(Duration At, int Line, double? X, double? Y, double? Speed, double? Z = null);

    private sealed class NodeScript(int number, SourceLine firstMention, Heights heights)
    {
        private readonly List<Move> moves = [];
        private double? startX;
        private double? startY;
        private double startZ;

        public int Number => number;

        public void Add(TclStatement statement)
        {
            var line = statement.Line;
            switch (statement.Words)
            {
                case [_, "setdest", var x, var y, .. { Length: < 2 } z, var speed]:
                    moves.Add(
                        new(
                            statement.At ?? default,
                            line.Number,
                            line.Coordinate("x", x),
                            line.Coordinate("y", y),
                            line.Real("the speed", speed, 0, FastestSpeed),
                            z is [var height] ? heights.Add(line.Coordinate("z", height)) : null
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
                    SetPosition(statement, null, null, heights.Add(line.Coordinate("z", z)));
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

            // The height is followed only because a climb takes time. It is the X of a path of its own.
            List<Waypoint> climb = [new(Duration.Zero, new Point(heights.Add(startZ), 0))];
            foreach (var move in moves)
            {
                var level = StopAt(climb, move.At);
                var goal = new Point(move.Z ?? level.X, 0);
                if (move is { X: null, Y: null })
                {
                    climb.Add(new(move.At, goal));
                    continue;
                }

                var here = StopAt(path, move.At);
                var there = new Point(move.X ?? here.X, move.Y ?? here.Y);
                double metres = Math.Sqrt(here.SquaredDistanceTo(there) + level.SquaredDistanceTo(goal));
                if (move.Speed is not { } speed)
                {
                    path.Add(new(move.At, there));
                }
                else if (speed > 0 && metres > 0)
                {
                    path.Add(Arrival(move.At, here, there, metres / speed));
                    climb.Add(Arrival(move.At, level, goal, metres / speed));
                }
            }

            return path;
        }

        /// <summary>A crawl is cut off where every run has ended, so its time cannot overflow.</summary>
        private static Waypoint Arrival(Duration start, Point from, Point to, double seconds) =>
            seconds <= Flow.LatestSecond
                ? new(start + Duration.Seconds(seconds), to)
                : new(start + Duration.Seconds(Flow.LatestSecond), from.Towards(to, Flow.LatestSecond / seconds));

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

        private void SetPosition(TclStatement statement, double? x, double? y, double? z = null)
        {
            if (statement.At is { } time && time > Duration.Zero)
            {
                moves.Add(new(time, statement.Line.Number, x, y, Speed: null, z));
            }
            else
            {
                startX = x ?? startX;
                startY = y ?? startY;
                startZ = z ?? startZ;
            }
        }
    }
}
