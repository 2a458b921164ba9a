namespace Manet.Daemons;

/// <summary>The events of a trace of daemons.</summary>
internal static class Disturbance
{
    extension(NetworkEvent happening)
    {
        public Duration End => happening.At!.Value + (happening.Disruption?.Lasts ?? Duration.Zero);

        public string Describe(NodeNames names)
        {
            string node = names[happening.Node];
            string peer = names[happening.Peer];
            var how = happening.Disruption;
            return happening.Kind switch
            {
                EventKind.LinkUp => $"the link {node}-{peer} appears",
                EventKind.LinkDown => $"the link {node}-{peer} breaks",
                EventKind.Reboot => $"{node} {(how!.IsClean ? "is stopped with SIGTERM" : "crashes")}, "
                    + $"and starts again at {happening.End}",
                EventKind.Lose => $"{(how!.Percent == 100 ? "all" : $"{how.Percent}% of")} "
                    + $"frames from {peer} to {node} are lost, until {happening.End}",
                _ => $"frames from {peer} to {node} are {how!.Delay} late, until {happening.End}",
            };
        }
    }

    public static NetworkEvent Of(LinkChange change) =>
        new(change.Up ? EventKind.LinkUp : EventKind.LinkDown, change.One, change.Another) { At = change.At };

    public static NetworkEvent Reboot(Duration at, NodeId node, Duration lasts, bool isClean = false) =>
        new(EventKind.Reboot, node, NodeId.None)
        {
            At = at,
            Disruption = new(lasts) { IsClean = isClean },
        };

    public static NetworkEvent Loss(Duration at, NodeId from, NodeId to, Duration lasts, int percent = 100) =>
        new(EventKind.Lose, to, from)
        {
            At = at,
            Disruption = new(lasts) { Percent = percent },
        };

    public static NetworkEvent Delay(Duration at, NodeId from, NodeId to, Duration lasts, Duration delay) =>
        new(EventKind.Receive, to, from)
        {
            At = at,
            Disruption = new(lasts) { Delay = delay },
        };
}
