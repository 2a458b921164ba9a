namespace Manet.Model;

/// <summary>The two properties that say that a request gets its route.</summary>
internal static class Starvation
{
    private const string RequestOwed = "request-owed-a-route";

    /// <summary>
    /// Discovery for a protocol that converges and then works on demand. From a converged start the first try must be
    /// answered; from a cold one the source may retry while the network converges. The answer counts even if the unused
    /// route has expired by then.
    /// </summary>
    public static Property DiscoveryOnceConverged { get; } =
        new(
            "discovery",
            "in a connected, lossless, static network every requester gets a route: at the first try from a "
                + "converged start, else by retrying",
            Moment.Converged,
            Reads.Links | Reads.Requests | Reads.Answers,
            network => Find(network, network.History.IsUnanswered, countsMisled: true)
        )
        {
            Premise = OwedWhileUndisturbed,
        };

    /// <summary>
    /// No disturbance yet, and a request whose source is connected to its destination and has stopped widening its
    /// search.
    /// </summary>
    public static Premise<NetworkView> OwedWhileUndisturbed =>
        new(
            RequestOwed,
            "an undisturbed network came to rest with a request that was owed a route; add a request for a node "
                + "within reach, or raise --retries for a search that widens",
            network => !network.WasDisturbed && Owed(network, network.History.WasAsked).Any()
        );

    public static bool IsAboutRequests(Property property) => property.Premise?.Witness == RequestOwed;

    public static Property Discovery(Moment when) =>
        new(
            "discovery",
            "in a connected, lossless, static network every requester ends with a route",
            when,
            Reads.Links | Reads.Requests,
            network => Find(network, network.History.WasAsked, countsMisled: true)
        )
        {
            Premise = OwedWhileUndisturbed,
        };

    // An answer counts even if it is withdrawn later: a neighbour may answer from a route whose break it has yet to
    // hear of.
    public static Property Recovery(Moment when) =>
        new(
            "recovery",
            "a request made after the last disturbance gets a route, if one exists",
            when,
            Reads.Links | Reads.Answers,
            network => Find(network, network.History.IsUnanswered, countsMisled: !network.WasDisturbed)
        )
        {
            Premise = new(
                RequestOwed,
                "the network came to rest with a request that was owed a route; add a request for a node within "
                    + "reach, or raise --retries for a search that widens",
                network => Owed(network, network.History.IsRecent).Any()
            ),
        };

    /// <summary>Whether a node has yet to send the widest of its requests for a destination.</summary>
    public static bool IsWidening(NetworkView network, Request request) =>
        network.Protocol.IsWideningIn(network.StateOf(request.Source), request.Destination);

    private static IEnumerable<Request> Owed(NetworkView network, Func<int, bool> counts) =>
        network.Scenario.Requests.Where(
            (request, index) =>
                counts(index)
                && !IsWidening(network, request)
                && network.Links.Distances(request.Source).Contains(request.Destination)
        );

    /// <summary>
    /// A request that is waiting, or, if that counts, any whose route uses a link that cannot carry the packet.
    /// </summary>
    private static Violation? Find(NetworkView network, Func<int, bool> isWaiting, bool countsMisled) =>
        Owed(network, isWaiting)
            .Select(request => Unrouted(network, request) ?? Misled(network, request))
            .Concat(
                countsMisled ? Owed(network, network.History.WasAsked).Select(request => Misled(network, request)) : []
            )
            .FirstOrDefault(found => found is not null);

    private static Violation? Unrouted(NetworkView network, Request request)
    {
        var (source, destination) = request;
        if (network.HasRoute(source, destination))
        {
            return null;
        }

        int hops = network.Links.Distances(source)[destination];
        string distance = hops == 1 ? "1 hop" : $"{hops} hops";
        return new(
            $"starved request: the network is at rest and {network.Names[source]} has no route to "
                + $"{network.Names[destination]}, which is {distance} away",
            [source],
            destination
        );
    }

    private static Violation? Misled(NetworkView network, Request request)
    {
        var (source, destination) = request;
        var gaps = ForwardingPaths
            .Known(network, request)
            .Select(path => ForwardingPaths.FirstMissingLink(network.Links, path))
            .ToList();
        if (gaps.Count == 0 || gaps.Contains(null))
        {
            return null;
        }

        var (from, to) = gaps[0]!.Value;
        var names = network.Names;
        string description =
            $"starved request: the network is at rest and {names[source]}'s route to {names[destination]} "
            + $"uses the link from {names[from]} to {names[to]}, which carries nothing that way";
        return new(description, [source], destination);
    }
}
