namespace Manet.Checker.Tests;

public class StateSetTests
{
    [Fact]
    public void Keeps_every_state_exactly_while_its_fields_widen()
    {
        const int Width = 12;
        var random = new Random(1);
        HashSet<ValueList<int>> known = [];
        List<int[]> order = [];
        using var set = new StateSet(Width);
        for (int bits = 1; bits <= 31; bits++)
        {
            for (int batch = 0; batch < 8; batch++)
            {
                int[][] states =
                [
                    .. Enumerable
                        .Range(0, random.Next(1, StateSet.LargestBatch + 1))
                        .Select(_ =>
                            order.Count > 0 && random.Next(3) == 0 ? order[random.Next(order.Count)] : Draw(bits)
                        ),
                ];
                int[][] fresh = [.. states.Where(state => known.Add([.. state]))];
                order.AddRange(fresh);

                Assert.Equal(fresh.Length, set.Add([.. states.SelectMany(state => state)]));
            }
        }

        int[] all = new int[set.Count * Width];
        set.Read(0, all);
        Assert.Equal(order.SelectMany(state => state), all);
        Assert.Equal(Enumerable.Range(0, order.Count), order.Select(state => set.IndexOf(state)));
        Assert.Equal(-1, set.IndexOf(Draw(31)));

        int[] Draw(int bits) =>
            [.. Enumerable.Range(0, Width).Select(field => (int)random.NextInt64(1L << Math.Max(0, bits - field)))];
    }
}
