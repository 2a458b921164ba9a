namespace Manet.Smt;

/// <summary>
/// The network as the theorem sees it, for one destination: a rank at each node, the routes that nodes keep, and the
/// advertisements in flight. Nothing is known of a rank but how it compares with others.
/// </summary>
internal static class Vocabulary
{
    public const string Bool = "Bool";
    public const string Int = "Int";
    public const string Node = "Node";
    public const string Advert = "Advert";
    public const string RouteSort = "Route";
    public const string RankSort = "Rank";

    public static readonly Field IsBetter = new("better", Bool, $"{RankSort} {RankSort}");
    public static readonly Field InWindow = new("in-window", Bool, RankSort);

    /// <summary>The rank of a node's summary.</summary>
    public static readonly Field Summary = new("summary", RankSort, Node);

    // A route is a neighbour's claim that a node keeps. A node may keep any number of them.
    public static readonly Field Kept = new("kept", Bool, RouteSort);
    public static readonly Field Holder = new("holder", Node, RouteSort);
    public static readonly Field Via = new("via", Node, RouteSort);
    public static readonly Field Claimed = new("claimed", RankSort, RouteSort);

    public static readonly Field InFlight = new("in-flight", Bool, Advert);
    public static readonly Field Sender = new("sender", Node, Advert);
    public static readonly Field Stated = new("stated", RankSort, Advert);

    public static readonly Field[] Fields =
    [
        IsBetter,
        InWindow,
        Summary,
        Kept,
        Holder,
        Via,
        Claimed,
        InFlight,
        Sender,
        Stated,
        new(Destination.Text, Node),
        new(Actor.Text, Node),
        new(TheRoute.Text, RouteSort),
        new(Heard.Text, Advert),
        new(Sent.Text, Advert),
        new(AnyRank.Text, RankSort),
    ];

    public static Term Destination => new("destination");

    /// <summary>The node that takes the step.</summary>
    public static Term Actor => new("actor");

    /// <summary>The route that the step changes or uses.</summary>
    public static Term TheRoute => new("route");

    /// <summary>
    /// The advertisement that the step takes. It stays in flight, so it may be taken again, by anyone.
    /// </summary>
    public static Term Heard => new("heard");

    /// <summary>The advertisement that the step sends.</summary>
    public static Term Sent => new("sent");

    /// <summary>The rank that the step stores or sends.</summary>
    public static Term AnyRank => new("any-rank");

    /// <summary>True of every node but the destination, whose own routes are never followed.</summary>
    public static Term EveryRouter(Func<Term, Term> body) =>
        Term.ForAll("n", Node, node => node.IsNot(Destination).Implies(body(node)));

    /// <summary>True of every advertisement in flight, with its sender, unless that is the destination.</summary>
    public static Term EveryRoutersAdvert(this State state, Func<Term, Term, Term> body) =>
        Term.ForAll("a", Advert, advert =>
            (state[InFlight, advert] & state[Sender, advert].IsNot(Destination)).Implies(
                body(advert, state[Sender, advert])
            )
        );

    /// <summary>True of every route that is kept, with its neighbour, unless that is the destination.</summary>
    public static Term EveryRelayedRoute(this State state, Func<Term, Term, Term> body) =>
        Term.ForAll("r", RouteSort, route =>
            (state[Kept, route] & state[Via, route].IsNot(Destination)).Implies(body(route, state[Via, route]))
        );
}
