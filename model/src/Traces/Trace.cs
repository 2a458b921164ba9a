namespace Manet.Model;

/// <summary>
/// A run that violates a property, with all that is needed to run it again. Every engine gives this one form.
/// </summary>
public sealed record Trace
{
    internal Trace(
        string protocol,
        ValueList<string> settings,
        Scenario scenario,
        string property,
        ValueList<NetworkEvent> events
    )
    {
        ProtocolName = protocol;
        Settings = settings;
        Scenario = scenario;
        PropertyName = property;
        Events = events;
    }

    /// <summary>The protocol's registered name.</summary>
    public string ProtocolName { get; }

    /// <summary>The options that were changed from its preset, as <c>option=value</c>.</summary>
    public ValueList<string> Settings { get; }

    /// <summary>The network and its bounds.</summary>
    public Scenario Scenario { get; internal init; }

    /// <summary>The property that is violated.</summary>
    public string PropertyName { get; }

    /// <summary>How many events it has.</summary>
    public int Length => Events.Count;

    internal ValueList<NetworkEvent> Events { get; init; }

    /// <summary>For <c>terminates</c>: the events from this index on can be repeated for ever.</summary>
    internal int? CycleStart { get; init; }

    /// <summary>How long messages may take, if the events have times that must be kept to.</summary>
    internal DelayRange? Delays { get; init; }

    /// <summary>For a run of real daemons: which they are. Null for a run of a protocol.</summary>
    internal DaemonSetting? Daemons { get; init; }

    /// <summary>The engine that found it.</summary>
    internal string FoundBy { get; init; } = "";

    /// <summary>The violation, in words.</summary>
    internal string Finding { get; init; } = "";

    /// <summary>Reads the text of a trace file.</summary>
    /// <exception cref="InputException">It is not a trace.</exception>
    public static Trace FromJson(string json) => TraceJson.Read(new TextFile("trace", json));

    /// <summary>The text of a trace file, as <c>manet replay</c> reads it.</summary>
    public string ToJson() => TraceJson.Write(this);

    /// <summary>
    /// Runs the events again, on this protocol or a changed one: violated if the violation recurs, passed if every
    /// event happens without it, and undecided, with the event and the reason, if the protocol no longer follows the
    /// trace. For a property of a network at rest, an untimed trace is followed by whatever the protocol has left to
    /// do. Only the order of events is kept: <c>Simulator.Replay</c> also holds a timed trace to its times.
    /// </summary>
    public Verdict RunOn(Protocol protocol)
    {
        const string Untimed = "the trace's times were not checked, only its order; Simulator.Replay checks them";
        var verdict = Verdict.Replayed(Replay.Of(protocol, this), this);
        return Delays is null ? verdict : verdict with { Details = verdict.Details.Add(Untimed) };
    }

    /// <summary>
    /// Runs the events again as <see cref="RunOn"/> does, and gives each with what it did. On a changed protocol there
    /// may be fewer or more than <see cref="Length"/>.
    /// </summary>
    public IReadOnlyList<TraceStep> StepsOn(Protocol protocol) => TraceStep.Of(Replay.Of(protocol, this));
}
