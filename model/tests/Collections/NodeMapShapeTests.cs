namespace Manet.Model.Tests.Collections;

public class NodeMapShapeTests
{
    [Theory]
    [InlineData(12, 1)]
    [InlineData(70, 1)]
    [InlineData(24, 700)]
    [InlineData(40, 50_000_000)]
    public void Leaves_split_and_merge_so_that_a_map_depends_only_on_its_entries(int keys, int spacing)
    {
        var random = new Random(keys);
        int[] pool = [.. Enumerable.Range(0, keys).Select(key => key < keys / 2 ? key : key * spacing)];
        SortedDictionary<int, string> expected = [];
        NodeMap<string> map = default;
        for (int step = 0; step < 1500; step++)
        {
            var earlier = map;
            var key = pool[random.Next(keys)];
            var value = $"{random.Next(2)}";

            // The map grows and drains in turn, so it passes every size.
            bool adds = random.Next(10) < (step / 150 % 2 == 0 ? 8 : 1);
            map = adds ? map.Set(new(key), value) : map.Remove(new(key));
            expected.Remove(key, out string? old);
            if (adds)
            {
                expected[key] = value;
            }

            var rebuilt = expected
                .Reverse()
                .Aggregate(default(NodeMap<string>), (built, entry) => built.Set(new(entry.Key), entry.Value));
            List<NodeId> differences = [];
            rebuilt.AddDifferences(earlier, (one, another) => one == another, differences);
            Assert.True(expected.SequenceEqual(map.Select(entry => KeyValuePair.Create(entry.Key.Index, entry.Value))));
            Assert.True(pool.Append(-1).All(other => map[new(other)] == expected.GetValueOrDefault(other)));
            Assert.Equal((true, expected.Count, old == map[new(key)]), (map == rebuilt, map.Count, map == earlier));
            Assert.Equal(map == earlier ? [] : [new NodeId(key)], differences);
        }
    }
}
