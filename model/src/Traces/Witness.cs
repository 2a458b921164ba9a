namespace Manet.Model;

/// <summary>
/// The things that a good verdict shows to have happened: those named here, and each protocol's own notes.
/// </summary>
internal static class Witness
{
    public const string MessageSent = "message-sent";
    public const string RouteFound = "route-found";
    public const string RouteInvalidated = "route-invalidated";
    public const string PacketDelivered = "packet-delivered";

    /// <summary>The property was judged in some state. Like a doubt, it decides a verdict and is not listed.</summary>
    public const string Judged = Unlisted + "judged";

    /// <summary>The property has read a node's routes, so it says nothing if packets go another way.</summary>
    public const string RoutesRead = Unlisted + "routes-read";

    private const string Unlisted = "\0";
    private const string DoubtMark = Unlisted + "doubt ";

    /// <summary>Something seen in a run that rules out a good verdict, though it is no violation.</summary>
    public static string Doubt(string reason) => DoubtMark + reason;

    public static string? DoubtAmong(IEnumerable<string> seen) =>
        seen.FirstOrDefault(witness => witness.StartsWith(DoubtMark, StringComparison.Ordinal))?[DoubtMark.Length..];

    public static bool IsListed(string witness) => !witness.StartsWith(Unlisted, StringComparison.Ordinal);

    /// <summary>Adds what a network shows before any event.</summary>
    public static void CollectStart(Network start, ISet<string> seen)
    {
        foreach (var node in start.Nodes)
        {
            Collect(
                start.Protocol,
                before: null,
                start.StateOf(node),
                start.EffectsAtStart.ElementAtOrDefault(node.Index) ?? [],
                seen
            );
        }
    }

    /// <summary>Adds what one step shows. <paramref name="before"/> is null at a start.</summary>
    public static void Collect(
        Protocol protocol,
        object? before,
        object after,
        IEnumerable<Effect> effects,
        ISet<string> seen
    )
    {
        foreach (var effect in effects)
        {
            if (Of(effect) is { } witness)
            {
                seen.Add(witness);
            }
        }

        var routes = protocol.RoutesOf(after);
        if (!seen.Contains(RouteFound) && (routes.Hops.Any() || protocol.SourceRoutesOf(after).Any()))
        {
            seen.Add(RouteFound);
        }

        if (
            before is not null
            && !seen.Contains(RouteInvalidated)
            && Destinations(protocol, before).Any(destination => !protocol.HasRouteIn(after, destination))
        )
        {
            seen.Add(RouteInvalidated);
        }
    }

    /// <summary>Adds what the nodes' states show by themselves.</summary>
    public static void CollectRoutes(NetworkView network, ISet<string> seen)
    {
        foreach (var node in network.Nodes)
        {
            Collect(network.Protocol, before: null, network.StateOf(node), [], seen);
        }
    }

    private static string? Of(in Effect effect) =>
        effect.Kind switch
        {
            EffectKind.Send => MessageSent,
            EffectKind.Deliver => PacketDelivered,

            // A protocol's word is no evidence of what engines see for themselves.
            EffectKind.Note when effect.Note is MessageSent or RouteFound or RouteInvalidated or PacketDelivered =>
                null,
            _ => effect.Note,
        };

    private static IEnumerable<NodeId> Destinations(Protocol protocol, object state) =>
        protocol
            .RoutesOf(state)
            .Hops.Select(route => route.Key)
            .Concat(protocol.SourceRoutesOf(state).Select(path => path[^1]));
}
