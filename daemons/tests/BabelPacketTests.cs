using System.Net;

namespace Manet.Daemons.Tests;

public class BabelPacketTests
{
    private const string RouterId = "060a 0000 0000000000000007";
    private const string First = "081a 02 80 80 00 0640 0005 0100 fd000000000000000000000000000001";
    private const string Compressed = "080b 02 00 80 0f 0640 0006 0000 02";

    [Fact]
    public void An_update_takes_the_router_id_and_the_default_prefix_before_it()
    {
        var interval = Duration.Seconds(16);
        Assert.Equal(
            [
                new(IPNetwork.Parse("fd00::1/128"), 7, new(5), 256, interval),
                new BabelUpdate(IPNetwork.Parse("fd00::2/128"), 7, new(6), 0, interval),
            ],
            Parse($"00 {RouterId} {First} 01020000 {Compressed}").Updates
        );
    }

    [Fact]
    public void A_prefix_may_give_the_router_id() =>
        Assert.Equal(0x0A010002ul, Parse("080e 01 40 20 00 0640 0005 0100 0a010002").Updates[0].RouterId);

    [Fact]
    public void A_wildcard_retraction_needs_no_router_id() =>
        Assert.True(Parse("080a 00 00 00 00 0640 0000 ffff").Updates is [{ Prefix: null, IsRetraction: true }]);

    [Theory]
    [InlineData(First)]
    [InlineData(RouterId + Compressed)]
    [InlineData(RouterId + "080a 00 00 00 00 0640 0000 0001")]
    [InlineData(RouterId + "0810 01 00 20 00 0640 0005 0100 0a010002 8000")]
    [InlineData(RouterId + "080b 02 00 80 00 0640 0005 0100 fd")]
    public void What_a_receiver_must_ignore_is_no_update(string body) => Assert.Empty(Parse(body).Updates);

    [Fact]
    public void No_damaged_packet_throws_or_gains_updates()
    {
        byte[] whole = Datagram(RouterId + First + Compressed);
        foreach (int place in Enumerable.Range(0, whole.Length))
        {
            foreach (byte value in Enumerable.Range(0, 256).Select(value => (byte)value))
            {
                byte[] damaged = [.. whole[..place], value, .. whole[(place + 1)..]];
                Assert.InRange(BabelPacket.Parse(damaged)?.Updates.Count ?? 0, 0, 2);
            }
        }
    }

    internal static byte[] Datagram(string body)
    {
        byte[] bytes = Convert.FromHexString(body.Replace(" ", ""));
        return [42, 2, 0, (byte)bytes.Length, .. bytes];
    }

    private static BabelPacket Parse(string body) => BabelPacket.Parse(Datagram(body))!;
}
