namespace Manet.Checker.Timed;

/// <summary>
/// A state of the network without its times. Many zones share one, so what each event does to it is worked out once.
/// </summary>
internal sealed class Location(Network network, ValueList<bool> carries, int[] nodeStates)
{
    public Network Network { get; } = network;

    /// <summary>For each queued copy, whether it carries a timer's remaining time.</summary>
    public ValueList<bool> Carries { get; } = carries;

    /// <summary>The number of each node's state.</summary>
    public int[] NodeStates { get; } = nodeStates;

    public required bool IsViolation { get; init; }

    /// <summary>What judging it showed. That counts only once a real path has reached it.</summary>
    public required string[] Witnesses { get; init; }

    /// <summary>Locations that allow the same events share this.</summary>
    public TimedChoice[]? Choices { get; set; }

    /// <summary>
    /// For each choice that has happened, a move for each outcome of its chances. Most timers never can fire.
    /// </summary>
    public TimedMove[] Moves { get; set; } = [];

    /// <summary>The instants that time cannot pass. Set with <see cref="Choices"/>.</summary>
    public int[] Due { get; set; } = [];
}

/// <summary>An event that a location allows, if time does.</summary>
/// <param name="Event">The event.</param>
/// <param name="Instant">Its instant, or none if it may happen at any time.</param>
/// <param name="IsOwed">Whether it stands between the network and rest.</param>
internal sealed record TimedChoice(NetworkEvent Event, int Instant, bool IsOwed);

/// <summary>An event with one outcome of its chances, and what it does.</summary>
internal sealed record TimedMove(TimedChoice Choice, int Withheld, TimePlan Plan, Location Target)
{
    public NetworkEvent Event => Choice.Event with { Withheld = Withheld };
}
