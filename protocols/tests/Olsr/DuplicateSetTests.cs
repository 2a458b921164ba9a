using Manet.Protocols.Olsr;

namespace Manet.Protocols.Tests.Olsr;

public sealed class DuplicateSetTests
{
    [Theory]
    [InlineData(0, 10)]
    [InlineData(100, 20)]
    [InlineData(65_530, 12)]
    public void It_holds_any_numbers_and_is_equal_by_content(int first, int spread)
    {
        var random = new Random(1);
        HashSet<(NodeId Originator, OlsrNumber Number)> expected = [];
        DuplicateSet set = default;
        for (int step = 0; step < 2000; step++)
        {
            var originator = new NodeId(63 + (65 * random.Next(3)));
            var number = new OlsrNumber((ushort)(first + random.Next(spread)));
            bool isHeld = !expected.Add((originator, number)) && expected.Remove((originator, number));

            Assert.Equal(isHeld, set.Contains(originator, number));
            set = isHeld ? set.Remove(originator, number) : set.With(originator, number);
            Assert.Equal(
                set,
                expected.Aggregate(default(DuplicateSet), (all, held) => all.With(held.Originator, held.Number))
            );
        }

        Assert.Equal(default, expected.Aggregate(set, (rest, held) => rest.Remove(held.Originator, held.Number)));
    }
}
