namespace Manet.Model;

/// <summary>
/// What a trace of real daemons holds besides its events. Those are only its disturbances, each with a time: the
/// daemons make the rest of the run again.
/// </summary>
/// <param name="Daemons">The name of each node's daemon.</param>
/// <param name="Seed">For the daemons' random numbers, and the radio's.</param>
/// <param name="Duration">How long the run lasts.</param>
internal sealed record DaemonSetting(ValueList<string> Daemons, int Seed, Duration Duration)
{
    /// <summary>For <c>recovery</c>: how long after the last disturbance routes are owed.</summary>
    public Duration? Within { get; init; }

    /// <summary>What each daemon said its version was.</summary>
    public ValueList<string> Versions { get; init; }

    /// <summary>Stands for every frame and route change of the run, with its time. Empty if it is not known.</summary>
    public string Digest { get; init; } = "";
}

/// <summary>
/// Makes an event of a trace of daemons last a while. The node of a reboot is down for that time. For a loss, and for a
/// reception, it concerns each frame that the peer sends the node in that time.
/// </summary>
internal sealed record Disruption(Duration Lasts)
{
    /// <summary>For a reboot: whether the daemon is asked to stop, and not killed.</summary>
    public bool IsClean { get; init; }

    /// <summary>For a loss: how many frames in a hundred are lost.</summary>
    public int Percent { get; init; } = 100;

    /// <summary>For a reception: how late the frames are.</summary>
    public Duration Delay { get; init; }
}
