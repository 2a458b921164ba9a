namespace Manet.Protocols.Aodv;

/// <summary>
/// How long the replies for one destination take. A protocol sees no clock, so a timer counts the time since the latest
/// request, in steps that grow with it. The default value has measured nothing.
/// </summary>
/// <param name="Stamp">
/// The time counted before the latest request. A request carries it, and its replies bring it back.
/// </param>
/// <param name="Elapsed">The time counted since.</param>
/// <param name="Samples">The last three round trips, each divided by its hops.</param>
internal readonly record struct Latency(Duration Stamp, Duration Elapsed, ValueList<Duration> Samples)
{
    private const int MostSamples = 3;

    /// <summary>The longest wait that a measurement may lead to, and so the longest time worth counting.</summary>
    public static Duration Longest => Duration.Seconds(10);

    public Duration Step => Duration.Max(Duration.Milliseconds(5), Elapsed / 4);

    public Duration? PerHop =>
        Samples.IsEmpty ? null : Samples.Aggregate((sum, sample) => sum + sample) / Samples.Count;

    public Latency Restart() => this with { Stamp = Stamp + Elapsed, Elapsed = Duration.Zero };

    public Latency Tick() => this with { Elapsed = Elapsed + Step };

    /// <summary>A reply has come, on average half way through a step.</summary>
    public Latency Sample(Duration echoed, int hops) =>
        this with
        {
            Samples = (Samples.Count == MostSamples ? Samples[1..] : Samples).Add(
                (Duration.Max(Stamp + Elapsed - echoed, Duration.Zero) + (Step / 2)) / hops
            ),
        };
}
