namespace Manet.Checker;

// Which links may change, and the two ways in which a reduced search makes that cheap: it plans the last changes, and
// it leaves links that change without limit out of the state. docs/checker.md argues both.
internal sealed partial class StateSpace
{
    // Two changes have a plan for each pair of links.
    private const int MostLinksPaired = 64;

    // A broadcast is a move for each set of hearers.
    private const int MostFreeLinksOfANode = 12;

    // For each node, the peers whose link to it is left out of the state.
    private readonly NodeMap<NodeSet> free;

    /// <summary>
    /// If more links may change than there are changes left: a choice for each way to pick those that will. Every run
    /// is a run of one of these plans, in which all other links stand still.
    /// </summary>
    public Choice[] Plans(GlobalState global) => global.Plans ??= FindPlans(global);

    /// <summary>The peers whose link to a node may yet break, and be missed by it in this state.</summary>
    public ulong AtRisk(NodeEnvironment environment, int local)
    {
        if (environment.ChangeableMask == 0)
        {
            return 0;
        }

        var known = LocalOf(environment.Node, local);
        known.ReliedOn ??= new(Masks.Of(Protocol.NeighboursReliedOnIn(known.State.Value)));
        return known.ReliedOn.Value & environment.ChangeableMask;
    }

    private static NodeMap<NodeSet> ByNode(IEnumerable<(NodeId One, NodeId Another)> links)
    {
        NodeMap<NodeSet> peers = default;
        foreach (var (one, another) in links)
        {
            peers = peers.Set(one, peers[one].Add(another)).Set(another, peers[another].Add(one));
        }

        return peers;
    }

    private static IEnumerable<(NodeId One, NodeId Another)> LinksOf(NodeMap<NodeSet> peers) =>
        from node in peers
        from peer in node.Value
        where node.Key.Index < peer.Index
        select (node.Key, peer);

    private NodeMap<NodeSet> ChangeableAtStart() =>
        Scenario.Bounds.Changes == 0
            ? default
            : ByNode(
                from one in Start.Nodes
                from another in Start.Nodes.Skip(one.Index + 1)
                where Scenario.LetsChange(Start.Links, one, another)
                select (one, another)
            );

    /// <summary>The number of the global state of a network that an event has led to from another.</summary>
    private int GlobalAfter(GlobalState before, NetworkEvent happening, Network network)
    {
        if (happening.Kind is not (EventKind.LinkUp or EventKind.LinkDown))
        {
            return globals.NumberOf(new(network, before.Changeable, before.IsPlannedPair));
        }

        bool isSpent = before.IsPlannedPair || Scenario.BreaksOnly;
        var left = LinksOf(before.Changeable).Where(link => !isSpent || link != (happening.Node, happening.Peer));
        return globals.NumberOf(new(network, network.Remaining.Changes == 0 ? default : ByNode(left)));
    }

    private Choice[] FindPlans(GlobalState global)
    {
        var links = LinksOf(global.Changeable).ToList();
        var network = global.Example;
        var singles = links.Select(link => new GlobalKey(network, ByNode([link])));
        var pairs = links.SelectMany(
            (first, at) =>
                links
                    .Skip(at + 1)
                    .Select(second => new GlobalKey(network, ByNode([first, second]), IsPlannedPair: true))
        );
        var plans = network.Remaining.Changes switch
        {
            1 when links.Count > 1 => singles,
            2 when links.Count is > 2 and <= MostLinksPaired => Scenario.BreaksOnly ? pairs : singles.Concat(pairs),
            _ => [],
        };
        return [.. plans.Select(plan => new Choice(null, GlobalField, new(-1, globals.NumberOf(plan))))];
    }

    /// <summary>
    /// The changeable links, if any move may find each of them up or down and the property cannot tell how they stand.
    /// A link that only breaks, or that starts one way, cannot return to how it was.
    /// </summary>
    private NodeMap<NodeSet> FreeLinks()
    {
        if (
            Scenario is not { Bounds.Changes: Bounds.Unlimited, BreaksOnly: false }
            || Property is not { When: Moment.Always, Reads: Reads.None }
        )
        {
            return default;
        }

        var links = ChangeableAtStart();
        return
            links.All(node => node.Value.Count <= MostFreeLinksOfANode)
            && LinksOf(links)
                .All(link => Start.Links.Reaches(link.One, link.Another) == Start.Links.Reaches(link.Another, link.One))
            ? links
            : default;
    }

    /// <summary>With its free links down, a node can notice the loss of each.</summary>
    private Network WithoutFreeLinks(Network network, NodeId node) =>
        free[node]
            .Where(peer => network.Links.AreLinked(node, peer))
            .Aggregate(network, (cut, peer) => cut.With(cut.Links.Toggle(node, peer)));

    private ulong ObservedBy(NetworkEvent happening, EventResult result)
    {
        ulong observed = happening.Kind == EventKind.Notice ? Masks.Of(happening.Peer.Index) : 0;
        foreach (var effect in result.Effects)
        {
            if (effect.Kind == EffectKind.Send)
            {
                observed |= effect.To.IsNone || Protocol.Overhears ? Masks.All : Masks.Of(effect.To.Index);
            }
        }

        return observed;
    }
}
