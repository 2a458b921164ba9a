namespace Manet.Sim;

/// <summary>Takes the place of the simulator's random draws for a protocol.</summary>
internal interface IDraws
{
    /// <summary>Whether the n-th broadcast by chance in a node's event is sent.</summary>
    bool IsSent(NodeId node, int chance);

    /// <summary>The nanoseconds of jitter for a timer that is set to a time, or, with no timer, for a send.</summary>
    long Jitter(NodeId node, TimerId? timer, Duration after, Duration most);
}

/// <summary>
/// Runs a timed trace in the simulator. The simulator keeps the clock, the timers and the lifetimes that messages
/// carry; the trace chooses only what would be drawn at random, and the order of what is due at one instant. It shares
/// no code with the search that found the trace.
/// </summary>
internal sealed class TimedReplay : IDraws
{
    private readonly Trace trace;
    private readonly Simulation simulation;
    private readonly HeldLink link;
    private int taken;

    private TimedReplay(Protocol protocol, Trace trace, DelayRange delays)
    {
        this.trace = trace;
        var scenario = new TimedScenario(trace.Scenario.Topology, DelayRange.Longest);
        simulation = new Simulation(
            protocol,
            scenario,
            new() { Radio = new HeldRadio(delays, trace.Scenario.Order), Draws = this }
        );
        link = (HeldLink)simulation.Link;
    }

    private NodeNames Names => trace.Scenario.Names;

    /// <summary>
    /// As <see cref="Trace.RunOn"/>, but a timed trace is undecided unless the simulator can keep to its times.
    /// </summary>
    public static Verdict Run(Protocol protocol, Trace trace, Watchdog? watchdog = null)
    {
        var untimed = Replay.Of(protocol, trace, watchdog);
        var verdict = Verdict.Replayed(untimed, trace);
        if (trace.Delays is not { } delays)
        {
            return verdict;
        }

        var timed = new TimedReplay(protocol, trace, delays);
        try
        {
            foreach (var step in untimed.Steps)
            {
                timed.Take(step);
            }
        }
        catch (ImpossibleEventException impossible)
        {
            return Verdict
                .Undecided(untimed.End.Property, $"event {timed.taken} cannot happen at its time: {impossible.Message}")
                .On(trace.Scenario.Topology);
        }

        return verdict with
        {
            Details = verdict.Details.Add($"the simulator kept to the trace's times, {delays.Conditions}"),
        };
    }

    public bool IsSent(NodeId node, int chance)
    {
        int withheld = taken == 0 ? trace.Scenario.WithheldAtStart[node] : trace.Events[taken - 1].Withheld;
        return ((withheld >> chance) & 1) == 0;
    }

    /// <summary>
    /// A send is told the most that it may take. A timer is due as near as it can be to its next firing in the trace,
    /// or as late as it can be.
    /// </summary>
    public long Jitter(NodeId node, TimerId? timer, Duration after, Duration most)
    {
        var fire = timer is { } set && most > Duration.Zero ? NetworkEvent.Fire(node, set) : null;
        var firing = fire is null
            ? null
            : trace.Events.Skip(taken).FirstOrDefault(later => later with { At = null, Withheld = 0 } == fire);
        var now = taken == 0 ? Duration.Zero : simulation.Now;
        return firing?.At is { } at
            ? Math.Clamp((at - now - after).Nanoseconds, 0, most.Nanoseconds)
            : most.Nanoseconds;
    }

    private static void Require(bool condition, string otherwise)
    {
        if (!condition)
        {
            throw new ImpossibleEventException(otherwise);
        }
    }

    private void Take(ReplayedEvent step)
    {
        var happening = step.Event;
        var node = step.Event.Node;
        var peer = step.Event.Peer;
        taken++;
        Require(happening.At is not null, "it has no time");
        PassTimeUntil(happening.At!.Value);
        switch (happening.Kind)
        {
            case EventKind.Request:
                simulation.Handle(node, Input.Discover(peer));
                break;
            case EventKind.Receive:
                simulation.Receive(node, link.Take(happening));
                break;
            case EventKind.Lose:
                link.Take(happening);
                break;
            case EventKind.LinkUp or EventKind.LinkDown:
                ((FixedLinks)link.Reach).Apply(
                    new LinkChange(simulation.Now, node, peer, happening.Kind == EventKind.LinkUp)
                );
                break;
            case EventKind.Timer:
                Fire(happening);
                break;
            case EventKind.Packet:
                simulation.Handle(
                    node,
                    Input.Originate(new DataPacket(node, peer, simulation.Ledger.Generated(0, simulation.Queue.Now)))
                );
                break;
            case EventKind.Reboot:
                simulation.Timers.CancelAll(node);
                simulation.Handle(node, Input.Restart);
                break;
            default:
                throw new ImpossibleEventException("under real timers only the protocol itself notices a lost link");
        }

        var protocol = simulation.Protocol;
        Require(
            protocol.RowsOf(simulation.StateOf(node), Names).SequenceEqual(protocol.RowsOf(step.After, Names)),
            $"the simulator gives {Names[node]} other tables"
        );
    }

    private void PassTimeUntil(Duration time)
    {
        Require(time >= simulation.Now, $"the time is already {simulation.Now}");
        foreach (var node in Names.Ids)
        {
            var timers = simulation.Timers;
            foreach (var timer in timers.Running(node).Order(Comparer<TimerId>.Create(TimerId.Compare)))
            {
                var due = simulation.Now + timers.Remaining(node, timer)!.Value;
                Require(due >= time, $"{Describe(node, timer)} must fire first, by {due}");
            }
        }

        link.RequireNothingDueBefore(time);
        while (simulation.Queue.FireNext(time.Nanoseconds))
        {
            // No timer is due, so this was the event of one whose deadline has been put off.
        }
    }

    private void Fire(NetworkEvent happening)
    {
        var timers = simulation.Timers;
        var timer = timers
            .Running(happening.Node)
            .FirstOrDefault(id =>
                id.Kind.Name == happening.TimerName && id.Subject == happening.Peer && id.Tag == happening.TimerTag
            );
        Require(timer.Kind is not null, $"{Names[happening.Node]} has no '{happening.TimerName}' timer running");
        var left = timers.Remaining(happening.Node, timer)!.Value;
        Require(left == Duration.Zero, $"{Describe(happening.Node, timer)} is not due until {simulation.Now + left}");
        timers.Cancel(happening.Node, timer);
        simulation.Handle(happening.Node, Input.Fire(timer));
    }

    private string Describe(NodeId node, TimerId timer) =>
        $"{Names[node]}'s '{timer.Kind.Name}' timer{(timer.Subject.IsNone ? "" : " for " + Names[timer.Subject])}";
}
