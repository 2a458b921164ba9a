namespace Manet.Checker.Timed;

/// <summary>
/// Which instant of a zone belongs to each running timer and each queued copy, while an event's effects change them.
/// </summary>
internal sealed class Clocks
{
    private readonly DelayRange delays;
    private readonly DeliveryOrder order;
    private readonly List<(NodeId Node, TimerId Id, int Instant)> timers = [];
    private readonly List<QueuedCopy> copies = [];
    private readonly List<NewInstant> added = [];
    private readonly int now = TimePlan.FirstDue;

    /// <summary>The clocks of a network in which no node has started.</summary>
    public Clocks(DelayRange delays, DeliveryOrder order)
    {
        this.delays = delays;
        this.order = order;
    }

    /// <summary>The clocks of a state: its timers by node, and then its copies.</summary>
    public Clocks(DelayRange delays, Network network, ValueList<bool> carries)
        : this(delays, network.Scenario.Order)
    {
        foreach (var node in network.Nodes)
        {
            foreach (var timer in network.Node(node).Timers)
            {
                timers.Add((node, timer.Id, now++));
            }
        }

        foreach (var node in network.Nodes)
        {
            foreach (var queued in Queue(network, node))
            {
                copies.Add(new(node, queued.From, now++, carries[copies.Count] ? now++ : TimePlan.None));
            }
        }
    }

    /// <summary>The instants that time cannot pass.</summary>
    public int[] Due => [.. timers.Select(timer => timer.Instant), .. copies.Select(copy => copy.Arrival)];

    /// <summary>A node's queued messages, in an order that two equal states share.</summary>
    public static IEnumerable<Envelope> Queue(Network network, NodeId node) =>
        network.Scenario.Order == DeliveryOrder.Inbox || network.Inbox(node).Count < 2
            ? network.Inbox(node)
            : network.Inbox(node).OrderBy(queued => queued.From.Index);

    /// <summary>The instant at which an event happens; none if it may happen at any time.</summary>
    public int InstantOf(NetworkEvent happening) =>
        happening.Kind switch
        {
            EventKind.Timer => timers[IndexOfTimer(happening)].Instant,
            EventKind.Receive or EventKind.Lose => copies[IndexOfCopy(happening)].Arrival,
            _ => TimePlan.None,
        };

    /// <summary>Takes an event, and the effects that it had on the way to a network.</summary>
    public void Apply(NetworkEvent happening, IEnumerable<Effect> effects, Network after)
    {
        int inherited = TimePlan.None;
        if (happening.Kind is EventKind.Receive or EventKind.Lose)
        {
            int taken = IndexOfCopy(happening);
            inherited = copies[taken].Deadline;
            copies.RemoveAt(taken);
        }
        else if (happening.Kind == EventKind.Timer)
        {
            timers.RemoveAt(IndexOfTimer(happening));
        }

        Apply(happening.Node, effects, after, inherited, isRestart: happening.Kind == EventKind.Reboot);
    }

    public void Apply(NodeId node, IEnumerable<Effect> effects, Network after, int inherited, bool isRestart)
    {
        timers.RemoveAll(timer => isRestart && timer.Node == node);
        var ofNode = new OfNode(this, node, inherited);
        foreach (var effect in effects)
        {
            if (effect.Kind == EffectKind.Send)
            {
                Send(node, effect, after);
            }

            TimerEffects.Apply(ref ofNode, effect);
        }
    }

    /// <summary>
    /// The plan that leads to a network's own clocks, and which of its copies carry a timer's remaining time.
    /// </summary>
    public (TimePlan Plan, ValueList<bool> Carries) Finish(Network after)
    {
        var queued = copies
            .OrderBy(copy => (copy.To.Index, order == DeliveryOrder.Inbox ? 0 : copy.From.Index))
            .ToList();
        int[] kept =
        [
            now,
            TimePlan.Start,
            .. after.Nodes.SelectMany(node => after.Node(node).Timers.Select(timer => Deadline(node, timer.Id))),
            .. queued.SelectMany(copy =>
                copy.Deadline == TimePlan.None ? [copy.Arrival] : new[] { copy.Arrival, copy.Deadline }
            ),
        ];
        return (new TimePlan([.. added], kept), [.. queued.Select(copy => copy.Deadline != TimePlan.None)]);
    }

    private void Send(NodeId from, Effect effect, Network network)
    {
        if (!effect.To.IsNone && !network.Links.Reaches(from, effect.To))
        {
            return;
        }

        int carried = effect.Timer.Kind is null ? TimePlan.None : Deadline(from, effect.Timer);
        foreach (
            var hearer in effect.To.IsNone || network.Protocol.Overhears ? network.Links.Neighbours(from) : [effect.To]
        )
        {
            int ahead =
                order == DeliveryOrder.Any
                    ? -1
                    : copies.FindLastIndex(copy =>
                        copy.To == hearer && (order == DeliveryOrder.Inbox || copy.From == from)
                    );
            int arrival = Add(
                new(
                    delays.Least.Nanoseconds,
                    (delays.Most + effect.Jitter).Nanoseconds,
                    ahead < 0 ? TimePlan.None : copies[ahead].Arrival
                )
            );
            copies.Add(
                new(
                    hearer,
                    from,
                    arrival,
                    carried == TimePlan.None ? TimePlan.None : Add(new(0, 0, CarriedTimer: carried))
                )
            );
        }
    }

    private int Add(NewInstant instant)
    {
        added.Add(instant);
        return now + added.Count;
    }

    private int Deadline(NodeId node, TimerId id) =>
        IndexOfTimer(node, id) is var at and >= 0 ? timers[at].Instant : TimePlan.None;

    private int IndexOfTimer(NodeId node, TimerId id)
    {
        int at = timers.Count - 1;
        while (at >= 0 && (timers[at].Node != node || timers[at].Id != id))
        {
            at--;
        }

        return at;
    }

    private int IndexOfTimer(NetworkEvent fired) =>
        timers.FindIndex(timer =>
            timer.Node == fired.Node
            && timer.Id.Subject == fired.Peer
            && timer.Id.Tag == fired.TimerTag
            && timer.Id.Kind.Name == fired.TimerName
        );

    private int IndexOfCopy(NetworkEvent taken) =>
        Enumerable
            .Range(0, copies.Count)
            .Where(at => copies[at].To == taken.Node && copies[at].From == taken.Peer)
            .ElementAt(taken.Position);

    private readonly struct OfNode(Clocks clocks, NodeId node, int inherited) : ITimers
    {
        public void Start(TimerId timer, Duration after, Duration jitter) =>
            Set(timer, clocks.Add(new(after.Nanoseconds, (after + jitter).Nanoseconds, TimePlan.None)));

        public void Extend(TimerId timer, Duration after) =>
            Set(timer, clocks.Add(new(after.Nanoseconds, after.Nanoseconds, clocks.Deadline(node, timer))));

        public bool TryInherit(TimerId timer)
        {
            if (inherited != TimePlan.None)
            {
                Set(timer, inherited);
            }

            return inherited != TimePlan.None;
        }

        public void Stop(TimerId timer)
        {
            if (clocks.IndexOfTimer(node, timer) is var at and >= 0)
            {
                clocks.timers.RemoveAt(at);
            }
        }

        private void Set(TimerId timer, int instant)
        {
            Stop(timer);
            clocks.timers.Add((node, timer, instant));
        }
    }

    /// <summary>
    /// <c>Deadline</c> is the instant that a timer gets if it inherits the time that the copy carries.
    /// </summary>
    private readonly record struct QueuedCopy(NodeId To, NodeId From, int Arrival, int Deadline);
}
