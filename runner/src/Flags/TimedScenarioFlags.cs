using Manet.Sim;

namespace Manet.Runner;

/// <summary>The flags that give a simulation its nodes and traffic: from files, or generated from the seed.</summary>
internal static class TimedScenarioFlags
{
    private const double MostMetres = 1e6;
    private const double MostSpeed = 10_000;

    private static readonly Flag Movement = Flag.Value(
        "movement",
        "FILE",
        "Positions, as ns-2, BonnMotion or SUMO has them, or as a table. Default: random waypoint."
    );
    private static readonly Flag Flows = Flag.Value(
        "flows",
        "FILE|N",
        "Traffic, as CSV or cbrgen's output; or how many random flows. Default: 10, "
            + "or one for each node if there are fewer."
    );
    private static readonly Flag Flow = Flag.Repeated(
        "flow",
        "A:D",
        "A flow from A to D, in place of --flows. Repeatable."
    );
    private static readonly Flag Length = Flag.Value(
        "duration",
        "SECONDS",
        "The simulated time. Default: until 2 s after the last flow of a file stops, or 100."
    );
    private static readonly Flag Nodes = Flag.Value("nodes", "N", "Random waypoint: how many nodes. Default: 50.");
    private static readonly Flag Area = Flag.Value(
        "area",
        "WIDTHxHEIGHT",
        "Random waypoint: in metres; one number for a square. Default: 1500x300."
    );
    private static readonly Flag MinSpeed = Flag.Value(
        "min-speed",
        "M/S",
        "Random waypoint: the least speed. Default: 0."
    );
    private static readonly Flag MaxSpeed = Flag.Value(
        "max-speed",
        "M/S",
        "Random waypoint: the greatest speed; 0 for still nodes. Default: 20."
    );
    private static readonly Flag Pause = Flag.Value(
        "pause",
        "SECONDS",
        "Random waypoint: the rest at each waypoint. Default: 0."
    );
    private static readonly Flag PauseFirst = Flag.Switch(
        "pause-first",
        "Random waypoint: begin with a rest, as setdest does."
    );
    private static readonly Flag Rate = Flag.Value("rate", "N", "Generated flows: packets a second. Default: 4.");
    private static readonly Flag Size = Flag.Value("size", "BYTES", "Generated flows: the payload. Default: 512.");
    private static readonly Flag On = Flag.Value(
        "on",
        "SECONDS",
        "Generated flows: the length of a burst. Default: steady."
    );
    private static readonly Flag Off = Flag.Value("off", "SECONDS", "Generated flows: the silence between bursts.");
    private static readonly Flag Hotspot = Flag.Value(
        "hotspot",
        "P",
        "Generated flows: the probability of going to one particular node. Default: 0."
    );
    private static readonly Flag StartWithin = Flag.Value(
        "start-within",
        "SECONDS",
        "Generated flows: the window in which they all start. Default: 10, or a tenth of a shorter run."
    );

    private static readonly Flag[] OfWaypoints = [Nodes, Area, MinSpeed, MaxSpeed, Pause, PauseFirst];
    private static readonly Flag[] OfRandomFlows = [Rate, Size, On, Off, Hotspot, StartWithin];

    public static IReadOnlyList<Flag> All =>
        [
            Movement,
            NetworkFlags.Topology,
            NetworkFlags.Links,
            FormatFlags.Format,
            NetworkFlags.Cost,
            Flows,
            Flow,
            Length,
            .. OfWaypoints,
            .. OfRandomFlows,
        ];

    public static TimedScenario ReadTimedScenario(this Invocation invocation, long seed)
    {
        invocation.RefuseWith(Movement, [NetworkFlags.Topology, NetworkFlags.Links, .. OfWaypoints]);
        invocation.RefuseWith(NetworkFlags.Topology, OfWaypoints);
        invocation.RefuseWith(NetworkFlags.Links, OfWaypoints);
        invocation.RefuseWith(Flow, [Flows, Hotspot]);
        var random = invocation.ReadRandomScenario();
        var network = invocation.ReadTopologyFile();
        var topology = invocation.ReadTopology(network);
        var movement = invocation.ReadMovement();
        var names = topology?.Names ?? movement?.Names ?? NodeNames.Numbered(random.Nodes);
        ValueList<Flow> flows;
        if (invocation.Text(Flows) is { } text && !(text.Length > 0 && text.All(char.IsAsciiDigit)))
        {
            invocation.RefuseWith(Flows, OfRandomFlows);
            var file = invocation.File(Flows)!;
            var traffic = TrafficFile.Read(file.Name, file.Text, names, invocation.ReadFormat(FileKind.Flows));
            invocation.WarnOf(traffic.Warnings);
            flows = traffic.Flows;
            random = invocation.Has(Length)
                ? random
                : random with
                {
                    Duration = random.Drain + (LastStop(flows) ?? throw invocation.Missing(Length)),
                };
        }
        else
        {
            flows = invocation.GenerateFlows(random with { Nodes = names.Count }, names, seed);
        }

        if (topology is null)
        {
            return new(movement ?? random.Move(seed), random.Duration) { Flows = flows };
        }

        var pairs = flows.Select(flow => new Request(flow.Source, flow.Destination));
        invocation.WarnOf(NetworkDoubts.OfPairs(topology, "flow", pairs));
        if (network?.Format != FileFormat.Contacts)
        {
            return new(topology, random.Duration) { Flows = flows };
        }

        if (!invocation.Has(Length) && network.LinkChanges.Any(change => change.At > random.Duration))
        {
            invocation.Context.Warn(
                $"the run ends at {random.Duration}, before the contact trace does; give --duration"
            );
        }

        var contacts = network.ToScenario(random.Duration);
        return new(contacts.Topology!.WithCosts(topology.Costs), random.Duration)
        {
            Flows = flows,
            LinkChanges = contacts.LinkChanges,
        };
    }

    private static Movement? ReadMovement(this Invocation invocation)
    {
        if (invocation.File(Movement, InputFiles.MostMovementMegabytes) is not { } file)
        {
            return null;
        }

        var parsed = MovementFile.Read(file.Name, file.Text, invocation.ReadFormat(FileKind.Movement));
        invocation.WarnOf(parsed.Warnings);
        return parsed.Movement;
    }

    private static Duration? LastStop(ValueList<Flow> flows) =>
        !flows.IsEmpty && flows.Max(flow => flow.Stop) is var last && last.TotalSeconds < Sim.Flow.LatestSecond
            ? last
            : null;

    private static ValueList<Flow> GenerateFlows(
        this Invocation invocation,
        RandomScenario random,
        NodeNames names,
        long seed
    )
    {
        if (!invocation.Has(Flow))
        {
            return (
                random with
                {
                    Flows = invocation.WholeNumber(Flows, most: TimedScenario.MostNodes)
                        ?? Math.Min(random.Flows, names.Count),
                }
            ).Traffic(seed);
        }

        var pairs = invocation.Read(Flow, text => Request.Parse(text, names));
        return
        [
            .. (random with { Flows = pairs.Length })
                .Traffic(seed)
                .Zip(pairs, (flow, pair) => flow with { Source = pair.Source, Destination = pair.Destination }),
        ];
    }

    private static RandomScenario ReadRandomScenario(this Invocation invocation)
    {
        var usual = new RandomScenario();
        var area = invocation.Read(Area, ParseArea) is [.., var given] ? given : new Point(usual.Width, usual.Height);
        return new()
        {
            Nodes = invocation.WholeNumber(Nodes, least: 1, most: TimedScenario.MostNodes) ?? usual.Nodes,
            Width = area.X,
            Height = area.Y,
            MinSpeed = invocation.Number(MinSpeed, 0, MostSpeed) ?? usual.MinSpeed,
            MaxSpeed = invocation.Number(MaxSpeed, 0, MostSpeed) ?? usual.MaxSpeed,
            Pause = invocation.Duration(Pause) ?? usual.Pause,
            PauseFirst = invocation.Has(PauseFirst),
            Duration = invocation.Duration(Length) ?? usual.Duration,
            Rate = invocation.Number(Rate, 0, Sim.Flow.MostRate) ?? usual.Rate,
            Size = invocation.WholeNumber(Size, most: Sim.Flow.MostPayloadBytes) ?? usual.Size,
            On = invocation.Duration(On) ?? usual.On,
            Off = invocation.Duration(Off) ?? usual.Off,
            Hotspot = invocation.Number(Hotspot, 0, 1) ?? usual.Hotspot,
            StartWithin = invocation.Duration(StartWithin),
        };
    }

    private static Point ParseArea(string text)
    {
        double Side(string side) =>
            double.TryParse(side, System.Globalization.CultureInfo.InvariantCulture, out double metres)
            && metres is >= 1 and <= MostMetres
                ? metres
                : throw new InputException(
                    $"--{Area.Name} cannot be '{text}': it takes two sides such as 1500x300, "
                        + $"each from 1 to {MostMetres} m"
                );

        string[] sides = text.Split(['x', 'X', '×', ','], 2);
        return new(Side(sides[0]), Side(sides[^1]));
    }

    private static void RefuseWith(this Invocation invocation, Flag flag, Flag[] others)
    {
        if (invocation.Has(flag) && Array.Find(others, invocation.Has) is { } other)
        {
            throw new InputException($"--{other.Name} cannot be used with --{flag.Name} {invocation.Text(flag)}");
        }
    }
}
