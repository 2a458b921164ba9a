namespace Manet.Model;

/// <summary>
/// What a network remembers of its past. Beyond <see cref="Asked"/>, only what the property reads is kept, so the rest
/// splits no states.
/// </summary>
/// <param name="Kept">Which parts are kept.</param>
internal readonly record struct History(Reads Kept)
{
    /// <summary>The indices of the requests that have been made.</summary>
    public NodeSet Asked { get; private init; }

    /// <summary>The requests made since the last disturbance whose sources have had no route since.</summary>
    public NodeSet Unanswered { get; private init; }

    /// <summary>For each node, all that have ever heard it.</summary>
    public NodeMap<NodeSet> PastLinks { get; private init; }

    /// <summary>
    /// For each source and each destination to which it has had a route ever since, the nodes that dropped its packet
    /// after the last disturbance.
    /// </summary>
    public NodeMap<NodeMap<NodeSet>> Uninformed { get; private init; }

    /// <summary>Whether <see cref="Uninformed"/> has had an entry since the last disturbance.</summary>
    public bool HasRecentDrop { get; private init; }

    public Disturbances Disturbances { get; private init; }

    /// <summary>By source and then by destination.</summary>
    public ValueList<Deliveries> Deliveries { get; private init; }

    /// <summary>
    /// The requests made before the last disturbance; null where that is not followed. An exhaustive search need not
    /// follow it, since it also takes the run in which that disturbance does not happen.
    /// </summary>
    private NodeSet? Stale { get; init; }

    public static History Start(Scenario scenario, Reads kept) => new History(kept).WithLinks(scenario.Topology);

    /// <summary>The history as a sampled run keeps it.</summary>
    public History ForSampling() => Kept.HasFlag(Reads.Answers) ? this with { Stale = default(NodeSet) } : this;

    public bool WasAsked(int request) => Asked.Contains(new NodeId(request));

    public bool IsUnanswered(int request) => Unanswered.Contains(new NodeId(request));

    /// <summary>Whether a request has been made, and not before the last disturbance if that is followed.</summary>
    public bool IsRecent(int request) => WasAsked(request) && Stale?.Contains(new NodeId(request)) != true;

    /// <summary>The index of the first such request that has not been made, or -1.</summary>
    public int FirstUnasked(Scenario scenario, Request request)
    {
        for (int index = 0; index < scenario.Requests.Count; index++)
        {
            if (scenario.Requests[index] == request && !WasAsked(index))
            {
                return index;
            }
        }

        return -1;
    }

    public History Ask(int request) =>
        this with
        {
            Asked = Asked.Add(new NodeId(request)),
            Unanswered = Kept.HasFlag(Reads.Answers) ? Unanswered.Add(new NodeId(request)) : default,
        };

    /// <summary>An event uses up one of a bound.</summary>
    public History Spend(Budget budget) =>
        !budget.Disturbs()
            ? this
            : this with
            {
                Unanswered = default,
                Uninformed = default,
                HasRecentDrop = false,
                Stale = Stale is null ? null : Asked,
                Disturbances = Kept.HasFlag(Reads.Disturbances) ? Disturbances | budget.Disturbance() : default,
            };

    public History WithLinks(Topology links)
    {
        if (!Kept.HasFlag(Reads.PastLinks))
        {
            return this;
        }

        var past = PastLinks;
        foreach (var (node, hearers) in links.Hearers)
        {
            past = past.Set(node, past[node].Union(hearers));
        }

        return this with
        {
            PastLinks = past,
        };
    }

    /// <summary>A node has reacted to an input.</summary>
    public History AfterStep(NetworkView network, NodeId node, in Input input, IEnumerable<Effect> effects)
    {
        var next = this;
        foreach (var index in Unanswered)
        {
            var request = network.Scenario.Requests[index.Index];
            if (request.Source == node && IsAnswered(network, request))
            {
                next = next with { Unanswered = next.Unanswered.Remove(index) };
            }
        }

        next = Kept.HasFlag(Reads.Drops) ? next.WithDrops(network, node, effects) : next;
        return Kept.HasFlag(Reads.Deliveries) ? next.WithPackets(input, effects) : next;
    }

    /// <summary>A route whose first link has only ever carried messages the other way is no answer.</summary>
    public static bool IsAnswered(NetworkView network, Request request)
    {
        var (source, destination) = request;
        var next = network.Routes(source).NextHop(destination);
        var first = network.Scenario.Topology;
        return network.HasRoute(source, destination)
            && (
                next.IsNone
                || network.Links.Reaches(source, next)
                || first.Reaches(source, next)
                || !first.Reaches(next, source)
            );
    }

    private History WithDrops(NetworkView network, NodeId node, IEnumerable<Effect> effects)
    {
        var still = Uninformed[node]
            .Keys.Where(destination => !network.HasRoute(node, destination))
            .Aggregate(Uninformed[node], (kept, informed) => kept.Remove(informed));
        var next = this with { Uninformed = still.IsEmpty ? Uninformed.Remove(node) : Uninformed.Set(node, still) };
        foreach (var effect in effects)
        {
            if (
                effect is { Kind: EffectKind.Drop, Message: DataPacket packet }
                && packet.Source != node
                && network.HasRoute(packet.Source, packet.Destination)
            )
            {
                var dropped = next.Uninformed[packet.Source];
                dropped = dropped.Set(packet.Destination, dropped[packet.Destination].Add(node));
                next = next with { Uninformed = next.Uninformed.Set(packet.Source, dropped), HasRecentDrop = true };
            }
        }

        return next;
    }

    private History WithPackets(in Input input, IEnumerable<Effect> effects)
    {
        var next = input is { Kind: InputKind.Originate, Message: DataPacket sent }
            ? Count(sent, flow => flow with { Sent = flow.Sent + 1 })
            : this;
        foreach (var effect in effects)
        {
            if (effect is { Kind: EffectKind.Deliver, Message: DataPacket delivered })
            {
                next = next.Count(delivered, flow => flow with { Delivered = Math.Min(flow.Delivered, flow.Sent) + 1 });
            }
            else if (effect is { Kind: EffectKind.Drop, Message: DataPacket dropped })
            {
                next = next.Count(dropped, flow => flow with { Dropped = Math.Min(flow.Dropped, flow.Sent) + 1 });
            }
        }

        return next;
    }

    private History Count(DataPacket packet, Func<Deliveries, Deliveries> change)
    {
        var flow = new Request(packet.Source, packet.Destination);
        var changed = change(Deliveries.FirstOrDefault(known => known.Flow == flow, new(flow, 0, 0, 0)));
        var all = Deliveries.Where(known => known.Flow != flow).Append(changed);
        return this with
        {
            Deliveries = [.. all.OrderBy(known => (known.Flow.Source.Index, known.Flow.Destination.Index))],
        };
    }
}
