namespace Manet.Sim;

/// <summary>A number of packets or frames, and their size in all.</summary>
public readonly record struct Volume(long Packets, long Bytes)
{
    internal Volume Plus(int bytes) => new(Packets + 1, Bytes + bytes);
}

/// <summary>Joules that radios have used, by what they were doing.</summary>
public readonly record struct Energy(double Transmit, double Receive, double Idle)
{
    /// <summary>The three together.</summary>
    public double Total => Transmit + Receive + Idle;
}

/// <summary>
/// A cycle of valid next hops, or one that packets went round to their hop limit though no table showed it. That lasts
/// from the first such packet's end to the last's.
/// </summary>
/// <param name="Destination">The destination that the routes are for.</param>
/// <param name="Members">Its nodes in order, from the one that closed it.</param>
/// <param name="Formed">When it closed.</param>
/// <param name="Ended">When a member changed its next hop; null if none had by the end of the run.</param>
public sealed record RoutingLoop(NodeId Destination, ValueList<NodeId> Members, Duration Formed, Duration? Ended);

/// <summary>What became of one flow's packets.</summary>
public sealed record FlowResult(Flow Flow, long Sent, long Delivered, double MeanDelayMs);

/// <summary>What one run measured. A mean or a ratio over nothing is zero.</summary>
public sealed class SimulationResult
{
    internal SimulationResult(Simulation simulation)
    {
        var ledger = simulation.Ledger;
        var scenario = simulation.Scenario;
        MarkQueued(simulation);
        var fates = new long[(int)Fate.Reboot + 1];
        var flows = new (long Sent, long Delivered, double Delay)[scenario.Flows.Count];
        var delays = new List<long>(ledger.Packets.Length);
        foreach (var packet in ledger.Packets)
        {
            fates[(int)packet.Fate]++;
            flows[packet.Flow].Sent++;
            Dropped += packet.Fate >= Fate.NoRoute ? 1 : 0;
            LostInLoops += packet.MetLoop && packet.Fate >= Fate.NoRoute ? 1 : 0;
            if (packet.Fate == Fate.Delivered)
            {
                delays.Add(packet.Time);
                flows[packet.Flow].Delivered++;
                flows[packet.Flow].Delay += packet.Time / 1e6;
                DeliveredBytes += packet.PayloadBytes;
                MeanDelayMs += packet.Time / 1e6;
            }
        }

        delays.Sort();
        Nodes = scenario.Names.Count;
        Duration = scenario.Duration;
        Events = simulation.Queue.Fired;
        Sent = ledger.Packets.Length;
        Delivered = delays.Count;
        Queued = fates[(int)Fate.Queued];
        Unaccounted = fates[(int)Fate.Unknown];
        MeanDelayMs = Ratio(MeanDelayMs, Delivered);
        MeanHops = Ratio(ledger.DeliveredHops, Delivered);
        MedianDelayMs = QuantileMs(delays, 0.5);
        P95DelayMs = QuantileMs(delays, 0.95);
        Duplicates = ledger.Duplicates;
        DataTransmissions = ledger.DataHops;
        HeaderBytes = ledger.HeaderBytes;
        Collisions = ledger.Collisions;
        MacRetries = ledger.Retries;
        ControlReceived = ledger.ControlReceived;
        Energy = simulation.Link.Energy;
        Loops = simulation.Loops.Found;
        RouteChanges = simulation.Loops.RouteChanges;
        StarvedRequests = ledger.StarvedRequests;
        StrayPacket = ledger.FirstStray;
        Network = LinksAtStart(scenario, simulation.Options.Radio.Range);
        Drops = Named<Fate, long>(fates, (fate, count) => fate >= Fate.NoRoute && count > 0);
        FramesByKind = Named<FrameUse, Volume>(ledger.Frames, (_, volume) => volume.Packets > 0);
        ControlByKind = Sorted(ledger.Control);
        Notes = Sorted(ledger.Notes);
        foreach (var volume in ledger.Control.Values)
        {
            ControlPackets += volume.Packets;
            ControlBytes += volume.Bytes;
        }

        foreach (var volume in ledger.Frames)
        {
            Frames += volume.Packets;
        }

        foreach (var loop in Loops)
        {
            double seconds = ((loop.Ended ?? Duration) - loop.Formed).TotalSeconds;
            LoopSeconds += seconds;
            LongestLoopSeconds = Math.Max(LongestLoopSeconds, seconds);
        }

        var results = new FlowResult[flows.Length];
        for (int flow = 0; flow < flows.Length; flow++)
        {
            var (sent, delivered, delay) = flows[flow];
            results[flow] = new FlowResult(scenario.Flows[flow], sent, delivered, Ratio(delay, delivered));
        }

        Flows = results.AsReadOnly();
    }

    /// <summary>
    /// The run as a verdict on loop freedom: violated by a loop, undecided if there is a <see cref="Doubt"/>, else
    /// passed.
    /// </summary>
    public Outcome Outcome =>
        Loops.Count > 0 ? Outcome.Violated
        : Doubt is null ? Outcome.Passed
        : Outcome.Undecided;

    /// <summary>Why a run with no loop shows nothing; null if there is no such reason.</summary>
    public string? Doubt =>
        StrayPacket
        ?? (Notes.ContainsKey(IdealRadio.StormNote) ? "a message storm was cut short" : null)
        ?? (Delivered == 0 ? "no packet was delivered" : null);

    /// <summary>The links at the start.</summary>
    public NetworkSummary Network { get; }

    /// <summary>
    /// In words, the first packet that was forwarded to a neighbour which no route named; null if none was.
    /// </summary>
    public string? StrayPacket { get; }

    /// <summary>How many nodes there were.</summary>
    public int Nodes { get; }

    /// <summary>The simulated time.</summary>
    public Duration Duration { get; }

    /// <summary>The packets that the sources generated: delivered, dropped, queued and unaccounted together.</summary>
    public long Sent { get; }

    /// <summary>The distinct packets that reached their destinations.</summary>
    public long Delivered { get; }

    /// <summary>The run in one line: packets delivered, loops, and any doubt about it.</summary>
    public string Summary =>
        $"{Delivered} of {Sent} packets delivered, {Loops.Count} loops{(Doubt is null ? "" : $"; {Doubt}")}";

    /// <summary>The packets that were given up.</summary>
    public long Dropped { get; }

    /// <summary>The packets that were still in a buffer, in a queue or on the air at the end.</summary>
    public long Queued { get; }

    /// <summary>
    /// The packets that a protocol neither forwarded, delivered, dropped nor buffered. Anything but zero is a fault of
    /// the protocol.
    /// </summary>
    public long Unaccounted { get; }

    /// <summary>The further copies of delivered packets that arrived.</summary>
    public long Duplicates { get; }

    /// <summary>The dropped packets by cause, such as <c>no-route</c> or <c>queue-full</c>.</summary>
    public IReadOnlyDictionary<string, long> Drops { get; }

    /// <summary>Delivered over sent.</summary>
    public double DeliveryRatio => Ratio(Delivered, Sent);

    /// <summary>The mean time from generation to first arrival, route discovery included.</summary>
    public double MeanDelayMs { get; }

    /// <summary>The median of that time.</summary>
    public double MedianDelayMs { get; }

    /// <summary>The 95th percentile of that time.</summary>
    public double P95DelayMs { get; }

    /// <summary>The mean path length of delivered packets.</summary>
    public double MeanHops { get; }

    /// <summary>The payload of the delivered packets.</summary>
    public long DeliveredBytes { get; }

    /// <summary>Delivered payload over the whole run, in kilobits a second.</summary>
    public double ThroughputKbps => DeliveredBytes * 8 / 1000.0 / Duration.TotalSeconds;

    /// <summary>
    /// Routing packets as the protocol hands them down, once a hop, with IP and UDP headers. MAC retries are not
    /// counted.
    /// </summary>
    public IReadOnlyDictionary<string, Volume> ControlByKind { get; }

    /// <summary>The routing packets of all kinds.</summary>
    public long ControlPackets { get; }

    /// <summary>Their size.</summary>
    public long ControlBytes { get; }

    /// <summary>Routing packets as they are received: a broadcast counts once for each hearer.</summary>
    public long ControlReceived { get; }

    /// <summary>Data packets as the protocol hands them down, once a hop.</summary>
    public long DataTransmissions { get; }

    /// <summary>What the protocol added to those, such as source routes.</summary>
    public long HeaderBytes { get; }

    /// <summary>Routing packets for each delivered packet.</summary>
    public double RoutingLoad => Ratio(ControlPackets, Delivered);

    /// <summary>
    /// The frames on the air, retries included: <c>data</c>, <c>routing</c>, <c>rts</c>, <c>cts</c>, <c>ack</c> and
    /// <c>arp</c>.
    /// </summary>
    public IReadOnlyDictionary<string, Volume> FramesByKind { get; }

    /// <summary>The frames of all kinds.</summary>
    public long Frames { get; }

    /// <summary>Routing, ARP, RTS, CTS and ACK frames for each delivered packet.</summary>
    public double MacLoad => Ratio(Frames - FramesByKind.GetValueOrDefault("data").Packets, Delivered);

    /// <summary>How often another frame spoilt one that a node had begun to receive and could have decoded.</summary>
    public long Collisions { get; }

    /// <summary>How often a MAC tried a frame again.</summary>
    public long MacRetries { get; }

    /// <summary>What all radios together used. The ideal radio uses nothing.</summary>
    public Energy Energy { get; }

    /// <summary>How often the protocol noted each thing, such as a local repair or an aggregated request.</summary>
    public IReadOnlyDictionary<string, long> Notes { get; }

    /// <summary>How often a node's next hop for a destination changed.</summary>
    public long RouteChanges { get; }

    /// <summary>Every routing loop, in the order of forming.</summary>
    public IReadOnlyList<RoutingLoop> Loops { get; }

    /// <summary>The lifetimes of all loops together, in seconds.</summary>
    public double LoopSeconds { get; }

    /// <summary>The packets that were sent into a loop and then dropped, for any cause.</summary>
    public long LostInLoops { get; }

    /// <summary>
    /// How often a source's wait for a reply ended with no route, although a path to the destination existed at that
    /// moment.
    /// </summary>
    public long StarvedRequests { get; }

    /// <summary>The lifetime of the longest loop, in seconds.</summary>
    public double LongestLoopSeconds { get; }

    /// <summary>Each flow's share, in the scenario's order.</summary>
    public IReadOnlyList<FlowResult> Flows { get; }

    /// <summary>How many events the simulator handled.</summary>
    public long Events { get; }

    private static void MarkQueued(Simulation simulation)
    {
        foreach (var message in simulation.Link.Held)
        {
            simulation.Ledger.Dropped(message, Fate.Queued);
        }

        for (int node = 0; node < simulation.Scenario.Names.Count; node++)
        {
            foreach (var packet in simulation.Protocol.BufferedIn(simulation.StateOf(new NodeId(node))))
            {
                simulation.Ledger.Dropped(packet, Fate.Queued);
            }
        }
    }

    private static NetworkSummary LinksAtStart(TimedScenario scenario, double range)
    {
        var reach = Reach.Of(scenario, range, range);
        int[][] hearers = new int[scenario.Names.Count][];
        for (int node = 0; node < hearers.Length; node++)
        {
            hearers[node] = reach.Around(node, now: 0).Nodes;
        }

        return NetworkSummary.Of(hearers);
    }

    private static SortedList<string, TValue> Sorted<TValue>(Dictionary<string, TValue> counts)
    {
        var sorted = new SortedList<string, TValue>(StringComparer.Ordinal);
        foreach (var (name, count) in counts)
        {
            sorted[name] = count;
        }

        return sorted;
    }

    private static double Ratio(double sum, long count) => count == 0 ? 0 : sum / count;

    private static double QuantileMs(List<long> sorted, double share)
    {
        double place = share * (sorted.Count - 1);
        return sorted.Count == 0
            ? 0
            : double.Lerp(sorted[(int)place], sorted[(int)Math.Ceiling(place)], place % 1) / 1e6;
    }

    private static SortedList<string, TValue> Named<TKey, TValue>(TValue[] values, Func<TKey, TValue, bool> isShown)
        where TKey : struct, Enum
    {
        var named = new SortedList<string, TValue>(StringComparer.Ordinal);
        var keys = Enum.GetValues<TKey>();
        for (int index = 0; index < keys.Length; index++)
        {
            if (isShown(keys[index], values[index]))
            {
                named[Spelling.Of(keys[index])] = values[index];
            }
        }

        return named;
    }
}
