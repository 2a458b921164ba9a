using Manet.Protocols.Aodv;

namespace Manet.Protocols.Tests.Aodv;

/// <summary>
/// The AODV router x, with the neighbours m, n and q, among the sources S and A and the destination D.
/// </summary>
internal sealed class AodvRouter(Protocol protocol)
{
    public AodvRouter(string settings = "", string protocol = "aodv")
        : this(Presets.Create(protocol, settings.Split(' ', StringSplitOptions.RemoveEmptyEntries))) { }

    public Router Node { get; } = new(protocol, "x", "S A m n q x D");

    /// <summary>A router on the path S, m, x, q, D, which has just passed a request and its reply on.</summary>
    public static AodvRouter OnPath(string settings = "", string protocol = "aodv")
    {
        var router = new AodvRouter(settings, protocol);
        router.Request("m");
        router.Reply("q");
        return router;
    }

    /// <summary>The transmissions among a step's effects.</summary>
    public static string[] Sends(string[] effects) =>
        [
            .. effects.Where(effect =>
                effect.StartsWith("to ", StringComparison.Ordinal)
                || effect.StartsWith("broadcast ", StringComparison.Ordinal)
            ),
        ];

    public string? Route(string destination) => Node.Row("route", destination);

    public string[] Request(
        string from,
        string origin = "S",
        uint id = 1,
        uint? wanted = null,
        uint number = 2,
        int hops = 1,
        int ttl = 34,
        string about = "D",
        Func<AodvRequest, AodvRequest>? change = null
    )
    {
        var request = new AodvRequest(
            new(id),
            Node.Advert(origin, number, hops),
            Node[about],
            wanted is { } least ? new SeqNo(least) : null,
            ttl
        );
        return Node.Receive(from, change?.Invoke(request) ?? request);
    }

    public string[] Reply(
        string from,
        uint number = 5,
        int hops = 1,
        string origin = "S",
        string about = "D",
        int ttl = 9,
        bool wantsAck = false,
        Duration stamp = default
    ) =>
        Node.Receive(
            from,
            new AodvReply(Node.Advert(about, number, hops), Node[origin], ttl, Duration.Seconds(6))
            {
                WantsAck = wantsAck,
                Stamp = stamp,
            }
        );

    public string[] Hello(string from, uint number = 1) =>
        Node.Receive(from, new AodvHello(Node.Advert(from, number, 0), Duration.Seconds(2)));

    public string[] Ack(string from) => Node.Receive(from, AodvAck.Instance);

    public string[] Error(string from, uint number = 6, string about = "D", bool noDelete = false) =>
        Node.Receive(
            from,
            new AodvError(
                [.. Node.Set(about).Select(destination => new Unreachable(destination, new(number)))],
                noDelete
            )
        );

    public string[] Packet(string from, string source = "S", string destination = "D") =>
        Node.Receive(from, Node.Packet(source, destination));

    /// <summary>A packet for D that had come this many hops does not reach the next.</summary>
    public string[] FailPacket(string neighbour, int hops = 2, string source = "S") =>
        Node.FailSend(neighbour, Node.Packet(source, "D") with { Hops = hops + 1 });

    public string[] FailReply(string neighbour) =>
        Node.FailSend(neighbour, new AodvReply(Node.Advert("x", 1, 0), Node["S"], 9, Duration.Seconds(6)));
}
