namespace Manet.Checker.Timed;

/// <summary>
/// The locations of a network under real timers, and the zones that lead from one to the next. <see cref="Network"/>
/// gives each event its meaning.
/// </summary>
internal sealed class TimedGraph
{
    private readonly TimedOptions timing;
    private readonly Action onWork;
    private readonly Numbering<NodeState, NodeState> nodeStates = Numbering.Of<NodeState>();
    private readonly Numbering<Envelope, Envelope> envelopes = Numbering.Of<Envelope>();
    private readonly Numbering<Surroundings, Surroundings> surroundings = Numbering.Of<Surroundings>();
    private readonly Dictionary<ValueList<int>, Location> locations = [];

    // Few of these differ, so each is kept once, and not once for each location or move.
    private readonly Numbering<ValueList<TimedChoice>, TimedChoice[]> choiceLists = new((list, _) => [.. list]);
    private readonly Numbering<TimedChoice, TimedChoice> choices = Numbering.Of<TimedChoice>();
    private readonly Numbering<ValueList<int>, int[]> dueLists = new((list, _) => [.. list]);
    private readonly Numbering<ValueList<Envelope>, ValueList<Envelope>> inboxes = Numbering.Of<ValueList<Envelope>>();
    private readonly Numbering<ValueList<string>, string[]> witnessLists = new((list, _) => [.. list]);
    private readonly Dictionary<(ValueList<NewInstant>, ValueList<int>), TimePlan> plans = [];

    private readonly HashSet<string> judged = [];
    private readonly HashSet<string> doubts = [];

    /// <param name="protocol">The protocol.</param>
    /// <param name="scenario">The network. Its bounds on timers are ignored.</param>
    /// <param name="property">What is checked in each location.</param>
    /// <param name="timing">The delays and the horizon.</param>
    /// <param name="onWork">Is called often, and may throw to end the search.</param>
    /// <param name="watchdog">The same, while a location converges.</param>
    public TimedGraph(
        Protocol protocol,
        Scenario scenario,
        Property property,
        TimedOptions timing,
        Action onWork,
        Watchdog? watchdog = null
    )
    {
        this.timing = timing;
        this.onWork = onWork;
        Property = property;
        scenario = scenario with { Bounds = WithTimers(scenario.Bounds, _ => int.MaxValue) };
        var network = new Network(protocol, scenario, property, watchdog);
        var clocks = new Clocks(timing.Delays, scenario.Order);
        foreach (var node in network.Nodes)
        {
            clocks.Apply(node, network.EffectsAtStart[node.Index], network, TimePlan.None, isRestart: false);
        }

        (StartPlan, var carries) = clocks.Finish(network);
        Start = Find(network, carries, [.. network.Nodes.Select(node => nodeStates.NumberOf(network.Node(node)))]);
    }

    public Property Property { get; }

    public Location Start { get; }

    public ZonePacker Packer { get; } = new();

    /// <summary>What the nodes' first steps do to time. They all happen at time zero.</summary>
    public TimePlan StartPlan { get; }

    public int Locations => locations.Count;

    /// <summary>What rules out a good verdict, of every move that a zone has allowed.</summary>
    public IEnumerable<string> Doubts => doubts;

    /// <summary>Bounds with other values for the kinds that count timers.</summary>
    public static Bounds WithTimers(Bounds bounds, Func<Budget, int> count) =>
        bounds with
        {
            Expiries = count(Budget.Expiries),
            Retries = count(Budget.Retries),
            Hellos = count(Budget.Hellos),
            Timeouts = count(Budget.Timeouts),
        };

    public IEnumerable<Zone> StartZones() =>
        StartPlan
            .Apply(TimePlan.Beginning(), TimePlan.FirstDue, TimePlan.Now, [])
            .Select(zone => zone.Keep(StartPlan.Kept));

    public bool IsBeyondHorizon(Zone zone) => TimePlan.Earliest(zone) > timing.Horizon;

    /// <summary>The events that can happen next somewhere in a zone.</summary>
    public IEnumerable<TimedChoice> Possible(Location location, Zone zone) =>
        ChoicesOf(location)
            .Where(choice => choice.Instant == TimePlan.None || zone.CanBeFirst(choice.Instant, location.Due));

    /// <summary>What a possible event leads to. <c>Branch</c> tells apart the zones of one move.</summary>
    public IEnumerable<(TimedMove Move, int Branch, Zone Zone)> Follow(Location location, Zone zone, TimedChoice choice)
    {
        onWork();
        return MovesOf(location, choice)
            .SelectMany(move =>
                move.Plan.Apply(zone, zone.Count, choice.Instant, location.Due)
                    .Select((next, branch) => (move, branch, next.Keep(move.Plan.Kept)))
            );
    }

    /// <summary>A lost neighbour is noticed by the protocol's own timers, so there is no event for that.</summary>
    public TimedChoice[] ChoicesOf(Location location)
    {
        if (location.Choices is null)
        {
            var network = location.Network;
            var clocks = new Clocks(timing.Delays, network, location.Carries);
            var owed = network
                .Nodes.SelectMany(network.Owed)
                .Where(happening => happening.Kind != EventKind.Notice)
                .Select(happening => (Event: happening, IsOwed: true));
            var optional = network
                .Nodes.SelectMany(network.Optional)
                .Select(happening => (Event: happening, IsOwed: false));
            var all = owed.Concat(optional)
                .Select(each => choices.ItemOf(new(each.Event, clocks.InstantOf(each.Event), each.IsOwed)));
            location.Due = dueLists.ItemOf([.. clocks.Due]);
            location.Choices = IsExcused(network) ? [] : choiceLists.ItemOf([.. all]);
        }

        return location.Choices;
    }

    public TimedMove[] MovesOf(Location location, TimedChoice choice) =>
        Array.FindAll(location.Moves, move => ReferenceEquals(move.Choice, choice)) is { Length: > 0 } known
            ? known
            : Learn(location, choice);

    /// <summary>
    /// The fewest events from each location to a violation, by the moves that have happened in some zone. Locations
    /// with no such way are absent.
    /// </summary>
    public Dictionary<Location, int> DistancesToViolation()
    {
        var sources = (
            from location in locations.Values
            from move in location.Moves
            select (move.Target, Source: location)
        ).ToLookup(edge => edge.Target, edge => edge.Source);
        var distances = locations
            .Values.Where(location => location.IsViolation)
            .ToDictionary(location => location, _ => 0);
        for (var frontier = new Queue<Location>(distances.Keys); frontier.TryDequeue(out var location); )
        {
            foreach (var source in sources[location].Where(source => distances.TryAdd(source, distances[location] + 1)))
            {
                frontier.Enqueue(source);
            }
        }

        return distances;
    }

    private TimedMove[] Learn(Location location, TimedChoice choice)
    {
        onWork();
        List<TimedMove> moves = [];
        for (int withheld = 0, outcomes = 1; withheld < outcomes; withheld++)
        {
            var next = location.Network.Clone();
            var clocks = new Clocks(timing.Delays, location.Network, location.Carries);
            var node = choice.Event.Node;
            var result = next.Apply(choice.Event with { Withheld = withheld });
            outcomes = 1 << result.Chances;
            doubts.UnionWith(
                result
                    .Effects.Where(effect => effect.Kind == EffectKind.Witness && !Witness.IsListed(effect.Note!))
                    .Select(effect => effect.Note!)
            );
            clocks.Apply(choice.Event, result.Effects, next);
            var (plan, carries) = clocks.Finish(next);
            int[] states = [.. location.NodeStates];
            states[node.Index] = nodeStates.NumberOf(next.Node(node));
            moves.Add(new TimedMove(choice, withheld, Shared(plan), Find(next, carries, states)));
        }

        location.Moves = [.. location.Moves, .. moves];
        return [.. moves];
    }

    private TimePlan Shared(TimePlan plan)
    {
        (ValueList<NewInstant>, ValueList<int>) key = (new(plan.Added), new(plan.Kept));
        return plans.TryAdd(key, plan) ? plan : plans[key];
    }

    /// <summary>The same network, made of the node states and inboxes that other locations have.</summary>
    private Network Shared(Network network, int[] states) =>
        network.With(
            Array.ConvertAll(states, number => nodeStates[number]),
            [.. network.Nodes.Select(node => inboxes.ItemOf(network.Inbox(node)))]
        );

    /// <summary>Discovery promises nothing after a disturbance.</summary>
    private bool IsExcused(Network network) =>
        Property.Reads.HasFlag(Reads.Requests) && Starvation.IsAboutRequests(Property) && network.WasDisturbed;

    private Location Find(Network network, ValueList<bool> carries, int[] states)
    {
        bool wasDisturbed = (Property.Reads & (Reads.Requests | Reads.Answers)) != 0 && network.WasDisturbed;
        var remaining = WithTimers(network.RemainingInState, _ => 0);
        List<int> key =
        [
            .. states,
            surroundings.NumberOf(new(network.Links.Hearers, remaining, network.History, wasDisturbed)),
        ];
        foreach (var node in network.Nodes)
        {
            key.Add(network.Inbox(node).Count);
            key.AddRange(Clocks.Queue(network, node).Select(envelopes.NumberOf));
        }

        ValueList<int> whole = [.. key, .. carries.Select(carrying => carrying ? 1 : 0)];
        if (locations.TryGetValue(whole, out var location))
        {
            return location;
        }

        judged.Clear();
        bool isViolation = network.Check(witnesses: judged) is not null;
        return locations[whole] = new Location(Shared(network, states), carries, states)
        {
            IsViolation = isViolation,
            Witnesses = witnessLists.ItemOf([.. judged]),
        };
    }

    /// <summary>What a location holds besides its nodes and queues.</summary>
    private sealed record Surroundings(NodeMap<NodeSet> Hearers, Bounds Remaining, History History, bool WasDisturbed);
}
