namespace Manet.Smt;

/// <summary>
/// The network as the theorems see it, for one destination: an entry at each node, and the advertisements in flight.
/// </summary>
internal static class Vocabulary
{
    public const string Bool = "Bool";
    public const string Int = "Int";
    public const string Node = "Node";
    public const string Advert = "Advert";

    public static readonly Field Exists = new("stored", Bool, Node);
    public static readonly Field Valid = new("valid", Bool, Node);
    public static readonly Field Numbered = new("numbered", Bool, Node);
    public static readonly Field Confirmed = new("confirmed", Bool, Node);
    public static readonly Field Number = new("number", Int, Node);
    public static readonly Field Hops = new("hops", Int, Node);
    public static readonly Field Next = new("next", Node, Node);

    public static readonly Field InFlight = new("in-flight", Bool, Advert);
    public static readonly Field Sender = new("sender", Node, Advert);
    public static readonly Field StatedNumber = new("stated-number", Int, Advert);
    public static readonly Field StatedHops = new("stated-hops", Int, Advert);

    public static readonly Field[] Fields =
    [
        Exists,
        Valid,
        Numbered,
        Confirmed,
        Number,
        Hops,
        Next,
        InFlight,
        Sender,
        StatedNumber,
        StatedHops,
        new(Destination.Text, Node),
        new(Actor.Text, Node),
        new(Heard.Text, Advert),
        new(Sent.Text, Advert),
        new(AnyNumber.Text, Int),
        new(AnyHops.Text, Int),
        new(OwnNumber.Text, Int),
        new(WindowStart.Text, Int),
    ];

    public static Term Destination => new("destination");

    /// <summary>The node that takes the step.</summary>
    public static Term Actor => new("actor");

    /// <summary>
    /// The advertisement that the step takes. It stays in flight, so it may be taken again, by anyone.
    /// </summary>
    public static Term Heard => new("heard");

    /// <summary>The advertisement that the step sends.</summary>
    public static Term Sent => new("sent");

    /// <summary>A number that the step is free to choose, such as the one that a route error reports.</summary>
    public static Term AnyNumber => new("any-number");

    public static Term AnyHops => new("any-hops");

    /// <summary>The destination's own number.</summary>
    public static Term OwnNumber => new("own-number");

    public static Term WindowStart => new("window-start");

    public static Entry EntryOf(this State state, Term node) =>
        new(
            state[Exists, node],
            state[Valid, node],
            state[Numbered, node],
            state[Confirmed, node],
            state[Number, node],
            state[Hops, node],
            state[Next, node]
        );

    public static AdvertisedDistance DistanceOf(this State state, Term advert) =>
        new(state[StatedNumber, advert], state[StatedHops, advert]);

    public static Update[] Store(Term node, Entry entry) =>
        [
            Exists.Set(node, entry.Exists),
            Valid.Set(node, entry.Valid),
            Numbered.Set(node, entry.Numbered),
            Confirmed.Set(node, entry.Confirmed),
            Number.Set(node, entry.Number),
            Hops.Set(node, entry.Hops),
            Next.Set(node, entry.Next),
        ];

    public static Term Same(Entry one, Entry another) =>
        Term.All(Store(Actor, one).Zip(Store(Actor, another), (left, right) => left.Value.Is(right.Value)));

    /// <summary>True of every node but the destination, whose own entry is never followed.</summary>
    public static Term EveryRouter(Func<Term, Term> body, string variable = "n") =>
        Term.ForAll(variable, Node, node => node.IsNot(Destination).Implies(body(node)));

    public static Term EveryAdvert(this State state, Func<Term, Term> body) =>
        Term.ForAll("a", Advert, advert => state[InFlight, advert].Implies(body(advert)));

    /// <summary>True of every advertisement in flight, with its sender, unless that is the destination.</summary>
    public static Term EveryRoutersAdvert(this State state, Func<Term, Term, Term> body) =>
        state.EveryAdvert(advert =>
            state[Sender, advert].IsNot(Destination).Implies(body(advert, state[Sender, advert]))
        );

    /// <summary>True of every node with a valid route, and its next hop, unless that is the destination.</summary>
    public static Term EveryRelayedRoute(this State state, Func<Term, Term, Term> body) =>
        EveryRouter(node =>
            EveryRouter(next => (state[Valid, node] & state[Next, node].Is(next)).Implies(body(node, next)), "m")
        );
}
