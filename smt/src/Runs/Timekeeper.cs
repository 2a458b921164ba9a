namespace Manet.Smt;

/// <summary>
/// A clock for a random run. Timers fire at their deadlines, but messages and periodic timers come at any moment: what a node
/// does with its timers must be right whatever the network does.
/// </summary>
internal sealed class Timekeeper : IClock
{
    private readonly OrderedDictionary<(NodeId Node, TimerId Timer), Duration> deadlines = [];
    private readonly Dictionary<Message, Duration> carried = new(ReferenceEqualityComparer.Instance);

    public Duration Now { get; private set; }

    /// <summary>The timer that must fire before anything else happens, if there is one.</summary>
    public NetworkEvent? Due => deadlines.Where(running => running.Value <= Now).Select(running => NetworkEvent.Fire(running.Key.Node, running.Key.Timer)).FirstOrDefault();

    public Duration? Deadline(NodeId node, TimerId timer) => deadlines.TryGetValue((node, timer), out var deadline) ? deadline : null;

    /// <summary>Lets time pass, but not beyond a deadline.</summary>
    public void Wait(Duration most) => Now = deadlines.Values.Aggregate(Now + most, Duration.Min);

    /// <summary>Follows an event that has just happened in a network.</summary>
    public void Follow(Network network, NetworkEvent happening, EventResult result, Random random)
    {
        var node = happening.Node;
        foreach (var effect in result.Effects)
        {
            var key = (node, effect.Timer);
            switch (effect.Kind)
            {
                case EffectKind.Send when effect.Timer.Kind is not null && deadlines.TryGetValue(key, out var deadline):
                    carried[effect.Message!] = deadline - Now;
                    break;
                case EffectKind.SetTimer when effect.Timer.Kind!.Role != TimerRole.Periodic:
                    deadlines[key] = Now + effect.After + (effect.Jitter * random.Next(2));
                    break;
                case EffectKind.ExtendTimer:
                    deadlines[key] = Duration.Max(deadlines.GetValueOrDefault(key), Now + effect.After);
                    break;
                case EffectKind.InheritTimer:
                    deadlines[key] = Now + (result.Taken is { } taken && carried.TryGetValue(taken.Message, out var left) ? left : effect.After);
                    break;
                case EffectKind.CancelTimer:
                    deadlines.Remove(key);
                    break;
            }
        }

        foreach (var stopped in deadlines.Keys.Where(key => key.Node == node && network.Node(node).Timers.All(running => running.Id != key.Timer)).ToList())
        {
            deadlines.Remove(stopped);
        }
    }
}
