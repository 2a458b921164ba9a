namespace Manet.Model;

/// <summary>A running timer. Its length is kept only where a property needs it, so that it splits no states.</summary>
internal readonly record struct ArmedTimer(TimerId Id, Duration Length);

/// <summary>A node's timers as an untimed search keeps them: in order, with no deadlines.</summary>
/// <param name="running">Those that are running so far.</param>
/// <param name="bounds">
/// Timers that these never let fire are not kept. Null to keep every timer, with its length.
/// </param>
internal struct ArmedTimers(ValueList<ArmedTimer> running, Bounds? bounds) : ITimers
{
    public ValueList<ArmedTimer> Running { get; private set; } = running;

    public void Start(TimerId timer, Duration after, Duration jitter)
    {
        if (bounds is { } limits && Budgets.For(timer.Kind.Role) is { } budget && limits[budget] == 0)
        {
            return;
        }

        var armed = new ArmedTimer(timer, bounds is null ? after + jitter : default);
        int at = Find(timer);
        if (at < 0)
        {
            Running = Running.Insert(~at, armed);
        }
        else if (Running[at] != armed)
        {
            Running = Running.SetItem(at, armed);
        }
    }

    public void Extend(TimerId timer, Duration after)
    {
        if (Find(timer) is var at && (at < 0 || Running[at].Length < after))
        {
            Start(timer, after, Duration.Zero);
        }
    }

    /// <summary>With no clock, a message carries no time.</summary>
    public readonly bool TryInherit(TimerId timer) => false;

    public void Stop(TimerId timer)
    {
        if (Find(timer) is var at and >= 0)
        {
            Running = Running.RemoveAt(at);
        }
    }

    /// <summary>The timer's index, or the complement of where it belongs.</summary>
    private readonly int Find(TimerId timer)
    {
        int at = 0;
        while (at < Running.Count && TimerId.Compare(Running[at].Id, timer) < 0)
        {
            at++;
        }

        return at < Running.Count && Running[at].Id == timer ? at : ~at;
    }
}
