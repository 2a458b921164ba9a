namespace Manet.Model;

/// <summary>What a table that the engine owns notes when it refuses a handler.</summary>
internal static class TableNotes
{
    public const string AdvertisementRefused = "advertisement-refused";
    public const string PacketRefused = "packet-refused";
    public const string CopyDiffers = "table-copy-differs";
}

/// <summary>Keeps packets to the next hops of a table that the engine owns.</summary>
internal static class PacketGuard
{
    /// <summary>
    /// Turns the sending of a packet into a drop, unless it goes to a next hop of the table before or after the step.
    /// </summary>
    public static void DropStrays(NodeContext node, Forwarding before, Forwarding after)
    {
        bool isRefused = false;
        foreach (ref var effect in node.EditableEffects)
        {
            if (
                effect is { Kind: EffectKind.Send, Message: { } message }
                && ForwardingAudit.PacketIn(message) is { } packet
                && !(Leads(after, packet, effect.To) || Leads(before, packet, effect.To))
            )
            {
                effect = new()
                {
                    Kind = EffectKind.Drop,
                    Message = packet,
                    Cause = DropCause.NoRoute,
                };
                isRefused = true;
            }
        }

        if (isRefused)
        {
            node.Note(TableNotes.PacketRefused);
        }
    }

    // A packet whose addresses were rewritten would follow another destination's routes.
    private static bool Leads(Forwarding table, DataPacket packet, NodeId next) =>
        !next.IsNone
        && packet.Seal == packet.RightSeal
        && (table.NextHop(packet.Destination) == next || table.Alternatives(packet.Destination).Contains(next));
}
