namespace Manet.Daemons;

/// <summary>
/// Turns a model's counterexample into runs of daemons. A daemon sends what it likes when it likes, so only the
/// disturbances carry over, in their order: links that change, reboots, lost messages, and messages that the trace
/// leaves on their way. The runs differ in their seeds and times.
/// </summary>
internal static class Imitation
{
    private static readonly double[] Gaps = [0.1, 1, 4];
    private static readonly double[] Holds = [2, 8];
    private static readonly Duration Downtime = Duration.Milliseconds(100);

    public static DaemonCase Of(Trace trace, IReadOnlyList<Daemon> daemons, Duration tail, int attempt)
    {
        var topology = trace.Scenario.Topology;
        var hold = Duration.Seconds(Holds[attempt % Holds.Length]);
        var gap = Duration.Seconds(Gaps[attempt / Holds.Length % Gaps.Length]);
        var now = DaemonCase.WarmUp;
        var links = topology;
        List<NetworkEvent> script = [];
        foreach (var (index, happening) in trace.Events.Index())
        {
            var node = happening.Node;
            switch (happening.Kind)
            {
                case EventKind.LinkUp or EventKind.LinkDown:
                    now += gap;
                    links = links.Toggle(node, happening.Peer);
                    script.Add(new(happening.Kind, node, happening.Peer) { At = now });
                    break;
                case EventKind.Reboot:
                    script.Add(Disturbance.Reboot(now + gap, node, Downtime));
                    now += gap + Downtime;
                    script.AddRange(
                        from hearer in links.Neighbours(node)
                        where !trace.Events.Skip(index).Any(later => IsTaken(later, node, hearer))
                        select Disturbance.Delay(now, node, hearer, hold, hold)
                    );
                    break;
                case EventKind.Lose:
                    script.Add(Disturbance.Loss(now, happening.Peer, node, hold));
                    break;
            }
        }

        return new(topology, DaemonCase.Assign(daemons, topology.Count), attempt + 1, [.. script.Distinct()])
        {
            Tail = tail,
        };
    }

    private static bool IsTaken(NetworkEvent happening, NodeId sender, NodeId hearer) =>
        happening.Kind is EventKind.Receive or EventKind.Lose && happening.Node == hearer && happening.Peer == sender;
}
