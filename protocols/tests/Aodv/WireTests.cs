using Manet.Protocols.Aodv;

namespace Manet.Protocols.Tests.Aodv;

/// <summary>RFC 3561, section 5. S is 10.0.0.1, A is 10.0.0.2 and D is 10.0.0.7.</summary>
public sealed class WireTests
{
    private readonly Router x = new AodvRouter().Node;

    private static void Encodes(Message message, string kind, int ttl, string words, Duration? carried = null)
    {
        var datagram = message.Encode(carried)!;

        Assert.Equal(
            (kind, 654, ttl, words),
            (
                message.Kind,
                (int)datagram.Port,
                (int)datagram.TimeToLive,
                string.Join(' ', datagram.Payload.ToArray().Chunk(4).Select(Convert.ToHexString))
            )
        );
        Assert.Equal(DataPacket.IpAndUdpBytes + datagram.Payload.Length, message.Bytes);
    }

    [Fact]
    public void Section_5_1_request()
    {
        var request = new AodvRequest(new(9), x.Advert("S", 0x01020304, 3), x["D"], null, 32);

        Encodes(request, "RREQ", 32, "01080003 00000009 0A000007 00000000 0A000001 01020304");
        Encodes(
            request with
            {
                Wanted = new SeqNo(5),
                Marks = RequestMarks.Gratuitous | RequestMarks.DestinationOnly,
                Locality = 4,
                Strayed = 1,
            },
            "RREQ",
            32,
            "01300003 00000009 0A000007 00000005 0A000001 01020304 40020401"
        );
    }

    [Fact]
    public void Section_5_2_reply_with_its_own_or_a_carried_lifetime()
    {
        var reply = new AodvReply(x.Advert("D", 5, 2), x["S"], 9, Duration.Seconds(6));

        Encodes(reply, "RREP", 9, "02000002 0A000007 00000005 0A000001 00001770");
        var asking = reply with { WantsAck = true };
        Encodes(asking, "RREP", 9, "02400002 0A000007 00000005 0A000001 000000FF", Duration.Milliseconds(255));
    }

    [Fact]
    public void Section_5_3_error()
    {
        Encodes(
            new AodvError([new(x["A"], new(1)), new(x["D"], new(6))]),
            "RERR",
            1,
            "03000002 0A000002 00000001 0A000007 00000006"
        );
        Encodes(new AodvError([new(x["D"], new(6))], NoDelete: true), "RERR", 1, "03800001 0A000007 00000006");
    }

    [Fact]
    public void Section_5_4_acknowledgement() => Encodes(AodvAck.Instance, "RREP-ACK", 1, "0400");

    [Fact]
    public void Section_6_9_hello() =>
        Encodes(
            new AodvHello(x.Advert("D", 5, 0), Duration.Seconds(2)),
            "HELLO",
            1,
            "02000000 0A000007 00000005 0A000007 000007D0"
        );
}
