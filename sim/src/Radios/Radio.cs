namespace Manet.Sim;

/// <summary>The settings of a radio and its MAC.</summary>
public abstract record Radio
{
    private protected Radio() { }

    /// <summary>The settings of ns-3 3.37's 802.11b at 2 Mb/s, with a fixed range and filled ARP caches.</summary>
    public static WifiRadio Ns3 { get; } = new();

    /// <summary>The settings of ns-2 2.35's 802.11 at 2 Mb/s, with two-ray ground propagation and RTS/CTS.</summary>
    public static WifiRadio Ns2 { get; } =
        new()
        {
            Propagation = Propagation.TwoRayGround,
            SenseFactor = 550.0 / 250,
            Reception = Reception.Capture,
            SenseDelay = Duration.Zero,
            EifsIsNav = true,
            CwInclusive = false,
            AlwaysBackOff = true,
            RtsThreshold = 0,
            SensesInHandshake = true,
            HeaderBytes = 34,
            QueueLength = 50,
            QueueTimeout = Duration.Zero,
            RoutingFirst = true,
            QueueFeedback = false,
            LinkDelay = WifiRadio.Microseconds(2 * 25),
            Arp = true,
        };

    /// <summary>The names that <see cref="Create"/> takes.</summary>
    public static IReadOnlyList<string> Names { get; } = ["ideal", "ns3", "ns2"];

    /// <summary>How far a frame can be received, in metres. Stated links take its place.</summary>
    [Option("how far a frame can be received, in metres", Min = 0.001)]
    public double Range { get; init; } = 250;

    /// <summary>A preset by name, with each <c>option=value</c> applied.</summary>
    /// <exception cref="InputException">The name, an option or a value is not valid.</exception>
    public static Radio Create(string name, params IEnumerable<string> settings)
    {
        Radio preset = name.ToLowerInvariant() switch
        {
            "ideal" => new IdealRadio(),
            "ns3" => Ns3,
            "ns2" => Ns2,
            _ => throw InputException.Unknown("radio", name, Names),
        };
        return Option.Apply(preset, settings, $"{name} radio").Options;
    }

    internal abstract LinkLayer Attach(Simulation simulation);
}

/// <summary>A message that a node has handed to its radio.</summary>
/// <param name="From">The sender.</param>
/// <param name="To">The addressee, or none for a broadcast.</param>
/// <param name="Message">What is sent.</param>
/// <param name="Carried">The remaining time of the timer that travels with it, if one does.</param>
internal readonly record struct Transmission(NodeId From, NodeId To, Message Message, Duration? Carried);

/// <summary>The radios of all nodes in one run.</summary>
internal abstract class LinkLayer(Reach reach)
{
    public Reach Reach { get; } = reach;

    /// <summary>The messages that are queued or on the air.</summary>
    public abstract IEnumerable<Message> Held { get; }

    /// <summary>What all radios together have used so far.</summary>
    public virtual Energy Energy => default;

    /// <summary>As <see cref="NodeContext.Recall"/>.</summary>
    public virtual void Recall(NodeId node, NodeId neighbour) { }

    /// <summary>
    /// Takes a message, to be sent after some nanoseconds. False if a unicast fails at once. It never runs a node's
    /// step itself.
    /// </summary>
    public abstract bool Send(in Transmission transmission, long delay);
}
