using Manet.Protocols.Olsr;

namespace Manet.Protocols.Tests.Olsr;

/// <summary>Drives node A with OLSR's messages. Tests are named after the sections of RFC 3626.</summary>
internal static class OlsrDriving
{
    public static Router Node(params string[] settings) =>
        new(Presets.Create("olsr", settings), "A", "A B C D E F G H");

    public static OlsrHello Hello(
        this Router node,
        string sym = "",
        string mpr = "",
        string asym = "",
        string lost = "",
        int willingness = 3
    ) =>
        new(willingness)
        {
            Symmetric = node.Set($"{sym} {mpr}"),
            Mprs = node.Set(mpr),
            Asymmetric = node.Set(asym),
            Lost = node.Set(lost),
        };

    public static string[] HearHello(
        this Router node,
        string from,
        string sym = "",
        string mpr = "",
        string asym = "",
        string lost = "",
        int willingness = 3
    ) => node.Receive(from, new OlsrPacket(node.Hello(sym, mpr, asym, lost, willingness)));

    /// <summary>Makes a symmetric neighbour, which has these others.</summary>
    public static Router With(this Router node, string neighbour, string others = "", int willingness = 3)
    {
        node.HearHello(neighbour, sym: $"A {others}", willingness: willingness);
        return node;
    }

    /// <summary>Makes a symmetric neighbour that has chosen A as an MPR.</summary>
    public static Router ChosenBy(this Router node, string neighbour, string others = "")
    {
        node.HearHello(neighbour, sym: others, mpr: "A");
        return node;
    }

    public static OlsrTc Tc(
        this Router node,
        string originator,
        string advertised,
        int number = 1,
        int ansn = 1,
        int ttl = 255
    ) => new(node[originator], new((ushort)number), new(new((ushort)ansn), node.Set(advertised)), ttl);

    public static string[] HearTc(
        this Router node,
        string from,
        string originator,
        string advertised,
        int number = 1,
        int ansn = 1,
        int ttl = 255
    ) => node.Receive(from, new OlsrPacket(null, [node.Tc(originator, advertised, number, ansn, ttl)]));

    /// <summary>What the node broadcasts when a timer fires, a line for each packet.</summary>
    public static string[] Says(this Router node, string timer)
    {
        node.Fire(timer);
        return [.. node.Sent.Select(message => message.Describe(node.Names))];
    }

    public static DuplicateSet With(this DuplicateSet set, NodeId originator, OlsrNumber number)
    {
        var more = set.ToBuilder();
        Assert.True(more.Add(originator, number));
        Assert.False(more.Add(originator, number));
        return more.ToSet();
    }

    public static string Mprs(this Router node) => node.Names.Set(((OlsrState)node.State).Mprs);
}
