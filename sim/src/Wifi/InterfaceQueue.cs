namespace Manet.Sim;

/// <summary>
/// One node's frames in the order of sending. The MAC works on the first, which stays here until it is done with.
/// </summary>
internal sealed class InterfaceQueue(WifiLink link)
{
    private readonly List<Frame> frames = [];
    private readonly WifiRadio radio = link.Radio;
    private readonly long timeout = link.Radio.QueueTimeout.Nanoseconds;

    public IReadOnlyList<Frame> Frames => frames;

    public bool IsEmpty => frames.Count == 0;

    public Frame First => frames[0];

    public void Add(Frame frame, long now, bool keepFirst)
    {
        Expire(now, keepFirst);
        frame.Expires = now + timeout;
        frames.Insert(radio.RoutingFirst && frame.Use == FrameUse.Routing && !IsEmpty ? 1 : frames.Count, frame);
        if (frames.Count > radio.QueueLength)
        {
            Drop(frames.Count - 1, Fate.QueueFull);
        }
    }

    public Frame TakeFirst()
    {
        var first = First;
        frames.RemoveAt(0);
        return first;
    }

    /// <summary>Drops the frames at the front that have waited too long.</summary>
    public void Expire(long now, bool keepFirst)
    {
        for (int index = keepFirst ? 1 : 0; timeout > 0 && index < frames.Count && frames[index].Expires < now; )
        {
            Drop(index, Fate.QueueTimeout);
        }
    }

    /// <summary>Fails the messages for a neighbour.</summary>
    public void Recall(NodeId neighbour, bool keepFirst)
    {
        for (int index = keepFirst ? 1 : 0; index < frames.Count; index++)
        {
            if (frames[index].To == neighbour.Index && frames[index].Use != FrameUse.Arp)
            {
                link.Fail(frames[index], Fate.LinkBroken);
                frames.RemoveAt(index--);
            }
        }
    }

    private void Drop(int index, Fate cause)
    {
        if (radio.QueueFeedback)
        {
            link.Fail(frames[index], cause);
        }
        else
        {
            link.Simulation.Ledger.Dropped(frames[index].Transmission.Message, cause);
        }

        frames.RemoveAt(index);
    }
}
