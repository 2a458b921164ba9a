using Manet.Sim;

namespace Manet.Properties;

/// <summary>The moment at which a run first brought a node into some <see cref="Situation"/>.</summary>
/// <param name="Case">The run.</param>
/// <param name="At">When.</param>
/// <param name="Node">The node.</param>
/// <param name="NextHop">Its next hop to the destination that the run wants most, if it has one.</param>
/// <param name="Links">The links at that moment.</param>
internal sealed record Landmark(FuzzCase Case, Duration At, NodeId Node, NodeId NextHop, Topology Links);

/// <summary>
/// A node's state after an event, in outline and as it concerns the destination that the run wants most. Whole states
/// would all be new, since the networks differ and sequence numbers rise with time.
/// </summary>
/// <param name="Event">What has just happened at the node.</param>
/// <param name="Timer">Which kind of timer, if one has fired.</param>
/// <param name="IsAboutDestination">Whether the event's peer or subject is the destination.</param>
/// <param name="HasRoute">Whether the node has a route to it.</param>
/// <param name="IsRelay">Whether a neighbour's route to it goes through the node.</param>
/// <param name="Timers">Stands for the kinds of the node's running timers that are about it, or about nobody.</param>
/// <param name="Disturbances">Which kinds there have been, if the property reads that.</param>
internal readonly record struct Situation(
    EventKind Event,
    string? Timer,
    bool IsAboutDestination,
    bool HasRoute,
    bool IsRelay,
    ulong Timers,
    Disturbances Disturbances
)
{
    public static Situation After(NetworkEvent happened, NodeId destination, RecordedRun run)
    {
        var node = happened.Node;
        ulong timers = 0;
        foreach (var timer in run.Simulation.Timers.Running(node))
        {
            if (timer.Subject == destination || timer.Subject.IsNone)
            {
                timers |= 1UL << (int)(SeedMixer.Mix((ulong)timer.Kind.Hash) >> 58);
            }
        }

        return new(
            happened.Kind,
            happened.TimerName,
            IsAboutDestination: happened.Peer == destination,
            run.HasRoute(node, destination),
            IsRelay: run.Links.Neighbours(node).Any(neighbour => run.Routes(neighbour).NextHop(destination) == node),
            timers,
            run.History.Disturbances
        );
    }
}
