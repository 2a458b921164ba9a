using System.Runtime.CompilerServices;

namespace Manet.Sim;

/// <summary>
/// The protocol timers of all nodes. Putting a deadline off, or cancelling it, only writes that down: a reminder finds
/// it later. Reminders wait in a wheel of coarse ticks, and only those of the present tick become events. A
/// deadline after the run's end needs none.
/// </summary>
internal sealed class Timers : ScheduledEvent
{
    private const int TickBits = 24;
    private const int TagBits = 32;
    private const int SubjectBits = 20;
    private readonly Simulation simulation;
    private readonly EventQueue queue;
    private readonly long end;
    private readonly TimerTable[] tables;
    private readonly TimerWheel wheel = new();
    private readonly Stack<DueReminder> spareEvents = new();

    // By the low bits of a kind's hash, where it was last found among the kinds.
    private readonly int[] placesOfKinds = new int[64];
    private TimerKind[] kinds = [];
    private long waiting;

    // The wheel holds the reminders from this tick on.
    private long nextTick;

    public Timers(Simulation simulation)
    {
        this.simulation = simulation;
        queue = simulation.Queue;
        end = simulation.Scenario.Duration.Nanoseconds;
        tables = new TimerTable[simulation.Scenario.Names.Count];
        for (int node = 0; node < tables.Length; node++)
        {
            tables[node] = new TimerTable();
        }
    }

    public IEnumerable<TimerId> Running(NodeId node) =>
        tables[node.Index].Slots.Where(IsRunning).Select(slot => IdOf(slot.Key));

    public Duration? Remaining(NodeId node, in TimerId id) =>
        tables[node.Index].Find(KeyOf(id)) is var slot && IsRunning(slot)
            ? new Duration(slot.Deadline - queue.Now)
            : null;

    public void Set(NodeId node, in TimerId id, long after, bool onlyLater = false)
    {
        long key = KeyOf(id);
        long deadline = queue.Now + Math.Max(after, 0);
        ref var slot = ref tables[node.Index].Find(key);
        if (slot.Key == 0)
        {
            slot = ref tables[node.Index].Add(key);
        }

        slot.Deadline = onlyLater ? Math.Max(slot.Deadline, deadline) : deadline;
        if (slot.Deadline < slot.Reminder)
        {
            Remind(node.Index, ref slot);
        }
    }

    public void Cancel(NodeId node, in TimerId id) => tables[node.Index].Find(KeyOf(id)).Deadline = TimerSlot.Never;

    /// <summary>Brings a timer of some nodes into the cache. The result means nothing.</summary>
    public long Touch(ReadOnlySpan<int> nodes, in TimerId id)
    {
        long key = KeyOf(id);
        long sum = 0;
        foreach (int node in nodes)
        {
            sum += tables[node].Touch(key);
        }

        return sum;
    }

    /// <summary>Brings the timers that a step's effects are about into the cache. The result means nothing.</summary>
    public long Touch(NodeId node, ReadOnlySpan<Effect> effects)
    {
        long sum = 0;
        foreach (ref readonly var effect in effects)
        {
            sum += effect.Timer.Kind is null ? 0 : tables[node.Index].Touch(KeyOf(effect.Timer));
        }

        return sum;
    }

    public void CancelAll(NodeId node) => tables[node.Index] = new TimerTable();

    /// <summary>A tick begins.</summary>
    public override void Fire()
    {
        var reminders = wheel.Take(nextTick++);
        simulation.Prefetcher?.Keep(Touch(reminders));
        foreach (ref readonly var reminder in reminders)
        {
            if (reminder.At >> TickBits >= nextTick || !IsSettled(reminder))
            {
                Keep(reminder);
            }
        }

        waiting -= reminders.Length;
        if (waiting > 0)
        {
            queue.SetFirst(this, nextTick << TickBits);
        }
    }

    private static bool IsRunning(TimerSlot slot) => slot.Key != 0 && slot.Deadline != TimerSlot.Never;

    private long Touch(ReadOnlySpan<Reminder> reminders)
    {
        long sum = 0;
        foreach (var reminder in reminders)
        {
            sum += tables[reminder.Node].Touch(reminder.Key);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long KeyOf(in TimerId id)
    {
        ref int kind = ref placesOfKinds[id.Kind.Hash & (placesOfKinds.Length - 1)];
        if (kind >= kinds.Length || kinds[kind] != id.Kind)
        {
            kind = PlaceOf(id.Kind);
        }

        return ((((kind + 1L) << SubjectBits) + id.Subject.Index + 1) << TagBits) | (uint)id.Tag;
    }

    private int PlaceOf(TimerKind kind)
    {
        int place = 0;
        while (place < kinds.Length && kinds[place] != kind)
        {
            place++;
        }

        if (place == kinds.Length)
        {
            kinds =
                place < 1 << (63 - TagBits - SubjectBits)
                    ? [.. kinds, kind]
                    : throw new InvalidOperationException("Keep each TimerKind in a static field.");
        }

        return place;
    }

    private TimerId IdOf(long key) =>
        new(
            kinds[(key >>> (TagBits + SubjectBits)) - 1],
            new NodeId((int)((key >> TagBits) & ((1 << SubjectBits) - 1)) - 1),
            (int)key
        );

    private void Remind(int node, ref TimerSlot slot)
    {
        slot.Reminder = slot.Deadline;
        if (slot.Deadline > end)
        {
            return;
        }

        if (waiting == 0)
        {
            nextTick = (queue.Now >> TickBits) + 1;
            queue.SetFirst(this, nextTick << TickBits);
        }

        Keep(new Reminder(slot.Deadline, slot.Key, node));
    }

    private void Keep(in Reminder reminder)
    {
        if (reminder.At >> TickBits >= nextTick)
        {
            wheel.Add(reminder.At >> TickBits, reminder);
            waiting++;
        }
        else
        {
            var scheduled = spareEvents.TryPop(out var spare) ? spare : new DueReminder(this);
            scheduled.Reminder = reminder;
            queue.Set(scheduled, reminder.At);
        }
    }

    /// <summary>
    /// Deals with a reminder of a timer that has been moved or cancelled. False if the timer is to fire at its time.
    /// </summary>
    private bool IsSettled(in Reminder reminder)
    {
        ref var slot = ref tables[reminder.Node].Find(reminder.Key);
        if (slot.Key == 0 || slot.Reminder != reminder.At)
        {
            return true;
        }

        if (slot.Deadline == reminder.At)
        {
            return false;
        }

        if (slot.Deadline == TimerSlot.Never)
        {
            tables[reminder.Node].Remove(reminder.Key);
        }
        else
        {
            Remind(reminder.Node, ref slot);
        }

        return true;
    }

    private bool EndsAStarvedWait(NodeId node, TimerId timer) =>
        timer.Kind.Role == TimerRole.Retry
        && !timer.Subject.IsNone
        && !simulation.Protocol.HasRouteIn(simulation.StateOf(node), timer.Subject)
        && simulation.Link.Reach.Connects(node, timer.Subject, simulation.Queue.Now);

    private void Fire(DueReminder scheduled)
    {
        var reminder = scheduled.Reminder;
        spareEvents.Push(scheduled);
        if (!IsSettled(reminder))
        {
            tables[reminder.Node].Remove(reminder.Key);
            var node = new NodeId(reminder.Node);
            var timer = IdOf(reminder.Key);
            simulation.Ledger.StarvedRequests += EndsAStarvedWait(node, timer) ? 1 : 0;
            simulation.Handle(node, Input.Fire(timer));
        }
    }

    private sealed class DueReminder(Timers timers) : ScheduledEvent
    {
        public Reminder Reminder { get; set; }

        public override void Fire() => timers.Fire(this);
    }
}
