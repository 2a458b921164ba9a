namespace Manet.Smt;

/// <summary>
/// A clock for a random run. Timers fire at their deadlines, but messages and periodic timers come at any moment: what
/// a node does with its timers must be right whatever the network does.
/// </summary>
internal sealed class WalkClock(Random random) : IClock
{
    private readonly Deadlines deadlines = new(drawJitter: most => most * random.Next(2));

    public Duration Now => deadlines.Now;

    /// <summary>The timer that must fire before anything else happens, if there is one.</summary>
    public NetworkEvent? Due =>
        deadlines.Next is var (node, timer, at) && at <= Now ? NetworkEvent.Fire(node, timer) : null;

    public Duration? Deadline(NodeId node, TimerId timer) => deadlines.Of(node, timer);

    /// <summary>Lets time pass, but not beyond a deadline.</summary>
    public void Wait(Duration most) => deadlines.Now = Duration.Min(Now + most, deadlines.Next?.At ?? Now + most);

    /// <summary>Follows an event that has just happened in a network.</summary>
    public void Follow(Network network, NodeId node, in Input input, IReadOnlyList<Effect> effects)
    {
        deadlines.Follow(node, input, effects);
        foreach (var timer in effects.Select(effect => effect.Timer).Where(timer => timer.Kind is not null))
        {
            // The network drops a timer whose bound is zero, so it could not fire.
            if (timer.Kind.Role == TimerRole.Periodic || network.Node(node).Timers.All(running => running.Id != timer))
            {
                deadlines.Stop(node, timer);
            }
        }
    }
}
