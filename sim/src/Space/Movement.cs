using System.Runtime.CompilerServices;

namespace Manet.Sim;

/// <summary>A position in metres.</summary>
public readonly record struct Point(double X, double Y)
{
    /// <summary>The distance to another position.</summary>
    public double DistanceTo(Point other) => Math.Sqrt(SquaredDistanceTo(other));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double SquaredDistanceTo(Point other) => ((X - other.X) * (X - other.X)) + ((Y - other.Y) * (Y - other.Y));

    internal Point Towards(Point other, double share) => new(X + ((other.X - X) * share), Y + ((other.Y - Y) * share));
}

/// <summary>A node is at this position at this time.</summary>
public readonly record struct Waypoint(Duration At, Point Position);

/// <summary>Motion at one velocity, in metres a nanosecond, from a time until just before another.</summary>
internal readonly record struct Leg(Point Origin, Point Velocity, long From, long Until)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point At(long time) => new(Origin.X + (Velocity.X * (time - From)), Origin.Y + (Velocity.Y * (time - From)));
}

/// <summary>
/// Where every node is at every time. A node goes straight from each of its waypoints to the next, stands at the first
/// until its time and at the last ever after. Two waypoints with one time are a jump. Immutable.
/// </summary>
public sealed class Movement
{
    internal const double FarthestMetres = 1e9;
    private readonly Waypoint[][] paths;

    /// <summary>Each node's waypoints by rising time. Without names, the nodes are named 0, 1, 2 and so on.</summary>
    /// <exception cref="InputException">
    /// A node has no waypoint, or its waypoints are out of order or not finite.
    /// </exception>
    public Movement(IEnumerable<IEnumerable<Waypoint>> paths, NodeNames? names = null)
    {
        this.paths = [.. paths.Select(path => path.ToArray())];
        Names = names ?? NodeNames.Numbered(this.paths.Length);
        if (Names.Count != this.paths.Length)
        {
            throw new InputException($"there are {Names.Count} names for {this.paths.Length} nodes");
        }

        var jumps = new List<long>();
        for (int node = 0; node < this.paths.Length; node++)
        {
            TopSpeed = Math.Max(TopSpeed, ValidatePath(this.paths[node], Names[new NodeId(node)], jumps));
        }

        jumps.Sort();
        Jumps = jumps;
    }

    /// <summary>The nodes' names.</summary>
    public NodeNames Names { get; }

    /// <summary>In metres a second, jumps apart.</summary>
    internal double TopSpeed { get; }

    /// <summary>The times at which some node jumps, in order.</summary>
    internal List<long> Jumps { get; }

    /// <summary>Nodes that stand still.</summary>
    public static Movement Static(IEnumerable<Point> positions) =>
        new(positions.Select(position => new[] { new Waypoint(Duration.Zero, position) }));

    /// <summary>A node's waypoints.</summary>
    public IReadOnlyList<Waypoint> PathOf(NodeId node) => paths[node.Index];

    /// <summary>Where a node is at a time.</summary>
    public Point PositionAt(NodeId node, Duration time) => LegAt(node.Index, time.Nanoseconds).At(time.Nanoseconds);

    /// <summary>The links at a time between nodes that are no further apart than a range.</summary>
    public Topology LinksAt(Duration time, double range)
    {
        var reach = new MovingReach(this, range, range);
        var topology = Topology.Unlinked(Names);
        foreach (var node in Names.Ids)
        {
            foreach (int hearer in reach.Around(node.Index, time.Nanoseconds).Hearers)
            {
                topology = hearer > node.Index ? topology.Link(node, new NodeId(hearer)) : topology;
            }
        }

        return topology;
    }

    /// <summary>The straight piece of a node's path that it is on at a time.</summary>
    internal Leg LegAt(int node, long time)
    {
        var path = paths[node];
        int passed = 0;
        for (int beyond = path.Length; passed < beyond; )
        {
            int middle = (passed + beyond) / 2;
            if (path[middle].At.Nanoseconds <= time)
            {
                passed = middle + 1;
            }
            else
            {
                beyond = middle;
            }
        }

        var (from, to) = (path[Math.Max(passed - 1, 0)], path[Math.Min(passed, path.Length - 1)]);
        double length = Math.Max((to.At - from.At).Nanoseconds, 1);
        var velocity = new Point(
            (to.Position.X - from.Position.X) / length,
            (to.Position.Y - from.Position.Y) / length
        );
        return new(
            from.Position,
            velocity,
            from.At.Nanoseconds,
            passed < path.Length ? to.At.Nanoseconds : long.MaxValue
        );
    }

    private static double ValidatePath(Waypoint[] path, string name, List<long> jumps)
    {
        if (
            path.Length == 0
            || !Array.TrueForAll(path, point =>
                Math.Max(Math.Abs(point.Position.X), Math.Abs(point.Position.Y)) <= FarthestMetres
            )
        )
        {
            throw new InputException($"node {name} needs a position, with coordinates of at most a million kilometres");
        }

        double topSpeed = 0;
        for (int leg = 1; leg < path.Length; leg++)
        {
            double metres = path[leg].Position.DistanceTo(path[leg - 1].Position);
            double seconds = (path[leg].At - path[leg - 1].At).TotalSeconds;
            if (seconds < 0)
            {
                throw new InputException($"node {name}'s waypoints go back in time at {path[leg].At}");
            }

            if (seconds > 0)
            {
                topSpeed = Math.Max(topSpeed, metres / seconds);
            }
            else if (metres > 0)
            {
                jumps.Add(path[leg].At.Nanoseconds);
            }
        }

        return topSpeed;
    }
}
