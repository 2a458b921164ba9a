using System.Runtime.InteropServices;

namespace Manet.Model;

/// <summary>
/// A node's step as the theorem sees it: two tables, the advertisements that came in and those that went out. The
/// theorem allows it if, for each destination, one sequence of rules leads from the entry before to the entry after,
/// and each advertisement that went out is given by an entry on that sequence.
/// </summary>
/// <remarks>
/// Only the message in hand counts as heard, and only from its real sender: not one that was stored, nor one that came
/// back as a failed send. What a node says of itself is free, since the theorem lets a destination state any number at
/// any distance.
/// </remarks>
internal readonly struct TableStep
{
    private const int MostRulesOnOneEntry = 4;

    private readonly RouteTable after;
    private readonly NodeId sender;
    private readonly Advertisement[] heard = [];
    private readonly List<NodeId>? destinations;

    public TableStep(RouteTable before, RouteTable after, in Input input, ReadOnlySpan<Effect> effects)
    {
        this.after = after;
        if (!after.Entries.IsSameAs(before.Entries))
        {
            destinations = [];
            after.Entries.AddDifferences(
                before.Entries,
                static (one, another) => one?.Entry == another?.Entry,
                destinations
            );
        }

        foreach (ref readonly var effect in effects)
        {
            foreach (var advertisement in effect.Kind == EffectKind.Send ? effect.Message!.Advertisements : [])
            {
                if (advertisement.Destination != after.Self)
                {
                    (Sent ??= []).Add(advertisement);
                    (destinations ??= []).Add(advertisement.Destination);
                }
            }
        }

        sender = input.Kind is InputKind.Receive or InputKind.Overhear ? input.Peer : NodeId.None;
        if (!sender.IsNone && destinations is { Count: > 0 })
        {
            heard = [.. input.Message!.Advertisements];
        }
    }

    /// <summary>Those whose entry changed or was advertised. One may come twice.</summary>
    public ReadOnlySpan<NodeId> Destinations => CollectionsMarshal.AsSpan(destinations);

    /// <summary>The same step with nothing sent.</summary>
    public TableStep Silent => this with { Sent = null };

    private List<Advertisement>? Sent { get; init; }

    private static ReadOnlySpan<Rule> RulesThatTakeNothing =>
        [Rule.Invalidate, Rule.Unnumbered, Rule.Error, Rule.Expire, Rule.Delete];

    /// <summary>
    /// Whether the theorem allows the step for a destination, if it starts from a given entry or from none.
    /// </summary>
    public bool Follows(RouteReading reading, NodeId destination, Route? start)
    {
        var goal = new Goal(reading, destination, after.EntryFor(destination));
        Rules.AdvertisedDistance[] owed = [];
        foreach (var sent in CollectionsMarshal.AsSpan(Sent))
        {
            if (sent.Destination == destination && !Gives(goal, goal.Entry, sent.AdvertisedDistance))
            {
                owed = [.. owed, sent.AdvertisedDistance];
            }
        }

        // Nearly every step is one rule or none, so short sequences are tried first.
        for (int rules = 1; rules <= MostRulesOnOneEntry; rules++)
        {
            if (Reaches(goal, start?.Entry ?? Rules.Absent, owed, rules))
            {
                return true;
            }
        }

        return false;
    }

    private bool Reaches(in Goal goal, in Rules.Entry entry, Rules.AdvertisedDistance[] owed, int rules)
    {
        owed = owed.Length == 0 ? owed : NotGiven(goal, entry, owed);
        if (owed.Length == 0 && entry == goal.Entry)
        {
            return true;
        }

        if (rules == 0)
        {
            return false;
        }

        foreach (var one in heard)
        {
            if (
                one.Destination == goal.Destination
                && (
                    ReachesBy(Rule.Accept, one.AdvertisedDistance, sender, goal, entry, owed, rules)
                    || ReachesBy(Rule.Reverse, one.AdvertisedDistance, sender, goal, entry, owed, rules)
                    || (
                        sender == goal.Destination
                        && ReachesBy(Rule.Hello, one.AdvertisedDistance, sender, goal, entry, owed, rules)
                    )
                )
            )
            {
                return true;
            }
        }

        // The theorem lets an error report any number, and the one that the entry ends with is the one to try.
        var reported = new Rules.AdvertisedDistance(goal.Entry.Number, Route.InfiniteHops);
        foreach (var rule in RulesThatTakeNothing)
        {
            if (ReachesBy(rule, reported, goal.Destination, goal, entry, owed, rules))
            {
                return true;
            }
        }

        return false;
    }

    private bool ReachesBy(
        Rule rule,
        Rules.AdvertisedDistance distance,
        NodeId from,
        in Goal goal,
        in Rules.Entry entry,
        Rules.AdvertisedDistance[] owed,
        int rules
    )
    {
        var next = Rules.Apply(rule, goal.Reading, entry, distance, from);
        return next != entry && Reaches(goal, next, owed, rules - 1);
    }

    private Rules.AdvertisedDistance[] NotGiven(Goal goal, Rules.Entry entry, Rules.AdvertisedDistance[] owed)
    {
        var step = this;
        return Array.FindAll(owed, distance => !step.Gives(goal, entry, distance));
    }

    /// <summary>The theorem's steps <c>advertise</c>, <c>relay</c> and <c>restate</c>.</summary>
    private bool Gives(in Goal goal, in Rules.Entry entry, Rules.AdvertisedDistance sent)
    {
        if (Rules.CanAdvertise(entry) && Rules.Advertise(entry) == sent)
        {
            return true;
        }

        foreach (var one in heard)
        {
            if (
                one.Destination == goal.Destination
                && (
                    (
                        Rules.CanRelay(goal.Reading, entry, one.AdvertisedDistance)
                        && Rules.Relay(one.AdvertisedDistance) == sent
                    )
                    || (
                        Rules.CanRestate(entry, one.AdvertisedDistance)
                        && Rules.Restate(entry, one.AdvertisedDistance) == sent
                    )
                )
            )
            {
                return true;
            }
        }

        return false;
    }

    private readonly record struct Goal(RouteReading Reading, NodeId Destination, Rules.Entry Entry);
}
