using Manet.Daemons;

namespace Manet.Runner;

/// <summary>The flags that put real daemons in the place of a protocol.</summary>
internal static class DaemonFlags
{
    public static readonly Flag Daemon = Flag.Repeated(
        "daemon",
        "NAME|FILE",
        "Run a real daemon in place of a protocol: babeld, bird, frr, or one that a YAML file describes. "
            + "Several are given to the nodes in turn."
    );

    private static readonly Duration UsualWithin = Duration.Seconds(120);

    private static readonly Flag Within = Flag.Value(
        "within",
        "SECONDS",
        "For a daemon's recovery: how long after the last disturbance all routes are owed. "
            + $"Default: {UsualWithin.TotalSeconds}."
    );

    /// <summary>
    /// What <c>replay</c> takes only for daemons. A suite's defaults for other engines do not reach these.
    /// </summary>
    public static IReadOnlyList<Flag> OfReplay { get; } =
    [
        CommonFlags.Property with
        {
            Summary = "On daemons: judge loop-free, recovery or keeps-rules, in place of the trace's property.",
        },
        CommonFlags.Out with
        {
            Summary = "On daemons: where the trace of their violation goes.",
        },
    ];

    public static IReadOnlyList<Flag> All => [Daemon, Within];

    /// <summary>Whether the question is about daemons.</summary>
    /// <exception cref="InputException">It has flags of both kinds.</exception>
    public static bool AsksOfDaemons(this Invocation invocation, bool hasDaemonTrace = false)
    {
        if (!invocation.Has(Daemon) && !hasDaemonTrace)
        {
            return invocation.Has(Within) ? throw new InputException("--within needs --daemon") : false;
        }

        return invocation.Has(CommonFlags.Protocol) || invocation.Has(CommonFlags.Set)
            ? throw new InputException(
                "daemons take no protocol and no --set; a --daemon FILE gives their configuration"
            )
            : true;
    }

    public static IReadOnlyList<Daemon> ReadDaemons(this Invocation invocation) =>
        [.. invocation.Paths(Daemon).Select(value => invocation.Blame(Daemon, () => DaemonFile.Find(value)))];

    /// <summary>The property that the flags give, or else the trace's, or else loop freedom.</summary>
    public static DaemonProperty ReadDaemonProperty(this Invocation invocation, Trace? trace = null)
    {
        var within = invocation.Duration(Within) ?? trace?.Daemons?.Within ?? UsualWithin;
        var babel = ProtocolPreset.Find(Protocols.Presets.All, "babel").Create([]);
        DaemonProperty[] all =
        [
            DaemonProperty.LoopFree,
            DaemonProperty.Recovery(within),
            DaemonProperty.KeepsRules(babel),
        ];
        string name = invocation.Text(CommonFlags.Property) ?? trace?.PropertyName ?? all[0].Name;
        var property = invocation.Blame(CommonFlags.Property, () =>
            Array.Find(all, known => known.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw InputException.Unknown("daemon property", name, all.Select(known => known.Name))
        );
        return invocation.Has(Within) && property != all[1]
            ? throw new InputException("--within needs --property recovery")
            : property;
    }
}
