using static Manet.Smt.Discovery.PendingFields;

namespace Manet.Smt.Discovery;

/// <summary>What is true of the pending tables and the messages in flight after every step.</summary>
/// <param name="state">The state that the clauses speak of.</param>
/// <param name="isGoal">
/// Whether they are to be proved. They then speak of <see cref="AnyNodes"/> in place of all nodes, which says the same
/// and leaves a solver far fewer nodes to try.
/// </param>
internal sealed class DiscoveryInvariant(PendingState state, bool isGoal = false)
{
    /// <summary>Nodes of which nothing is assumed.</summary>
    public static readonly Field[] AnyNodes = [new("any-node", Node), new("any-other", Node), new("any-origin", Node)];

    public IReadOnlyList<Clause> Clauses =>
        [
            new("routes-linked", "the destination needs no route, and a next hop is a neighbour", RoutesLinked),
            new("nothing-wanted", "no message or tuple asks for a sequence number", NothingWanted),
            new("well-formed", "a tuple's flags agree, and only a node with a route has answered", WellFormed),
            new("request-backed", "a request in flight was sent on by a neighbour that has its tuple", RequestBacked),
            new("path-back", "a tuple's precursor did not hold the request, and is nearer to its origin", PathBack),
            new("flooded", "a request that was sent on has reached each neighbour, or is on its way", Flooded),
            new("answer-returns", "an answered tuple's precursor has the answer, or it is on its way", AnswerReturns),
            new("held-joined", "a node that holds a request back has joined another", HeldJoined),
            new(
                "join-backed",
                "a join in flight goes to a node that sent the request, or comes from its origin",
                JoinBacked
            ),
            new(
                "join-returns",
                "a joined tuple's precursor is joined, or a join or a reply is on its way",
                JoinReturns
            ),
            new("origin-tells", "a joined origin has somebody to designate, or has told its neighbours", OriginTells),
        ];

    private Term RoutesLinked =>
        state[Routed, Destination]
        & Every(node =>
            (state[Routed, node] & node.IsNot(Destination)).Implies(state[Link, node, state[NextHop, node]])
        );

    private Term NothingWanted => !state[NumberAsked] & Every((node, origin) => !state[Wants, node, origin]);

    private Term WellFormed =>
        Every(
            (node, origin) =>
            {
                var row = state.Row(node, origin);
                var stored = Term.All(
                    state[Has, origin, origin],
                    row.Id.Within(0, DiscoveryStep.IdLimit - 1),
                    state[Depth, node, origin] >= 0,
                    !(row.Held & row.Answered),
                    row.Answered.Implies(state[Routed, node]),
                    node.Is(Destination).Implies(row.Answered)
                );
                return row.Exists.Implies(stored) & row.Joined.Implies(IsSent(node, origin));
            }
        )
        & Every(node =>
            state[Has, node, node].Implies(!state[Held, node, node] & state[Precursor, node, node].Is(node))
        )
        & Every((node, other, origin) => state[Follower, node, origin, other].Implies(state[Joined, node, origin]));

    private Term RequestBacked =>
        Every(
            (from, to, origin) =>
                state[Asking, from, to, origin]
                    .Implies(
                        state[Link, from, to]
                            & WasSent(from, origin)
                            & (state[HighestId, from, to, origin] <= state[Id, from, origin])
                    )
        );

    private Term PathBack =>
        EveryRelayed(Has, (node, precursor, origin) =>
            state[Link, node, precursor] & WasSent(precursor, origin) & IsNearer(precursor, node, origin)
        );

    private Term Flooded =>
        Every(
            (from, to, origin) =>
                (IsSent(from, origin) & state[Link, from, to]).Implies(
                    state[Asking, from, to, origin] | state[Has, to, origin]
                )
        );

    private Term AnswerReturns =>
        EveryRelayed(Answered, (node, precursor, origin) =>
            state[Designation, node, precursor] | state[Answered, precursor, origin]
        );

    private Term HeldJoined =>
        Every(
            (node, origin) =>
                (state[Has, node, origin] & state[Held, node, origin]).Implies(
                    Some(leader => state[Joined, node, leader])
                )
        );

    private Term JoinBacked =>
        Every(
            (from, to, leader) =>
                state[Join, from, to, leader]
                    .Implies(
                        state[Link, from, to]
                            & Term.If(
                                from.Is(leader),
                                state[Joined, leader, leader] | IsTold(leader, to),
                                WasSent(to, leader)
                            )
                    )
        );

    private Term JoinReturns =>
        EveryRelayed(Joined, (node, precursor, leader) =>
            state[Joined, precursor, leader] | state[Join, node, precursor, leader] | IsReplying(precursor, node)
        );

    // A reply that designates nobody is not sent, and the origin's neighbours may be listening for it.
    private Term OriginTells =>
        Every(
            (neighbour, origin) =>
                (state[Joined, origin, origin] & state[Link, origin, neighbour]).Implies(
                    IsTold(origin, neighbour)
                        | Some(other =>
                            other.IsNot(origin) & (state[Follower, origin, origin, other] | IsOpen(origin, other))
                        )
                )
        );

    // The invariant has its own words for a tuple's states, so that it does not move with the rules that it judges.
    public Term IsSent(Term node, Term origin) => IsOpen(node, origin) & !state[Held, node, origin];

    /// <summary>
    /// Whether one node's tuple has a higher id than another's, or the same id by a shorter way. Ids are bounded and
    /// depths are not negative, so there is no endless chain of nearer tuples.
    /// </summary>
    public Term IsNearer(Term one, Term another, Term origin) =>
        (state[Id, one, origin] > state[Id, another, origin])
        | (
            state[Id, one, origin].Is(state[Id, another, origin])
            & (state[Depth, one, origin] < state[Depth, another, origin])
        );

    public Term IsReplying(Term from, Term to) => state[Designation, from, to] | state[Overheard, from, to];

    private Term Every(Func<Term, Term> body) => isGoal ? body(AnyNodes[0]) : PendingFields.Every(body);

    private Term Every(Func<Term, Term, Term> body) =>
        isGoal ? body(AnyNodes[0], AnyNodes[2]) : PendingFields.Every(body);

    private Term Every(Func<Term, Term, Term, Term> body) =>
        isGoal ? body(AnyNodes[0], AnyNodes[1], AnyNodes[2]) : PendingFields.Every(body);

    private Term IsOpen(Term node, Term origin) => state[Has, node, origin] & !state[Answered, node, origin];

    private Term WasSent(Term node, Term origin) => state[Has, node, origin] & !state[Held, node, origin];

    /// <summary>A reply from an origin is on its way to a neighbour, or that will never wait for one.</summary>
    private Term IsTold(Term origin, Term neighbour) =>
        IsReplying(origin, neighbour) | (state[Routed, neighbour] & !state[Joined, neighbour, origin]);

    /// <summary>
    /// True of each tuple that has a flag and is not its node's own: the node, its precursor, the origin.
    /// </summary>
    private Term EveryRelayed(Field flag, Func<Term, Term, Term, Term> body) =>
        Every(
            (node, origin) =>
            {
                var precursor = state[Precursor, node, origin];
                var isRelayed = state[Has, node, origin] & state[flag, node, origin] & node.IsNot(origin);
                var formula = isRelayed.Implies(body(node, precursor, origin));

                // Without the pattern a solver follows precursors for ever.
                return isGoal ? formula : new($"(! {formula} :pattern ({precursor}))");
            }
        );
}
