namespace Manet.Model;

// What "after convergence" means to an untimed search.
internal sealed partial class Network
{
    private const int MostStepsAtOneInstant = 1_000_000;
    private const int StepsBetweenLooks = 256;

    // Only under a property of this kind does a network keep every timer, with its length.
    private static readonly Property WarmUp = new("warm-up", "", Moment.Converged, Reads.None, _ => null);

    /// <summary>
    /// A copy of the network after <see cref="Protocol.ConvergenceTime"/> with no disturbance: every running timer starts
    /// afresh and keeps its length, and messages take no time.
    /// </summary>
    public Network Converge()
    {
        var network = Clone();
        if (Scenario.Start == StartState.Converged && Property.Reads.HasFlag(Reads.Requests) && !WasDisturbed)
        {
            // It has converged already. More time would only let a retry hide a starved request.
            return network;
        }

        var deadlines = new Dictionary<(NodeId Node, TimerId Timer), (Duration At, int Order)>();
        var due = new PriorityQueue<(NodeId Node, TimerId Timer), (Duration At, int Order)>();
        var (now, end) = (Duration.Zero, Protocol.ConvergenceTime(nodes.Length));
        int order = 0, steps = 0, stepsInAll = 0;
        foreach (var node in Nodes)
        {
            foreach (var timer in Node(node).Timers)
            {
                Schedule(node, timer.Id, timer.Length);
            }
        }

        while (due.TryDequeue(out var key, out var deadline) && deadline.At <= end)
        {
            if (deadlines.GetValueOrDefault(key) == deadline)
            {
                (steps, now) = (deadline.At == now ? steps : 0, deadline.At);
                deadlines.Remove(key);
                Step(key.Node, Input.Fire(key.Timer));
                Drain();
            }
        }

        return network;

        void Schedule(NodeId node, TimerId timer, Duration after) => due.Enqueue((node, timer), deadlines[(node, timer)] = (now + after, ++order));

        void Drain()
        {
            while (Array.FindIndex(network.inboxes, inbox => !inbox.IsEmpty) is var index and >= 0)
            {
                var head = network.inboxes[index][0];
                network.inboxes[index] = network.inboxes[index].RemoveAt(0);
                Step(new NodeId(index), head.AsInput);
            }
        }

        void Step(NodeId node, Input input)
        {
            if (++steps > MostStepsAtOneInstant)
            {
                throw new InputException($"protocol '{Protocol.Name}' never comes to rest, so it cannot converge; check the property 'terminates'");
            }

            if (++stepsInAll % StepsBetweenLooks == 0)
            {
                watchdog?.Invoke();
            }

            foreach (var effect in network.Run(node, input, withheld: 0).Effects)
            {
                if (effect.Kind == EffectKind.CancelTimer)
                {
                    deadlines.Remove((node, effect.Timer));
                }
                else if (effect.Kind is EffectKind.SetTimer or EffectKind.InheritTimer
                    || (effect.Kind == EffectKind.ExtendTimer && deadlines.GetValueOrDefault((node, effect.Timer)).At <= now + effect.After))
                {
                    Schedule(node, effect.Timer, effect.After + effect.Jitter);
                }
            }
        }
    }

    private void StartConverged()
    {
        var warm = new Network(Protocol, Scenario with { Start = StartState.Cold }, WarmUp, watchdog).Converge();
        (nodes, inboxes) = ([.. warm.nodes.Select(stepper.Adopt)], warm.inboxes);
    }
}
