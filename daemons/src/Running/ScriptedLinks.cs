namespace Manet.Daemons;

/// <summary>
/// Loses and delays frames as a case's events say. Each directed link keeps its order and draws for itself, so leaving
/// one event out changes little else.
/// </summary>
internal sealed class ScriptedLinks(DaemonCase run, DaemonProtocol protocol)
{
    private readonly Dictionary<(NodeId From, NodeId To), Link> links = [];
    private Simulation? simulation;

    public IdealRadio Radio => new() { KeepsOrder = false, Script = FateOf };

    private (Duration Delay, bool IsLost) FateOf(Transmission transmission, NodeId hearer)
    {
        if (simulation != protocol.Simulation)
        {
            simulation = protocol.Simulation;
            links.Clear();
        }

        var sender = transmission.From;
        if (!links.TryGetValue((sender, hearer), out var link))
        {
            int number = (sender.Index * DaemonProtocol.MostNodes) + hearer.Index;
            links[(sender, hearer)] = link = new(new SplitMix64(run.Seed, Purpose.Radio, number));
        }

        var now = simulation!.Now;
        var arrival = now + Duration.Milliseconds(1);
        bool isLost = false;
        foreach (var happening in run.Events)
        {
            if (happening.Peer == sender && happening.Node == hearer && happening.At <= now && now < happening.End)
            {
                arrival += happening.Disruption!.Delay;
                isLost |= happening.Kind == EventKind.Lose && link.Random.Below(100) < happening.Disruption.Percent;
            }
        }

        link.LastArrival = Duration.Max(link.LastArrival, arrival);
        return (link.LastArrival - now, isLost);
    }

    private sealed class Link(SplitMix64 random)
    {
        public SplitMix64 Random => random;

        public Duration LastArrival { get; set; }
    }
}
