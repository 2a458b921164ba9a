using System.Runtime.CompilerServices;

namespace Manet.Model;

/// <summary>Checks that a step's effects are ones that every engine can carry out, and carries out alike.</summary>
internal static class EffectAudit
{
    private const string Forged =
        "made a DataPacket of its own; pass on the one that came, with 'packet with { Header = ... }'";

    /// <summary>What is wrong with the effects that are still in <paramref name="node"/>, or null.</summary>
    public static string? Fault(NodeContext node, TimerNames timers)
    {
        foreach (ref readonly var effect in node.Effects)
        {
            // Most effects set a timer that has been seen before, and this runs at every step of a simulation.
            if (effect.Kind != EffectKind.Send && IsFamiliar(effect.Timer, node, timers))
            {
                continue;
            }

            string? fault = effect.Kind switch
            {
                EffectKind.Send => OfSend(node, effect, timers),
                EffectKind.Deliver or EffectKind.Drop => OfPacket(node, effect),
                EffectKind.Note => effect.Note is null ? "made a note that is null" : null,
                _ => OfTimer(node, effect.Timer, timers),
            };
            if (fault is not null)
            {
                return fault;
            }
        }

        foreach (var (neighbour, _) in node.Recalls)
        {
            if (neighbour.Index >= node.Nodes)
            {
                return $"recalled from {Stranger(neighbour, node.Nodes)}";
            }
        }

        return null;
    }

    /// <summary>Names an address that no node has.</summary>
    public static string Stranger(NodeId address, int nodes) =>
        address == NodeId.None ? "NodeId.None" : $"NodeId({address.Index}), but the nodes are 0 to {nodes - 1}";

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsFamiliar(in TimerId timer, NodeContext node, TimerNames timers) =>
        timer.Kind is { } kind && timers.IsKnown(kind) && IsNodeOrNone(timer.Subject, node);

    private static bool IsNodeOrNone(NodeId subject, NodeContext node) => (uint)(subject.Index + 1) <= (uint)node.Nodes;

    private static string? OfSend(NodeContext node, in Effect send, TimerNames timers) =>
        send switch
        {
            { Message: null } => "sent a message that is null",
            { Message: DataPacket { Seal: 0 } } => Forged,
            { Chance: double.NaN } => "gave a broadcast a chance that is not a number",
            _ when send.To.Index >= node.Nodes => $"sent to {Stranger(send.To, node.Nodes)}",
            { Timer.Kind: not null } when !IsFamiliar(send.Timer, node, timers) => OfTimer(node, send.Timer, timers),
            _ => null,
        };

    private static string? OfPacket(NodeContext node, in Effect effect) =>
        effect switch
        {
            { Message: null } => "delivered or dropped a packet that is null",
            { Message: DataPacket { Seal: 0 } } => Forged,
            { Kind: EffectKind.Deliver, Message: DataPacket packet } when packet.Seal != packet.RightSeal =>
                "delivered a packet whose Source, Destination or Id had been changed",
            { Kind: EffectKind.Drop, Cause: < DropCause.NoRoute or > DropCause.HopLimit } =>
                "gave no DropCause's value",
            { Kind: EffectKind.Deliver, Message: DataPacket packet } when packet.Destination != node.Id =>
                "delivered a packet that is for another node; compare its Destination with node.Id",
            _ => null,
        };

    private static string? OfTimer(NodeContext node, in TimerId timer, TimerNames timers) =>
        timer switch
        {
            { Kind: null } => "used a timer that has no kind; take it from TimerKind.Only or TimerKind.For",
            _ when !IsNodeOrNone(timer.Subject, node) =>
                $"used the timer '{timer.Kind}' for {Stranger(timer.Subject, node.Nodes)}; put other numbers in "
                    + "its tag",
            _ when !timers.Admit(timer.Kind) => $"used a second kind of timer named '{timer.Kind}'. "
                + "Give each kind a name of its own, base classes included, and keep each TimerKind in a static field",
            _ => null,
        };
}
