using Manet.Protocols.SourceRouting;

namespace Manet.Protocols.Dsr;

/// <summary>What DSR promises besides what all source routing does.</summary>
internal static class DsrProperties
{
    /// <summary>RFC 4728, 3.4.3 and 8.1.5. A false offer is lost on its false link, so no state shows it.</summary>
    public static Property ShortCuts { get; } =
        Property.OfStep(
            "short-cuts",
            "a short cut is the overheard packet's route, less the nodes between its sender and the hearer",
            new(
                "short-cut-offered",
                "a node that overheard a packet offered a short cut; add --packets where a route can be shortened",
                step => Offers(step).Any()
            ),
            FindFalseOffer
        );

    // With aggregation, what is overheard may also answer a held request.
    private static IEnumerable<ValueList<NodeId>> Offers(StepView step) =>
        step is { Input: InputKind.Overhear, Message: DataPacket }
            ? step
                .Sent.Select(sent => sent.Message)
                .OfType<DsrReply>()
                .Where(reply => !step.Before<DsrState>()!.Held.Any(held => Answers(reply, held)))
                .Select(reply => reply.Found)
            : [];

    private static bool Answers(DsrReply reply, DsrRequest request) =>
        reply.Found[^1] == request.Target && reply.Found.AsSpan().StartsWith(request.Record.AsSpan());

    private static Violation? FindFalseOffer(StepView step)
    {
        var names = step.Names;
        var packet = (DataPacket)step.Message!;
        var path = ((SourceRoute)packet.Header!).Path;
        var travelled = path[..(path.IndexOf(step.Peer) + 1)];
        ValueList<NodeId> shortened = [.. travelled, .. path.SkipWhile(node => node != step.Node)];

        // The source of a salvaged packet is offered the way to the hearer that the hearer has cached.
        var cached = packet.Source == path[0] ? [] : step.Before<DsrState>()!.Cache.Find(packet.Source);
        ValueList<NodeId> fromSource = [.. cached.Reverse(), .. shortened.Skip(travelled.Count + 1)];
        return Offers(step)
            .Where(offer => offer != shortened && (cached.IsEmpty || offer != fromSource))
            .Select(offer => new Violation(
                $"{names[step.Node]} overhears {names[step.Peer]} on the route {names.Path(path)}, "
                    + $"and offers {names.Path(offer)} as its short cut",
                offer,
                path[^1]
            ))
            .FirstOrDefault();
    }
}
