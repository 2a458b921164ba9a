using Manet.Checker.Timed;

namespace Manet.Checker.Tests;

public class PackedZoneTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(24)]
    [InlineData(1000)]
    public void A_packed_zone_acts_as_the_plain_one_even_when_the_codes_run_out(int mostCodes)
    {
        var random = new Random(1);
        HashSet<bool> inclusions = [];
        for (int round = 0; round < 200; round++)
        {
            var plain = Draw(random);
            var packed = new PackedZone(new(mostCodes), plain);
            for (int step = 0; step < 6; step++)
            {
                var other = step == 0 ? plain.Copy() : Draw(random);

                Assert.Equal(plain.Includes(other), packed.Includes(other));
                Assert.Equal(other.Includes(plain), packed.IsWithin(other));
                inclusions.Add(plain.Includes(other));

                plain.Widen(other);
                packed.Widen(other);
                Assert.Equal(plain.Bounds, packed.Unpack().Bounds);
            }
        }

        Assert.Equal(2, inclusions.Count);
    }

    private static Zone Draw(Random random)
    {
        var zone = new Zone(room: 4);
        zone.Add(0, -Zone.Unbounded, 0);
        for (int added = 0; added < 3; added++)
        {
            zone.Add(0, random.Next(20), 20 + random.Next(20));
        }

        return zone.Keep([0, 1, 2, 3, 4]);
    }
}
