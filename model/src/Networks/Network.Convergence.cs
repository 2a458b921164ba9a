namespace Manet.Model;

// What "after convergence" means to an untimed search.
internal sealed partial class Network
{
    private const int MostStepsAtOneInstant = 1_000_000;
    private const int StepsBetweenLooks = 256;

    // Only under a property of this kind does a network keep every timer, with its length.
    private static readonly Property WarmUp = new("warm-up", "", Moment.Converged, Reads.None, _ => null);

    /// <summary>
    /// A copy of the network after <see cref="Protocol.ConvergenceTime"/> with no disturbance: every running timer
    /// starts afresh and keeps its length, and messages take no time. What a cold start has queued is taken when the
    /// first timer has fired.
    /// </summary>
    public Network Converge()
    {
        var network = Clone();
        if (Scenario.Start == StartState.Converged && Property.Reads.HasFlag(Reads.Requests) && !WasDisturbed)
        {
            // It has converged already. More time would only let a retry hide a starved request.
            return network;
        }

        var deadlines = new Deadlines(drawJitter: most => most);
        var end = Protocol.ConvergenceTime(nodes.Length);
        int steps = 0;
        int stepsInAll = 0;
        foreach (var node in Nodes)
        {
            foreach (var timer in Node(node).Timers)
            {
                deadlines.Start(node, timer.Id, timer.Length);
            }
        }

        while (deadlines.Next is var (node, timer, at) && at <= end)
        {
            steps = at == deadlines.Now ? steps : 0;
            deadlines.Now = at;
            Step(node, Input.Fire(timer));
            Drain();
        }

        return network;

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
                throw new InputException(
                    $"protocol '{Protocol.Name}' never comes to rest, so it cannot converge; check the property "
                        + "'terminates'"
                );
            }

            if (++stepsInAll % StepsBetweenLooks == 0)
            {
                watchdog?.Invoke();
            }

            deadlines.Follow(node, input, network.Run(node, input, withheld: 0).Effects);
        }
    }

    private void StartConverged()
    {
        var warm = new Network(Protocol, Scenario with { Start = StartState.Cold }, WarmUp, watchdog).Converge();
        nodes = [.. warm.nodes.Select(stepper.Adopt)];
        inboxes = warm.inboxes;
    }
}
