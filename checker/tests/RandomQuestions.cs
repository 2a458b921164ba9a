using Manet.Protocols;

namespace Manet.Checker.Tests;

/// <summary>Small questions drawn from a seed.</summary>
internal static class RandomQuestions
{
    private static readonly string[] Protocols =
    [
        "adara",
        "adara-prose",
        "adara-repaired",
        "adara broken=infinite",
        "adara reverse=overwrite",
        "adara empty=send",
        "aodv",
        "aodv-rfc",
        "aodv-agg",
        "dsr",
        "dsr-agg",
        "dsdv",
    ];

    /// <summary>About a <see cref="Scrambled"/> protocol, and one of the four common properties.</summary>
    public static Question OfScrambled(int seed)
    {
        var random = new Random(seed);
        var scenario = Scenario(random);
        return Ask(random, new Scrambled(seed, scenario.Topology.Count), scenario);
    }

    /// <summary>
    /// About a <see cref="Latch"/> protocol, with one queue for each node, where the reduction looks furthest ahead.
    /// </summary>
    public static Question OfLatch(int seed)
    {
        var random = new Random(seed);
        var scenario = Scenario(random) with { Order = DeliveryOrder.Inbox };
        return Ask(random, new Latch(seed, scenario.Topology.Count), scenario);
    }

    /// <summary>About a shipped protocol, sound or broken, and any of its properties.</summary>
    public static Question OfShipped(int seed)
    {
        var random = new Random(seed);
        string[] words = Protocols[random.Next(Protocols.Length)].Split(' ');
        return Ask(random, Presets.Create(words[0], words[1..]), Scenario(random));
    }

    /// <summary>
    /// Of any of those kinds, with links that change: once, twice, three times or without limit, and in half of the
    /// questions only some of them or only by breaking.
    /// </summary>
    public static Question Moving(int seed)
    {
        var question = (seed % 8) switch
        {
            0 => OfShipped(seed / 8),
            1 or 2 or 3 => OfLatch(seed),
            _ => OfScrambled(seed / 2),
        };
        var random = new Random(~seed);
        var scenario = question.Scenario;
        int[] counts = [1, 1, 1, 1, 2, 2, 3, Bounds.Unlimited];
        int changes = counts[random.Next(counts.Length)];
        var pairs = (
            from one in scenario.Names.Ids
            from another in scenario.Names.Ids
            where one.Index < another.Index
            select (one, another)
        ).ToArray();
        random.Shuffle(pairs);
        return question with
        {
            Scenario = scenario with
            {
                Bounds = (random.Next(2) == 0 ? scenario.Bounds : default) with { Changes = changes },
                ChangingLinks = changes > 2 || random.Next(3) == 0 ? [.. pairs[..random.Next(1, 4)]] : [],
                BreaksOnly = random.Next(5) == 0,
                Order = random.Next(2) == 0 ? DeliveryOrder.Inbox : scenario.Order,
            },
        };
    }

    private static Question Ask(Random random, Protocol protocol, Scenario scenario)
    {
        Property[] properties = [Property.LoopFree, .. Property.Of(protocol)];
        return new(protocol, scenario, properties[random.Next(properties.Length)]);
    }

    private static Scenario Scenario(Random random)
    {
        int nodes = random.Next(3, 5);
        var topology = Topology.Unlinked(NodeNames.Numbered(nodes));
        for (int node = 1; node < nodes; node++)
        {
            topology = topology.Link(new(node), new(random.Next(node)));
        }

        int from = random.Next(nodes);
        int to = random.Next(nodes);
        topology = from == to ? topology : topology.Link(new(from), new(to), twoWay: random.Next(4) > 0);
        Bounds bounds = default;
        for (int count = random.Next(3); count > 0; count--)
        {
            var budget =
                random.Next(3) == 0 ? (Budget)random.Next(2) : (Budget)random.Next(Enum.GetValues<Budget>().Length);
            bounds = bounds.With(budget, bounds[budget] + 1);
        }

        ValueList<Request> requests =
        [
            .. Enumerable
                .Range(0, random.Next(1, 3))
                .Select(_ => new Request(new(random.Next(nodes - 1)), new(nodes - 1))),
        ];
        return new(topology)
        {
            Requests = requests,
            Flows = requests[..1],
            Bounds = bounds,
            Order = (DeliveryOrder)random.Next(3),
        };
    }
}
