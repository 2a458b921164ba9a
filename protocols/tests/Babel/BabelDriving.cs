using Manet.Protocols.Babel;

namespace Manet.Protocols.Tests.Babel;

/// <summary>What the tests of Babel do with routers.</summary>
internal static class BabelDriving
{
    public static (Router A, Router B, Router C, Router D) Routers(params string[] settings) =>
        Presets.Create("babel", settings).FourRouters();

    /// <summary>A, B and D, each linked to the others and at rest.</summary>
    public static (Router A, Router B, Router D) Triangle(params string[] settings)
    {
        var (a, b, _, d) = Routers(settings);
        Settle((a, b), (a, d), (b, d));
        return (a, b, d);
    }

    /// <summary>Lets linked routers exchange urgent packets until there are none.</summary>
    public static void Settle(params (Router One, Router Another)[] links)
    {
        var hearers = links
            .Concat(links.Select(link => (One: link.Another, Another: link.One)))
            .ToLookup(link => link.One, link => link.Another);
        while (hearers.FirstOrDefault(sender => sender.Key.Timer("urgent") is not null) is { } next)
        {
            next.Key.Send("urgent", [.. next]);
        }
    }

    public static string[] Hear(this Router router, string from, params ValueList<Tlv> tlvs) =>
        router.Receive(from, new BabelPacket(tlvs));

    public static Hello Hello(int number) => new(new((ushort)number), Duration.Seconds(4));
}
