using Manet.Protocols.Adara;

namespace Manet.Protocols.Tests.Adara;

/// <summary>
/// One ADARA router among the origins S and A, the neighbours m, n and q, the relay x and the destination D.
/// </summary>
internal sealed class AdaraRouter(string protocol, string settings = "", string self = "x")
{
    public Router Node { get; } =
        new(
            Presets.Create(protocol, settings.Split(' ', StringSplitOptions.RemoveEmptyEntries)),
            self,
            "S A m n q x D"
        );

    /// <summary>What the last step sent.</summary>
    public string[] Sent => [.. Node.Sent.Select(message => message.Describe(Node.Names))];

    public string? Route(string destination) => Node.Row("route", destination);

    public string? Pending => Node.Row("pending", "D");

    public string[] Hello(string from, uint number = 1) =>
        Node.Receive(from, new AdaraHello(Node.Advert(from, number, 0)));

    /// <summary>
    /// A request for D whose origin is one hop behind the sender unless <paramref name="hops"/> says otherwise.
    /// </summary>
    public string[] Request(
        string from,
        string origin,
        uint id = 1,
        uint? wanted = null,
        uint number = 2,
        int hops = 1,
        bool isUrgent = false
    ) =>
        Node.Receive(
            from,
            new AdaraRequest(Hsn(from), new(id), Node.Advert(origin, number, hops), Node["D"], Number(wanted))
            {
                IsUrgent = isUrgent,
            }
        );

    public string[] Reply(string from, string designated, uint number = 5, int hops = 1) =>
        Node.Receive(from, new AdaraReply(Hsn(from), Node.Advert("D", number, hops), Node.Set(designated)));

    public string[] Join(string from, string leader, string? upstream = "x", uint? wanted = null) =>
        Node.Receive(
            from,
            new AdaraJoin(
                Hsn(from),
                Node[leader],
                Node["D"],
                Number(wanted),
                upstream is null ? NodeId.None : Node[upstream]
            )
        );

    public string[] Error(string from, string unreachable) =>
        Node.Receive(from, new AdaraError(Hsn(from), Node.Set(unreachable)));

    private static SeqNo? Number(uint? value) => value is { } given ? new SeqNo(given) : null;

    private Advertisement Hsn(string from) => Node.Advert(from, 1, 0);
}
