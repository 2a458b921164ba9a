namespace Manet.Protocols;

/// <summary>The packets that wait at a node for a route, oldest first. The default value is empty.</summary>
public readonly record struct SendBuffer
{
    private SendBuffer(ValueList<(DataPacket Packet, int Slot)> held) => Held = held;

    /// <summary>The timer that ends one packet's wait. Pass it to <see cref="Expire"/>.</summary>
    public static TimerKind Timer { get; } = new("buffered-packet", TimerRole.Timeout);

    /// <summary>The waiting packets.</summary>
    public IEnumerable<DataPacket> Packets => Held.Select(held => held.Packet);

    /// <summary>Whether no packet waits.</summary>
    public bool IsEmpty => Held.IsEmpty;

    // A slot names a packet's timer. The lowest free one is taken, so that states stay finite.
    private ValueList<(DataPacket Packet, int Slot)> Held { get; }

    /// <summary>Whether a packet waits for this destination.</summary>
    public bool Holds(NodeId destination)
    {
        foreach (var (packet, _) in Held)
        {
            if (packet.Destination == destination)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Adds a packet. A full buffer drops its oldest.</summary>
    public SendBuffer Add(NodeContext node, DataPacket packet, int capacity, Duration timeout)
    {
        var rest = Held.Count >= capacity ? DropAt(node, 0, DropCause.BufferFull) : this;
        Span<bool> taken = new bool[rest.Held.Count + 1];
        foreach (var (_, used) in rest.Held)
        {
            if (used < taken.Length)
            {
                taken[used] = true;
            }
        }

        int slot = taken.IndexOf(false);
        node.SetTimer(Timer.For(NodeId.None, slot), timeout);
        return new(rest.Held.Add((packet, slot)));
    }

    /// <summary>Takes out the packets for a destination, oldest first.</summary>
    public SendBuffer Take(NodeContext node, NodeId destination, out ValueList<DataPacket> packets)
    {
        packets = default;
        return Holds(destination) ? TakeHeld(node, destination, out packets) : this;
    }

    /// <summary>Forwards the packets for a destination to its next hop.</summary>
    public SendBuffer Forward(NodeContext node, NodeId destination, NodeId nextHop)
    {
        var rest = Take(node, destination, out var packets);
        foreach (var packet in packets)
        {
            node.Forward(nextHop, packet);
        }

        return rest;
    }

    /// <summary>Drops the packets for a destination that could not be found.</summary>
    public SendBuffer GiveUp(NodeContext node, NodeId destination)
    {
        var rest = Take(node, destination, out var packets);
        foreach (var packet in packets)
        {
            node.Drop(packet, DropCause.NoRoute);
        }

        return rest;
    }

    /// <summary>Drops the packet whose <see cref="Timer"/> has fired.</summary>
    public SendBuffer Expire(NodeContext node, TimerId timer) =>
        DropAt(node, Held.TakeWhile(held => held.Slot != timer.Tag).Count(), DropCause.BufferTimeout);

    /// <summary>One row for each destination.</summary>
    public IEnumerable<StateRow> Describe(NodeNames names) =>
        Packets
            .CountBy(packet => packet.Destination)
            .Select(waiting => new StateRow("buffered", names[waiting.Key], $"{waiting.Value}"));

    private SendBuffer TakeHeld(NodeContext node, NodeId destination, out ValueList<DataPacket> packets)
    {
        var taken = Held.RemoveAll(held => held.Packet.Destination != destination);
        foreach (var (_, slot) in taken)
        {
            node.CancelTimer(Timer.For(NodeId.None, slot));
        }

        packets = [.. taken.Select(held => held.Packet)];
        return new(Held.RemoveAll(held => held.Packet.Destination == destination));
    }

    private SendBuffer DropAt(NodeContext node, int index, DropCause cause)
    {
        node.CancelTimer(Timer.For(NodeId.None, Held[index].Slot));
        node.Drop(Held[index].Packet, cause);
        return new(Held.RemoveAt(index));
    }
}
