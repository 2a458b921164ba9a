namespace Manet.Sim;

/// <summary>
/// Random-waypoint movement and random flows. Both depend on the seed alone, and neither on the other's settings.
/// </summary>
public sealed record RandomScenario
{
    private const int MostWaypoints = 20_000_000;

    // A speed drawn near zero would make a leg endless.
    private const double SlowestSpeed = 0.01;

    /// <summary>How many nodes there are.</summary>
    [Option("how many nodes there are", Min = 2, Max = TimedScenario.MostNodes)]
    public int Nodes { get; init; } = 50;

    /// <summary>Of the area, in metres.</summary>
    [Option("of the area, in metres", Min = 1)]
    public double Width { get; init; } = 1500;

    /// <summary>Of the area, in metres.</summary>
    [Option("of the area, in metres", Min = 1)]
    public double Height { get; init; } = 300;

    /// <summary>The least speed of a leg, in metres a second.</summary>
    [Option("the least speed of a leg, in m/s", Max = 10_000)]
    public double MinSpeed { get; init; }

    /// <summary>The greatest speed of a leg, in metres a second. Zero for nodes that stand still.</summary>
    [Option("the greatest speed of a leg, in m/s; 0 for nodes that stand still", Max = 10_000)]
    public double MaxSpeed { get; init; } = 20;

    /// <summary>The rest at each waypoint.</summary>
    [Option("the rest at each waypoint")]
    public Duration Pause { get; init; }

    /// <summary>
    /// Whether nodes begin with a rest, as under ns-2's <c>setdest</c>, so that a pause as long as the run means no
    /// movement.
    /// </summary>
    [Option("nodes begin with a rest, as under ns-2's setdest")]
    public bool PauseFirst { get; init; }

    /// <summary>How long the run lasts.</summary>
    [Option("how long the run lasts", Min = 1e-6)]
    public Duration Duration { get; init; } = Duration.Seconds(100);

    /// <summary>How many flows there are. No node is the source of a second until each is the source of one.</summary>
    [Option("how many flows there are", Max = 100_000)]
    public int Flows { get; init; } = 10;

    /// <summary>Packets a second in each flow.</summary>
    [Option("packets a second in each flow", Min = 1e-6)]
    public double Rate { get; init; } = 4;

    /// <summary>The bytes of payload in a packet.</summary>
    [Option("the bytes of payload in a packet", Max = Flow.MostPayloadBytes)]
    public int Size { get; init; } = 512;

    /// <summary>The length of a burst. Zero for steady flows.</summary>
    [Option("the length of a burst; 0 for steady flows")]
    public Duration On { get; init; }

    /// <summary>The silence between bursts.</summary>
    [Option("the silence between bursts")]
    public Duration Off { get; init; }

    /// <summary>As <see cref="Flow.Jittered"/>.</summary>
    [Option("gaps between packets are drawn from half to one and a half times their mean")]
    public bool Jittered { get; init; }

    /// <summary>The probability that a flow goes to one particular node, which is then no source.</summary>
    [Option("the probability that a flow goes to one particular node", Max = 1)]
    public double Hotspot { get; init; }

    /// <summary>Flows start at random from this time, or from a tenth of the run if that is sooner.</summary>
    [Option("flows start at random from this time, or from a tenth of the run if that is sooner")]
    public Duration StartFrom { get; init; } = Duration.Seconds(10);

    /// <summary>All flows have started by this time, or by a fifth of the run if that is sooner.</summary>
    [Option("all flows have started by this time, or by a fifth of the run if that is sooner")]
    public Duration StartBy { get; init; } = Duration.Seconds(20);

    /// <summary>
    /// In place of <see cref="StartBy"/>: all flows start within this time of the earliest that one may.
    /// </summary>
    [Option("in place of start-by: all flows start within this time of the earliest that one may")]
    public Duration? StartWithin { get; init; }

    /// <summary>Flows stop this long before the end, or a tenth of the run if that is less.</summary>
    [Option("flows stop this long before the end, or a tenth of the run if that is less")]
    public Duration Drain { get; init; } = Duration.Seconds(2);

    /// <summary>The movement and the flows of a seed.</summary>
    /// <exception cref="InputException">The settings contradict one another.</exception>
    public TimedScenario Generate(long seed) => new(Move(seed), Duration) { Flows = Traffic(seed) };

    /// <summary>The movement of a seed. A longer run continues a shorter one.</summary>
    public Movement Move(long seed)
    {
        InputException.ThrowIfOutside("the number of nodes", Nodes, 1, TimedScenario.MostNodes);
        if (MinSpeed > MaxSpeed)
        {
            throw new InputException($"min-speed ({MinSpeed}) is more than max-speed ({MaxSpeed})");
        }

        var paths = new List<Waypoint>[Nodes];
        for (int node = 0; node < Nodes; node++)
        {
            paths[node] = RandomWaypoints(new SplitMix64(seed, Purpose.Movement, node));
        }

        return new Movement(paths);
    }

    /// <summary>The flows of a seed. More flows are the same ones and some others.</summary>
    public ValueList<Flow> Traffic(long seed)
    {
        InputException.ThrowIfOutside(
            "the number of nodes for random flows",
            Nodes,
            Flows > 0 ? 2 : 1,
            TimedScenario.MostNodes
        );
        if (StartWithin is null && StartBy < StartFrom)
        {
            throw new InputException($"start-by ({StartBy}) is before start-from ({StartFrom})");
        }

        var random = new SplitMix64(seed, Purpose.Flows);
        int[] order = new int[Nodes];
        for (int node = 0; node < Nodes; node++)
        {
            int place = (int)random.Below(node + 1);
            order[node] = order[place];
            order[place] = node;
        }

        var first = Duration.Min(StartFrom, Duration / 10);
        var stop = Duration - Duration.Min(Drain, Duration / 10);
        if (StartWithin is { } within && (within < Duration.Zero || within >= stop - first))
        {
            throw new InputException($"start-within ({within}) must fit in the {stop - first} for which flows run");
        }

        var window = StartWithin ?? (Duration.Min(StartBy, Duration / 5) - first);
        var flows = new Flow[Flows];
        for (int flow = 0; flow < Flows; flow++)
        {
            int source = order[flow % (Hotspot > 0 ? Nodes - 1 : Nodes)];
            int other = (source + 1 + (int)random.Below(Nodes - 1)) % Nodes;
            int destination = random.Fraction() < Hotspot ? order[^1] : other;
            var start = first + new Duration(random.UpTo(window));
            flows[flow] = new Flow(new NodeId(source), new NodeId(destination), start, stop, Rate, Size)
            {
                On = On,
                Off = Off,
                Jittered = Jittered,
            };
        }

        return [.. flows];
    }

    private List<Waypoint> RandomWaypoints(SplitMix64 random)
    {
        Point Anywhere() => new(random.Between(0, Width), random.Between(0, Height));

        List<Waypoint> path = [new(PauseFirst ? Pause : Duration.Zero, Anywhere())];
        while (MaxSpeed > 0 && path[^1].At < Duration)
        {
            var there = Anywhere();
            double speed = Math.Max(random.Between(MinSpeed, MaxSpeed), SlowestSpeed);
            path.Add(new(path[^1].At + Duration.Seconds(path[^1].Position.DistanceTo(there) / speed), there));
            if (Pause > Duration.Zero)
            {
                path.Add(new(path[^1].At + Pause, there));
            }

            if (path.Count > MostWaypoints / Nodes)
            {
                throw new InputException(
                    $"the nodes would pass more than {MostWaypoints} waypoints; "
                        + "give a larger area, a lower speed or a shorter run"
                );
            }
        }

        return path;
    }
}
