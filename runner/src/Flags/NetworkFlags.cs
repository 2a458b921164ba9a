namespace Manet.Runner;

/// <summary>The flags that describe a network for a search. A scenario file holds the same, as YAML keys.</summary>
internal static class NetworkFlags
{
    public const int ScenarioVersion = 1;

    private const int MostOfABound = 1_000_000;

    public static readonly Flag Scenario = Flag.Value(
        "scenario",
        "SCENARIO",
        "A YAML file with the network, its requests and its bounds, or a trace. Flags override it."
    );
    public static readonly Flag Links = Flag.Value(
        "links",
        "A-B,B-D,Z",
        "The network. A lone name is an isolated node; on A>B only B hears A."
    );
    public static readonly Flag Topology = Flag.Value(
        "topology",
        "FILE",
        "The network: an edge list, GML, GraphML, DOT, JSON, a mesh's export or a contact trace."
    );
    public static readonly Flag Cost = Flag.Repeated(
        "cost",
        "A-B=5",
        "A link's cost, for a protocol that uses costs; A>B=5 is A's cost alone. Repeatable. Default: the file's "
            + "weight, or 1."
    );
    public static readonly Flag Costs = Flag.Value(
        "costs",
        "1,2",
        "Give each link whose cost is not stated each of these costs, the same both ways."
    );
    public static readonly Flag Request = Flag.Repeated(
        "request",
        "A:D",
        "A may start one discovery for D, at any moment. Repeatable."
    ) with
    {
        Key = "requests",
    };
    public static readonly Flag Flow = Flag.Repeated(
        "flow",
        "A:D",
        "Data packets go only from A to D. Repeatable. Default: between any two nodes."
    );
    public static readonly Flag Order = Flag.Value(
        "order",
        "link|inbox|any",
        "What is first-in first-out: each link (the default), each receiver's one queue, or nothing."
    );
    public static readonly Flag Start = Flag.Value(
        "start",
        "cold|converged",
        "Whether the nodes have just been switched on (the default), or have run undisturbed until they converged."
    );

    /// <summary>A flag for each <see cref="Budget"/>, in its order.</summary>
    public static readonly Flag[] Bounds =
    [
        Bound("losses", "a queued message may be lost"),
        ChangeFlags.Changes,
        Bound("expiries", "a route's lifetime may end"),
        Bound("retries", "a request may be sent again"),
        Bound("hellos", "a periodic message may be sent"),
        Bound("timeouts", "another timer may fire"),
        Bound("packets", "a data packet may be sent"),
        Bound("reboots", "some node may restart with no state"),
    ];

    /// <summary>The keys of a scenario file.</summary>
    public static IReadOnlyList<Flag> InFile =>
        [
            Links,
            Topology,
            FormatFlags.Format,
            Cost,
            Costs,
            Request,
            Flow,
            .. Bounds,
            ChangeFlags.Changing,
            ChangeFlags.BreaksOnly,
            Order,
            Start,
        ];

    public static IReadOnlyList<Flag> All => [Scenario, .. InFile];

    /// <summary>The network that the flags and the scenario file give.</summary>
    public static Scenario ReadScenario(this Invocation invocation)
    {
        invocation.LoadScenarioFile();
        var scenario = invocation.ReadScenario(
            invocation.ReadTopology()
                ?? throw new InputException(
                    $"{invocation.Usage.Name} needs a network: give --links A-B,B-D, --topology FILE or a scenario file"
                )
        );
        if (scenario.Bounds[Budget.Changes] == 0)
        {
            invocation.WarnOf(NetworkDoubts.OfPairs(scenario.Topology, "request", scenario.Requests));
            invocation.WarnOf(NetworkDoubts.OfPairs(scenario.Topology, "flow", scenario.Flows));
        }

        return scenario;
    }

    /// <summary>The requests, flows, bounds and order that the flags give, on a topology.</summary>
    public static Scenario ReadScenario(this Invocation invocation, Topology topology) =>
        new(topology)
        {
            Requests = [.. invocation.Read(Request, text => Model.Request.Parse(text, topology.Names))],
            Flows = [.. invocation.Read(Flow, text => Model.Request.Parse(text, topology.Names))],
            Bounds = invocation.ReadBounds(),
            ChangingLinks = invocation.ReadChangingLinks(topology),
            BreaksOnly = invocation.Has(ChangeFlags.BreaksOnly),
            Costs = invocation.ReadCostChoices(),
            Order = invocation.Choice<DeliveryOrder>(Order) ?? default,
            Start = invocation.Choice<StartState>(Start) ?? default,
        };

    public static Bounds ReadBounds(this Invocation invocation)
    {
        Bounds bounds = default;
        for (int budget = 0; budget < Bounds.Length; budget++)
        {
            int count = invocation.IsUnlimited(Bounds[budget])
                ? Model.Bounds.Unlimited
                : invocation.WholeNumber(Bounds[budget], most: MostOfABound) ?? 0;
            bounds = bounds.With((Budget)budget, count);
        }

        return bounds;
    }

    /// <summary>What <c>--links</c> or <c>--topology</c> gives, with its costs; null if neither is there.</summary>
    public static Topology? ReadTopology(this Invocation invocation)
    {
        var file = invocation.ReadTopologyFile();
        if (file?.Format == FileFormat.Contacts)
        {
            invocation.Context.Warn(
                $"{invocation.Path(Topology)}: only a simulation follows a contact trace in time; "
                    + "this takes every link that is ever there"
            );
        }

        return invocation.ReadTopology(file);
    }

    public static TopologyFile? ReadTopologyFile(this Invocation invocation)
    {
        if (invocation.Has(Links) && invocation.Has(Topology))
        {
            throw new InputException("give --links or --topology, not both");
        }

        invocation.WarnOfIdleFormats();
        var file = invocation.File(Topology) is { } text
            ? TopologyFile.Parse(text.Text, text.Name, invocation.ReadFormat(FileKind.Topology))
            : null;
        invocation.WarnOf(file?.Warnings ?? []);
        return file;
    }

    /// <summary>The topology of a file that has been read, or else of <c>--links</c>, with its costs.</summary>
    public static Topology? ReadTopology(this Invocation invocation, TopologyFile? file)
    {
        var topology = file?.Topology ?? invocation.ReadLinks();
        foreach (string cost in invocation.Texts(Cost))
        {
            topology = invocation.Blame(Cost, () =>
                topology?.WithCost(cost) ?? throw new InputException("a cost needs --links or --topology")
            );
        }

        return topology;
    }

    private static ValueList<double> ReadCostChoices(this Invocation invocation)
    {
        bool hasCosts = invocation.Has(Cost) || invocation.Has(Costs);
        if (hasCosts && invocation.Has(CommonFlags.Protocol) && invocation.ReadProtocol() is { UsesCosts: false } plain)
        {
            invocation.Context.Warn($"protocol '{plain.Name}' uses no costs, so they change nothing");
        }

        return invocation.Text(Costs) is { } list
            ? invocation.Blame(Costs, () => ValueList.Create([.. list.Split(',').Select(LinkCosts.Parse)]))
            : default;
    }

    private static Topology? ReadLinks(this Invocation invocation)
    {
        if (invocation.Text(Links) is not { } links)
        {
            return null;
        }

        var topology = invocation.Blame(Links, () => Model.Topology.Parse(links));
        invocation.WarnOf(NetworkDoubts.OfLinks(topology));
        return topology;
    }

    /// <summary>Adds the flags of the scenario file, if there is one, to those that were given.</summary>
    public static void LoadScenarioFile(this Invocation invocation)
    {
        if (invocation.File(Scenario) is not { } file)
        {
            return;
        }

        bool hasNetwork = invocation.Has(Links) || invocation.Has(Topology);
        if (TraceJson.IsTrace(file))
        {
            invocation.GiveAbsent(TraceJson.Read(file).Scenario);
            if (!hasNetwork)
            {
                invocation.Give(Topology, [file.Name]);
            }

            return;
        }

        var root = YamlText.Parse(file);
        root.RequireVersion(ScenarioVersion);
        invocation.GiveAll(
            root,
            InFile,
            hasNetwork ? ["version", Links.Key, Topology.Key, FormatFlags.Format.Key] : ["version"]
        );
    }

    /// <summary>Gives each flag that is absent its value in a scenario, apart from the topology.</summary>
    private static void GiveAbsent(this Invocation invocation, Scenario scenario)
    {
        var names = scenario.Names;
        Give(Request, [.. scenario.Requests.Select(Spell)]);
        Give(Flow, [.. scenario.Flows.Select(Spell)]);
        foreach (var (budget, flag) in Bounds.Index())
        {
            Give(flag, [scenario.Bounds.Text((Budget)budget)]);
        }

        Give(
            ChangeFlags.Changing,
            [.. scenario.ChangingLinks.Select(link => $"{names[link.One]}-{names[link.Another]}")]
        );
        Give(ChangeFlags.BreaksOnly, scenario.BreaksOnly ? ["true"] : []);
        Give(Order, [Spelling.Of(scenario.Order)]);
        Give(Start, [Spelling.Of(scenario.Start)]);

        string Spell(Request pair) => $"{names[pair.Source]}:{names[pair.Destination]}";

        void Give(Flag flag, string[] values)
        {
            if (values.Length > 0 && !invocation.Has(flag))
            {
                invocation.Give(flag, values);
            }
        }
    }

    private static Flag Bound(string name, string what) =>
        Flag.Value(name, "N", $"How often in a run, over the whole network, {what}. Default: 0.");
}
