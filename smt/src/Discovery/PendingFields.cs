global using PendingFormulas = Manet.Model.PendingRules<
    Manet.Smt.Symbolic,
    Manet.Smt.Term,
    Manet.Smt.Term,
    Manet.Smt.Term,
    Manet.Smt.Term
>;

namespace Manet.Smt.Discovery;

/// <summary>The network as the theorem of discovery sees it, for one destination.</summary>
internal static class PendingFields
{
    public const string Bool = Vocabulary.Bool;
    public const string Int = Vocabulary.Int;
    public const string Node = Vocabulary.Node;

    private const string Pair = "Node Node";
    private const string Triple = "Node Node Node";

    public static readonly Field Destination = new("destination", Node);
    public static readonly Field Link = new("link", Bool, Pair);

    // Of a node. The destination counts as having a route.
    public static readonly Field Routed = new("routed", Bool, Node);
    public static readonly Field NextHop = new("next-hop", Node, Node);

    // Of a node and an origin: the node's tuple for it.
    public static readonly Field Has = new("has-tuple", Bool, Pair);
    public static readonly Field Id = new("id", Int, Pair);
    public static readonly Field Precursor = new("precursor", Node, Pair);
    public static readonly Field Wants = new("wants", Bool, Pair);
    public static readonly Field Wanted = new("wanted", Int, Pair);
    public static readonly Field Held = new("held", Bool, Pair);
    public static readonly Field Answered = new("answered", Bool, Pair);
    public static readonly Field Joined = new("joined", Bool, Pair);

    /// <summary>Of a node, an origin and a follower of that tuple.</summary>
    public static readonly Field Follower = new("follower", Bool, Triple);

    /// <summary>How far a tuple's request has come. Only the proof keeps it.</summary>
    public static readonly Field Depth = new("depth", Int, Pair);

    // Of a sender, a receiver and an origin: whether any such message is in flight, and the highest id among them.
    public static readonly Field Asking = new("request", Bool, Triple);
    public static readonly Field HighestId = new("highest-id", Int, Triple);
    public static readonly Field Join = new("join", Bool, Triple);

    // Of a sender and a receiver: whether a reply is in flight that designates the receiver, or one that does not.
    public static readonly Field Designation = new("designating-reply", Bool, Pair);
    public static readonly Field Overheard = new("other-reply", Bool, Pair);

    /// <summary>Whether a request or a join has asked for a sequence number.</summary>
    public static readonly Field NumberAsked = new("number-asked", Bool);

    // What a step is free to choose, within its guard. First the node, and its route once it has heard the message.
    public static readonly Field Actor = new("actor", Node);
    public static readonly Field Routes = new("actor-routes", Bool);
    public static readonly Field Via = new("actor-next-hop", Node);
    public static readonly Field RouteNumber = new("actor-number", Int);

    // The message that it takes.
    public static readonly Field Sender = new("sender", Node);
    public static readonly Field Origin = new("origin", Node);
    public static readonly Field HeardId = new("heard-id", Int);
    public static readonly Field HeardWants = new("heard-wants", Bool);
    public static readonly Field HeardWanted = new("heard-wanted", Int);
    public static readonly Field IsUrgent = new("is-urgent", Bool);
    public static readonly Field IsDesignated = new("is-designated", Bool);

    /// <summary>Whether another message like the one taken is still in flight.</summary>
    public static readonly Field Stays = new("another-stays", Bool);

    // Whether it holds a request back, and behind whose.
    public static readonly Field Holds = new("holds", Bool);
    public static readonly Field Leader = new("leader", Node);

    /// <summary>What a step may change of a node and of what it sends, and where each field has a meaning.</summary>
    public static readonly (Field Field, Field? OnlyIf)[] OfActor =
    [
        (Routed, null),
        (NextHop, Routed),
        (Has, null),
        (Id, Has),
        (Precursor, Has),
        (Held, Has),
        (Answered, Has),
        (Joined, null),
        (Wants, null),
        (Wanted, Wants),
        (Follower, null),
        (Asking, null),
        (HighestId, Asking),
        (Join, null),
        (Designation, null),
        (Overheard, null),
        (NumberAsked, null),
    ];

    public static readonly Field[] OfNetwork = [Destination, Link, Depth, .. OfActor.Select(part => part.Field)];

    public static readonly Field[] OfStep =
    [
        Actor,
        Routes,
        Via,
        RouteNumber,
        Sender,
        Origin,
        HeardId,
        HeardWants,
        HeardWanted,
        IsUrgent,
        IsDesignated,
        Stays,
        Holds,
        Leader,
    ];

    public static int Arity(this Field field) => field.Of?.Split(' ').Length ?? 0;

    public static Term Is(this Field constant, Term value) => ((Term)constant).Is(value);

    public static Term Every(Func<Term, Term> body) => Bind("forall", "n", nodes => body(nodes[0]));

    public static Term Every(Func<Term, Term, Term> body) => Bind("forall", "no", nodes => body(nodes[0], nodes[1]));

    public static Term Every(Func<Term, Term, Term, Term> body) =>
        Bind("forall", "nmo", nodes => body(nodes[0], nodes[1], nodes[2]));

    public static Term Some(Func<Term, Term> body, char variable = 'w') =>
        Bind("exists", $"{variable}", nodes => body(nodes[0]));

    private static Term Bind(string quantifier, string variables, Func<Term[], Term> body)
    {
        Term[] nodes = [.. variables.Select(variable => new Term($"{variable}"))];
        return new($"({quantifier} ({string.Join(' ', nodes.Select(node => $"({node} {Node})"))}) {body(nodes)})");
    }
}
