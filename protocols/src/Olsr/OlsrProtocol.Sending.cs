namespace Manet.Protocols.Olsr;

// Section 3.5: jitter, and messages that share a packet.
internal partial class OlsrProtocol
{
    /// <summary>Jitter shortens each interval.</summary>
    private void Repeat(NodeContext node, TimerKind timer, Duration interval)
    {
        var jitter = Options.InStep ? Duration.Zero : Options.MaxJitter;
        node.SetTimer(timer.Only, interval - jitter, jitter);
    }

    /// <summary>Holds a TC until the jitter of the first in its packet is over.</summary>
    private OlsrState Queue(NodeContext node, OlsrState state, OlsrTc tc)
    {
        state = Append(node, state, tc);
        if (state.Outbox.Tcs.Count == 1)
        {
            node.SetTimer(ForwardTimer.Only, Duration.Zero, Options.MaxJitter);
        }

        return state;
    }

    private OlsrState Append(NodeContext node, OlsrState state, OlsrTc tc)
    {
        state = MakeRoom(node, state, tc.Bytes);
        return state with { Outbox = state.Outbox.Add(tc) };
    }

    /// <summary>Sends the waiting TCs now if another message would not fit in their packet.</summary>
    private OlsrState MakeRoom(NodeContext node, OlsrState state, int bytes) =>
        !state.Outbox.Tcs.IsEmpty && OlsrPacket.HeaderBytes + state.Outbox.Bytes + bytes > Options.PacketBytes
            ? Flush(node, state, hello: null)
            : state;

    /// <summary>Whatever waits to be forwarded rides on the next packet.</summary>
    private OlsrState Flush(NodeContext node, OlsrState state, OlsrHello? hello)
    {
        node.Broadcast(
            new OlsrPacket(hello, state.Outbox.Tcs),
            Options.InStep && hello is not null ? Options.MaxJitter : Duration.Zero
        );
        node.CancelTimer(ForwardTimer.Only);
        return state with { Outbox = default };
    }
}
