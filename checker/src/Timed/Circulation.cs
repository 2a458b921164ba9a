namespace Manet.Checker.Timed;

/// <summary>
/// Tells whether messages could circulate for ever from a location, were the timers stopped and the delays free.
/// </summary>
internal sealed class Circulation(TimedGraph graph)
{
    // Messages that count their hops circulate without repeating a state, so a long drain counts as an endless one.
    private const int LongestDrain = 400;
    private readonly HashSet<Location> drains = [];
    private readonly HashSet<Location> onPath = [];

    public bool IsPossibleFrom(Location location)
    {
        if (graph.Property.When != Moment.Eventually || drains.Contains(location))
        {
            return false;
        }

        if (onPath.Count >= LongestDrain || !onPath.Add(location))
        {
            return true;
        }

        bool isPossible = graph
            .ChoicesOf(location)
            .Where(choice => choice.IsOwed)
            .SelectMany(choice => graph.MovesOf(location, choice))
            .Any(move => IsPossibleFrom(move.Target));
        onPath.Remove(location);
        if (!isPossible)
        {
            drains.Add(location);
        }

        return isPossible;
    }
}
