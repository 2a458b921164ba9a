namespace Manet.Model;

/// <summary>A clock beside one run of the untimed <see cref="Network"/>: when each running timer is due.</summary>
/// <param name="drawJitter">How much of a timer's greatest jitter it gets.</param>
internal sealed class Deadlines(Func<Duration, Duration> drawJitter)
{
    private readonly Dictionary<(NodeId Node, TimerId Timer), (Duration At, int Order)> running = [];
    private readonly PriorityQueue<(NodeId Node, TimerId Timer), (Duration At, int Order)> due = new();

    // A sender's timer may be set again before its message is taken, so the time that it had left is kept by message.
    private readonly Dictionary<Message, Duration> carried = new(ReferenceEqualityComparer.Instance);
    private int started;

    public Duration Now { get; set; }

    /// <summary>The timer that is due first. Of those due together, the one that was set first.</summary>
    public (NodeId Node, TimerId Timer, Duration At)? Next
    {
        get
        {
            while (due.TryPeek(out var key, out var deadline))
            {
                if (running.TryGetValue(key, out var current) && current == deadline)
                {
                    return (key.Node, key.Timer, deadline.At);
                }

                due.Dequeue();
            }

            return null;
        }
    }

    public Duration? Of(NodeId node, TimerId timer) =>
        running.TryGetValue((node, timer), out var deadline) ? deadline.At : null;

    public void Start(NodeId node, TimerId timer, Duration after)
    {
        var deadline = (Now + after, ++started);
        running[(node, timer)] = deadline;
        due.Enqueue((node, timer), deadline);
    }

    public void Stop(NodeId node, TimerId timer) => running.Remove((node, timer));

    /// <summary>Follows what a node has done with an input.</summary>
    public void Follow(NodeId node, in Input input, IEnumerable<Effect> effects)
    {
        if (input.Timer is { } fired)
        {
            Stop(node, fired);
        }

        if (input.Kind == InputKind.Restart)
        {
            StopAll(node);
        }

        Duration? inherited = input.Message is { } taken && carried.TryGetValue(taken, out var left) ? left : null;
        var timers = new OfNode(this, node, inherited);
        foreach (var effect in effects)
        {
            if (effect is { Kind: EffectKind.Send, Timer.Kind: not null } && Of(node, effect.Timer) is { } deadline)
            {
                carried[effect.Message!] = deadline - Now;
            }

            TimerEffects.Apply(ref timers, effect);
        }
    }

    private void StopAll(NodeId node)
    {
        foreach (var key in running.Keys.Where(key => key.Node == node).ToList())
        {
            running.Remove(key);
        }
    }

    private Duration Jitter(Duration most) => drawJitter(most);

    private readonly struct OfNode(Deadlines deadlines, NodeId node, Duration? carried) : ITimers
    {
        public void Start(TimerId timer, Duration after, Duration jitter) =>
            deadlines.Start(node, timer, after + deadlines.Jitter(jitter));

        public void Extend(TimerId timer, Duration after)
        {
            if (!(deadlines.Of(node, timer) > deadlines.Now + after))
            {
                deadlines.Start(node, timer, after);
            }
        }

        public bool TryInherit(TimerId timer)
        {
            if (carried is { } left)
            {
                deadlines.Start(node, timer, left);
            }

            return carried is not null;
        }

        public void Stop(TimerId timer) => deadlines.Stop(node, timer);
    }
}
