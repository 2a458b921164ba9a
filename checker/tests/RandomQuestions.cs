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

        int from = random.Next(nodes),
            to = random.Next(nodes);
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
