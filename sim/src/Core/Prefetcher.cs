namespace Manet.Sim;

/// <summary>
/// Reads what is about to be read: the timers of a step's effects, and for the hearers of a broadcast their state,
/// their route to its sender, and that route's timer. In a large network each such read misses the cache. In the steps
/// they wait one after another; in these short loops they overlap. No result changes.
/// </summary>
internal sealed class Prefetcher(object[] states, LoopDetector routes, Timers timers)
{
    /// <summary>A smaller network stays in the cache.</summary>
    public const int LeastNodes = 250;

    private const int LeastEffects = 4;

    private TimerKind? aboutSender;

    /// <summary>Kept only so that the reads are not optimised away.</summary>
    public long Sum { get; private set; }

    /// <summary>Learns which kind of timer the protocol extends for the node that it has just heard.</summary>
    public void Observe(NodeId sender, in Effect effect)
    {
        if (effect.Kind == EffectKind.ExtendTimer && effect.Timer.Subject == sender && effect.Timer.Kind != aboutSender)
        {
            aboutSender = effect.Timer.Kind;
        }
    }

    public void Keep(long read) => Sum = read;

    public void Prepare(NodeContext stepped)
    {
        if (stepped.Effects.Length >= LeastEffects)
        {
            Sum = timers.Touch(stepped.Id, stepped.Effects);
        }
    }

    public void Prepare(ReadOnlySpan<int> hearers, NodeId sender)
    {
        long sum = aboutSender is null ? 0 : timers.Touch(hearers, aboutSender.For(sender));
        foreach (int hearer in hearers)
        {
            // A state is opaque here: testing its type is the way to read it.
            sum += routes.Next(new NodeId(hearer), sender).Index + (states[hearer] is string ? 1 : 0);
        }

        Sum = sum;
    }
}
