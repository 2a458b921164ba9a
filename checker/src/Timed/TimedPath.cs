namespace Manet.Checker.Timed;

/// <summary>A sequence of events that the timers and the delays allow, kept from its end.</summary>
/// <param name="before">The path without its last event; null at the start.</param>
/// <param name="move">The last event; null at the start.</param>
/// <param name="branch">Which of that move's zones it took.</param>
/// <param name="location">Where it ends.</param>
internal sealed class TimedPath(TimedPath? before, TimedMove? move, int branch, Location location)
{
    public TimedPath? Before { get; } = before;

    public TimedMove? Move { get; } = move;

    public int Branch { get; } = branch;

    public Location Location { get; } = location;

    public int Length { get; } = before is null ? 0 : before.Length + 1;

    /// <summary>
    /// Where it was in its last location before, with nothing but owed events since; null if it was not.
    /// </summary>
    public int? CycleStart
    {
        get
        {
            for (var path = this; path.Move is { Choice.IsOwed: true }; path = path.Before)
            {
                if (path.Before!.Location == Location)
                {
                    return path.Before.Length;
                }
            }

            return null;
        }
    }

    public bool Violates(Property property) =>
        property.When == Moment.Eventually ? CycleStart is not null : Location.IsViolation;

    /// <summary>Every beginning of the path, from the empty one to itself.</summary>
    public TimedPath[] Beginnings()
    {
        var beginnings = new TimedPath[Length + 1];
        for (var path = this; path is not null; path = path.Before)
        {
            beginnings[path.Length] = path;
        }

        return beginnings;
    }
}
