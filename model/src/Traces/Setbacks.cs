namespace Manet.Model;

/// <summary>
/// Finds the likely cause of a loop. Under the route rules a next hop's entry is better than the one that rests on it,
/// so a loop can close only after some member's entry has got worse.
/// </summary>
internal static class Setbacks
{
    /// <summary>
    /// The index of the last event that made a member's entry for the loop's destination worse, if one did.
    /// </summary>
    public static int? Last(Replay replay)
    {
        if (replay.End.Property != Property.LoopFree || replay.Violation is not { Destination: { } destination } loop)
        {
            return null;
        }

        var protocol = replay.End.Protocol;
        return replay
            .Steps.Index()
            .Where(step => loop.Nodes.Contains(step.Item.Event.Node))
            .Where(step =>
                protocol.RoutesOf(step.Item.After).IsWorseThan(protocol.RoutesOf(step.Item.Before), destination)
            )
            .Max(step => (int?)step.Index);
    }

    private static bool IsWorseThan(this Forwarding routes, Forwarding earlier, NodeId destination)
    {
        if (earlier is not RouteTable table || table[destination] is not { HasNumber: true } before)
        {
            return false;
        }

        if ((routes as RouteTable)?[destination] is not { HasNumber: true } after)
        {
            return true;
        }

        return before.Number.IsNewerThan(after.Number) || (before.Number == after.Number && Hops(after) > Hops(before));

        // Where any route with its number replaces an invalid entry, that entry's hops count for nothing.
        int Hops(Route route) =>
            route.IsValid || table.Reading.EqualNumber == EqualNumberRule.SenderCloser
                ? route.Hops
                : Route.InfiniteHops;
    }
}
