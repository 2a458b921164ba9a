using static Manet.Smt.Discovery.PendingFields;

namespace Manet.Smt.Discovery;

/// <summary>
/// One kind of step of a node, as the theorem has it. Every decision in it is a rule of the pending table. Z3 proves
/// that it keeps the invariant, and the audit evaluates the same terms on a protocol's real steps.
/// </summary>
internal sealed class DiscoveryStep
{
    /// <summary>Request ids stay below this, so that none wraps around.</summary>
    public const long IdLimit = 1L << 31;

    private readonly PendingReading reading;
    private readonly List<(string Name, Term Happens)> cases = [];

    /// <summary>Any message may bring a route, from a hello or a reverse path, and none takes one away.</summary>
    private DiscoveryStep(PendingReading reading, string name, string meaning)
    {
        this.reading = reading;
        Name = name;
        Meaning = meaning;
        Guard =
            After[Routed, Actor].Implies(Routes) & (Routes & !Actor.Is(Destination)).Implies(After[Link, Actor, Via]);
        After.Set(Term.True, Routed, [Actor], Routes);
        After.Set(Term.True, NextHop, [Actor], Via);
    }

    public string Name { get; }

    public string Meaning { get; }

    public Term Guard { get; private set; }

    public PendingState After { get; } = new();

    /// <summary>
    /// When the node would have to ask again for its followers. The step leaves that out, so it must never be true.
    /// </summary>
    public Term Reissues { get; private set; } = Term.False;

    /// <summary>The ways through it, so that the audit can say which it has seen.</summary>
    public IReadOnlyList<(string Name, Term Happens)> Cases => cases;

    private static PendingFormulas.Optional HeardNumber => new(HeardWants, HeardWanted);

    public static DiscoveryStep Learn(PendingReading reading) =>
        new(reading, "learn", "a node does something else, and may learn a route by it");

    public static DiscoveryStep Ask(PendingReading reading) =>
        new DiscoveryStep(reading, "ask", "a node with no route asks for one, or asks again").Asks();

    public static DiscoveryStep OnRequest(PendingReading reading) =>
        new DiscoveryStep(reading, "request", "a node takes a request").TakesRequest();

    public static DiscoveryStep OnReply(PendingReading reading) =>
        new DiscoveryStep(reading, "reply", "a node takes a reply").TakesReply();

    public static DiscoveryStep OnJoin(PendingReading reading) =>
        new DiscoveryStep(reading, "join", "a node takes a join").TakesJoin();

    /// <summary>A destination raises its number to the one asked for, so it can always answer.</summary>
    private static Term CanAnswer(PendingFormulas.Optional wanted) =>
        Routes & (Actor.Is(Destination) | PendingFormulas.Meets(PendingFormulas.Given(RouteNumber), wanted));

    private DiscoveryStep Asks()
    {
        var known = After.Row(Actor, Actor);
        Term id = HeardId;
        Guard &= !(Term)Routes & id.Within(0, IdLimit - 1) & known.Exists.Implies(known.Id < id);
        Case("asks-first", !known.Exists);
        Case("asks-again", known.Exists);
        Record(Term.True, Actor, Actor, PendingFormulas.None, isHeld: Term.False, isAnswered: Term.False, depth: 0);
        SendRequest(Term.True, Actor, PendingFormulas.None);
        return this;
    }

    private DiscoveryStep TakesRequest()
    {
        Guard &= ((Term)HeardId).Within(0, After[HighestId, Sender, Actor, Origin]);
        Take(Term.True, Asking, Sender, Actor, Origin);

        // A node that covers asks for no less than its own entry's number.
        var raises = Symbolic.Truth(reading.Covers) & !Actor.Is(Destination) & CanAnswer(HeardNumber);
        var wanted = new PendingFormulas.Optional(raises | HeardWants, Term.If(raises, RouteNumber, HeardWanted));
        var known = After.Row(Actor, Origin);
        var isDuplicate = known.Exists & !PendingFormulas.IsRetransmission(reading.Retry, known.Id, HeardId);
        var isHeard = !Origin.Is(Actor) & !(Symbolic.Truth(reading.DropsDuplicates) & isDuplicate);
        var isNew = After.Let("is-new", isHeard & !isDuplicate);
        var answers = Case("answers-request", isHeard & CanAnswer(wanted));

        // Any leader that the rules allow will do, and so will none.
        var leads = PendingFormulas.Leads(After.Row(Actor, Leader), PendingFormulas.Tracked(reading, wanted));
        var isFresh = !known.Exists | PendingFormulas.HoldsAgain(reading, known);
        Guard &= ((Term)Holds).Implies(isFresh & PendingFormulas.MayHold(reading, IsUrgent) & leads);
        var holds = Case("holds-request", isNew & !answers & Holds);
        var sendsOn = Case("sends-request-on", isNew & !answers & !(Term)Holds);
        Record(isNew, Origin, Sender, wanted, Holds, answers, After[Depth, Sender, Origin] + 1);

        if (reading.Joins)
        {
            Follow(holds, Leader, Actor);
        }

        SendRequest(sendsOn, Origin, wanted);
        SendJoin(Case("joins-new-path", sendsOn & known.Joined), Origin);
        SendReply(answers & !known.Joined, node => node.Is(Sender));
        PassOn(Case("answers-followers", answers & known.Joined), isDesignated: Term.True);
        return this;
    }

    private DiscoveryStep TakesReply()
    {
        Guard &= Routes;
        Take(IsDesignated, Designation, Sender, Actor);
        Take(!(Term)IsDesignated, Overheard, Sender, Actor);
        var passes = PassOn(!Actor.Is(Destination), IsDesignated);
        Case("passes-on-as-designated", passes & IsDesignated);
        Case("passes-on-unasked", passes & !(Term)IsDesignated);

        // Followers that still wait after their upstream neighbour's reply found it too old.
        Reissues =
            IsDesignated & Some(origin => After[Joined, Actor, origin] & After[Precursor, Actor, origin].Is(Sender));
        return this;
    }

    private DiscoveryStep TakesJoin()
    {
        Take(Term.True, Join, Sender, Actor, Origin);
        var leader = After.Row(Actor, Origin);
        var isOpen = PendingFormulas.IsSent(leader);
        var isForAll = Sender.Is(Origin);
        var answers = Case("answers-join", CanAnswer(HeardNumber));
        var listens = Case("listens-for-origin", !answers & isForAll & isOpen & leader.Precursor.Is(Sender));
        var follows = Case("takes-follower", !answers & !isForAll & isOpen & !CanAnswer(leader.Wanted));
        Reissues = !answers & !isForAll & !follows;
        SendReply(answers, node => node.Is(Sender));
        AddFollower(listens, Origin, Sender);
        Follow(follows, Origin, Sender);
        return this;
    }

    private Term Case(string name, Term condition)
    {
        var happens = After.Let(name, condition);
        cases.Add((name, happens));
        return happens;
    }

    /// <summary>Any message in flight may be the next, so the theorem holds for every order of delivery.</summary>
    private void Take(Term when, Field kind, params Term[] at)
    {
        Guard &= when.Implies(After[kind, at]) & ((Term)HeardWants).Implies(NumberAsked);
        After.Set(when, kind, at, Stays);
    }

    private void Record(
        Term when,
        Term origin,
        Term from,
        PendingFormulas.Optional wanted,
        Term isHeld,
        Term isAnswered,
        Term depth
    )
    {
        var heard = new PendingFormulas.Row(Term.True, HeardId, from, wanted, Term.False, Term.False, Term.False);
        var row = PendingFormulas.Record(reading, heard, After[Joined, Actor, origin], isHeld, isAnswered);
        After.SetRows(other => when & other.Is(origin), _ => row);
        After.Set(when, Depth, [Actor, origin], depth);
    }

    private void Follow(Term when, Term leader, Term follower)
    {
        SendJoin(when & PendingFormulas.SendsJoin(After.Row(Actor, leader)), leader);
        AddFollower(when, leader, follower);
    }

    private void AddFollower(Term when, Term leader, Term follower)
    {
        After.Set(when, Follower, [Actor, leader, follower], Term.True);
        After.Set(when, Joined, [Actor, leader], Term.True);
    }

    /// <summary>
    /// Settles the tuples and tells those who wait, if the node passes the reply on. Gives when it does.
    /// </summary>
    private Term PassOn(Term when, Term isDesignated)
    {
        var settles = After.Let("settles", origin => PendingFormulas.Settles(After.Row(Actor, origin), RouteNumber));
        var waits = After.Let("waits", node =>
            node.IsNot(Actor)
            & Some(origin =>
                settles(origin) & (After[Precursor, Actor, origin].Is(node) | After[Follower, Actor, origin, node])
            )
        );

        // That some node waits, in a form that needs no solver to guess the node.
        var anyWaits =
            Some(origin => settles(origin) & After[Precursor, Actor, origin].IsNot(Actor))
            | Some(origin =>
                settles(origin) & Some(node => node.IsNot(Actor) & After[Follower, Actor, origin, node], 'v')
            );
        var wills = PendingFormulas.PassesOn(
            reading,
            isDesignated,
            hasTuple: Some(origin => After[Has, Actor, origin]),
            hasSeveral: Some(one =>
                After[Has, Actor, one] & Some(another => another.IsNot(one) & After[Has, Actor, another], 'v')
            ),
            isJoined: Some(origin => settles(origin) & After[Joined, Actor, origin])
        );
        var passes = After.Let("passes", when & (reading.Covers ? Some(settles) : Term.True) & wills);
        SendReply(After.Let("tells", passes & (reading.SendsEmpty ? Term.True : anyWaits)), waits);
        After.SetRows(
            origin => passes & (reading.Covers ? settles(origin) : Term.True),
            origin => PendingFormulas.Settled(After.Row(Actor, origin)) with { Exists = Symbolic.Truth(reading.Covers) }
        );
        return passes;
    }

    private Term IsHearer(Term[] link) => link[0].Is(Actor) & After[Link, Actor, link[1]];

    private void SendRequest(Term when, Term origin, PendingFormulas.Optional wanted)
    {
        Term IsSent(Term[] at) => when & IsHearer(at) & at[2].Is(origin);

        After.Set(HighestId, at => IsSent(at) & !(After[Asking, at] & (After[HighestId, at] > HeardId)), _ => HeardId);
        After.Set(Asking, IsSent, _ => Term.True);
        After.Set(when & wanted.IsGiven, NumberAsked, [], Term.True);
    }

    private void SendJoin(Term when, Term leader)
    {
        var row = After.Row(Actor, leader);
        After.Set(
            Join,
            at => when & IsHearer(at) & at[2].Is(leader) & (leader.Is(Actor) | at[1].Is(row.Precursor)),
            _ => Term.True
        );
        After.Set(when & row.Wanted.IsGiven, NumberAsked, [], Term.True);
    }

    private void SendReply(Term when, Func<Term, Term> designates)
    {
        After.Set(Designation, at => when & IsHearer(at) & designates(at[1]), _ => Term.True);
        After.Set(Overheard, at => when & IsHearer(at) & !designates(at[1]), _ => Term.True);
    }
}
