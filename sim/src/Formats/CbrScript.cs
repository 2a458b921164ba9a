namespace Manet.Sim;

/// <summary>
/// The output of <c>cbrgen.tcl</c>: CBR applications on UDP agents, which are attached to nodes and connected.
/// </summary>
internal sealed class CbrScript(TextFile file, FlowEnds names)
{
    // The defaults of ns-2.35.
    private const int DefaultSize = 210;
    private const int DefaultSegment = 1000;
    private const double DefaultBitRate = 448e3;

    private readonly Dictionary<string, Agent> agents = [];
    private readonly List<Agent> sources = [];

    public static List<Flow> Read(TextFile file, IEnumerable<SourceLine> lines, FlowEnds names)
    {
        var script = new CbrScript(file, names);
        foreach (var line in lines)
        {
            script.Add(TclStatement.Of(line));
        }

        var flows = script.sources.ConvertAll(script.FlowOf);
        var unused = script.agents.Values.Except(
            script.sources.SelectMany(source => new[] { source, source.Carrier, (source.Carrier ?? source).Peer })
        );
        return unused.MinBy(agent => agent!.Line.Number) is { } idle
            ? throw idle.Line.Error("this agent is in no flow; is the file cut off?")
            : flows;
    }

    private Flow FlowOf(Agent source)
    {
        InputException Lacks(string what) => source.Line.Error($"this flow {what}; is the file cut off?");

        var sender = source.Carrier ?? source;
        var from = sender.Node ?? throw Lacks("is not attached to a node");
        var to = sender.Peer?.Node ?? throw Lacks("is not connected to a destination");
        int size = source.Size ?? DefaultSize;
        if (source.Size is null || (source.Interval ?? source.BitRate) is null)
        {
            file.Warn("a flow that sets no packetSize_, or no interval_ or rate_, has ns-2's 210 bytes or 448 kb/s");
        }

        // The application turns interval_ into a bit rate, at the packet size of that moment. Agent/CBR does not.
        double share =
            source.Carrier is null || source.SizeAtInterval == size ? 1 : (double)source.SizeAtInterval / size;
        if (source.Interval is not null && share != 1)
        {
            file.Warn(
                "a flow sets packetSize_ after interval_, so it keeps its bit rate and not its interval, as in ns-2"
            );
        }

        double rate = share / source.Interval ?? (source.BitRate ?? DefaultBitRate) / 8 / size;
        int segment = source.Carrier is null ? size : source.Carrier.Size ?? DefaultSegment;
        if (size > segment)
        {
            file.Warn("a flow's packets are larger than its UDP agent's packetSize_, and are split as in ns-2");
        }

        return source.Line.Checked(
            new Flow(
                from,
                to,
                source.Start ?? throw Lacks("is never started"),
                source.Stop ?? Duration.Seconds(Flow.LatestSecond),
                rate,
                size
            )
            {
                Jittered = source.IsJittered,
                SegmentBytes = size > segment ? segment : Flow.MostPayloadBytes,

                // ns-2 looks at maxpkts_ only after it has sent a packet.
                MostPackets = Math.Max(1, source.MostPackets),
            }
        );
    }

    private static void Set(SourceLine line, Agent agent, string name, string value)
    {
        switch (name)
        {
            case "packetSize_":
                agent.Size = line.Whole(name, value, Flow.MostPayloadBytes);
                break;
            case "interval_":
                agent.Interval = line.Real(name, value, 1 / Flow.MostRate, Flow.LatestSecond);
                agent.SizeAtInterval = agent.Size ?? DefaultSize;
                agent.BitRate = null;
                break;
            case "rate_":
                string digits = value.TrimEnd('b');
                double unit = digits switch
                {
                    [.., 'k' or 'K'] => 1e3,
                    [.., 'm' or 'M'] => 1e6,
                    _ => 1,
                };
                agent.Interval = null;
                agent.BitRate = unit * line.Real(name, unit > 1 ? digits[..^1] : digits, 0, 1e12);
                break;
            case "random_":
                agent.IsJittered = value == "true" || (value != "false" && line.Whole(name, value) != 0);
                break;
            case "maxpkts_":
                agent.MostPackets = line.Whole(name, value);
                break;
            case not ("fid_" or "class_"):
                string[] known = ["packetSize_", "interval_", "rate_", "random_", "maxpkts_"];
                throw line.Error(InputException.Unknown("setting", name, known).Message);
        }
    }

    private static InputException NotSimulated(SourceLine line, string kind) =>
        line.Error(
            (
                kind.Contains("TCP", StringComparison.Ordinal) || kind is "Application/FTP" or "Application/Telnet"
                    ? "TCP"
                    : SourceLine.Quote(kind)
            ) + " is not simulated, only CBR over UDP; run cbrgen with '-type cbr'"
        );

    private void Add(TclStatement statement)
    {
        var line = statement.Line;
        Agent Find(string name) =>
            agents.GetValueOrDefault(name) ?? throw line.Error($"{SourceLine.Quote(name)} has not been created");

        switch (statement.At, statement.Words)
        {
            case (null, ["set", var name, "new", "Agent/UDP" or "Agent/Null" or "Agent/LossMonitor"]):
                agents["$" + name] = new Agent(line);
                break;
            case (null, ["set", var name, "new", "Application/Traffic/CBR" or "Agent/CBR"]):
                sources.Add(agents["$" + name] = new Agent(line));
                break;
            case (null, ["set", _, "new", var kind]):
                throw NotSimulated(line, kind);
            case (null, var words)
                when words.SkipWhile(word => word != "create-connection").ToArray() is [_, var kind, ..]:
                throw kind.StartsWith("TCP", StringComparison.Ordinal)
                    ? NotSimulated(line, kind)
                    : line.Error("create-connection is not read; make each agent with 'new', as cbrgen does");
            case (null, ["$ns_" or "$ns", "attach-agent", var node, var agent])
                when TclStatement.NodeIn(node) is { } name:
                Find(agent).Node = names.Find(line, name);
                break;
            case (null, ["$ns_" or "$ns", "connect", var from, var to]):
                Find(from).Peer = Find(to);
                break;
            case (null, [var source, "attach-agent", var agent]):
                Find(source).Carrier = Find(agent);
                break;
            case (null, [var agent, "set", var name, var value]):
                Set(line, Find(agent), name, value);
                break;
            case ({ } time, [var source, "start"]):
                Find(source).Start = Find(source).Start is null
                    ? time
                    : throw line.Error("a flow can be started only once");
                break;
            case ({ } time, [var source, "stop"]):
                Find(source).Stop = Duration.Min(time, Find(source).Stop ?? time);
                break;
            default:
                throw line.Unreadable("a line as 'cbrgen.tcl -type cbr' writes them");
        }
    }

    /// <summary>An agent or an application, with what the script has said of it.</summary>
    private sealed class Agent(SourceLine line)
    {
        public SourceLine Line => line;

        public NodeId? Node { get; set; }

        public Agent? Peer { get; set; }

        public Agent? Carrier { get; set; }

        public int? Size { get; set; }

        public double? Interval { get; set; }

        public int SizeAtInterval { get; set; }

        public double? BitRate { get; set; }

        public bool IsJittered { get; set; }

        public int MostPackets { get; set; } = int.MaxValue;

        public Duration? Start { get; set; }

        public Duration? Stop { get; set; }
    }
}
