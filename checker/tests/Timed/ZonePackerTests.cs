using Manet.Checker.Timed;

namespace Manet.Checker.Tests.Timed;

public class ZonePackerTests
{
    private const int Instants = 6;

    // The wider spread gives more different bounds than two bytes can number.
    [Theory]
    [InlineData(2)]
    [InlineData(1_000_000)]
    public void A_packed_zone_acts_as_the_plain_one(int spread)
    {
        var random = new Random(1);
        var packer = new ZonePacker();
        HashSet<bool> inclusions = [];
        for (int round = 0; round < 2000; round++)
        {
            var zone = Draw(random, spread);
            for (int step = 0; step < 4; step++)
            {
                var packed = packer.Pack(zone);
                var other = step == 0 ? zone.Copy() : Draw(random, spread);

                Assert.Equal(BoundsOf(zone), BoundsOf(packer.Unpack(packed)));
                Assert.Equal(zone.Includes(other), packer.Includes(packed, other));
                inclusions.Add(zone.Includes(other));
                zone.Widen(other);
            }
        }

        Assert.Equal(2, inclusions.Count);
    }

    private static long[] BoundsOf(Zone zone) =>
        [.. Enumerable.Range(0, Instants * Instants).Select(at => zone[at / Instants, at % Instants])];

    private static Zone Draw(Random random, int spread)
    {
        var zone = new Zone(room: Instants - 1);
        zone.Add(0, -Zone.Unbounded, 0);
        while (zone.Count < Instants)
        {
            int least = random.Next(spread);
            zone.Add(random.Next(zone.Count), least, least + (random.Next(2) * random.Next(spread)));
        }

        return zone;
    }
}
