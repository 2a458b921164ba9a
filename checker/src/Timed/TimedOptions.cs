namespace Manet.Checker;

/// <summary>The times within which a timed search looks.</summary>
public sealed record TimedOptions
{
    /// <summary>The least time that a message takes.</summary>
    public Duration MinDelay { get; init; } = Duration.Milliseconds(1);

    /// <summary>
    /// The most time that a message takes, besides its jitter. The default is RFC 3561's NODE_TRAVERSAL_TIME.
    /// </summary>
    public Duration MaxDelay { get; init; } = Duration.Milliseconds(40);

    /// <summary>How long after the start the search follows a run.</summary>
    public Duration Horizon { get; init; } = Duration.Seconds(30);

    internal DelayRange Delays => new(MinDelay, MaxDelay);

    internal void Validate()
    {
        Delays.Validate();
        if (Horizon <= Duration.Zero || Horizon > DelayRange.Longest)
        {
            throw new InputException($"the horizon must be above 0 and at most {DelayRange.Longest}, not {Horizon}");
        }
    }
}
