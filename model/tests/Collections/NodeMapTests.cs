using FsCheck;
using FsCheck.Fluent;

namespace Manet.Model.Tests.Collections;

public sealed class NodeMapTests
{
    // A value of zero stands for a removal.
    private static readonly Gen<(NodeId Node, int Value)[]> Edits = Seeded
        .Ids.Zip(Gen.Choose(0, 2))
        .Select(pair => (pair.Item1, pair.Item2))
        .ArrayOf();

    private static NodeMap<int> Apply(IEnumerable<(NodeId Node, int Value)> edits, NodeMap<int> start = default) =>
        edits.Aggregate(start, (map, edit) => edit.Value == 0 ? map.Remove(edit.Node) : map.Set(edit.Node, edit.Value));

    private static (NodeId Node, int Value)[] Survivors((NodeId Node, int Value)[] edits) =>
        [
            .. edits
                .GroupBy(edit => edit.Node)
                .Select(group => group.Last())
                .Where(edit => edit.Value != 0)
                .OrderBy(edit => edit.Node.Index),
        ];

    [Fact]
    public void It_holds_the_last_value_of_each_node_by_rising_id() => Seeded.ForAll(Edits, edits =>
        {
            var map = Apply(edits);
            var expected = Survivors(edits);

            Assert.Equal(expected, map.Select(entry => (entry.Key, entry.Value)));
            Assert.Equal(expected.Select(edit => edit.Node), map.Keys);
            Assert.Equal((expected.Length, expected.Length == 0), (map.Count, map.IsEmpty));
            foreach (var (node, _) in edits)
            {
                int value = expected.FirstOrDefault(edit => edit.Node == node).Value;
                Assert.Equal((value, value != 0, value != 0), (map[node], map.Contains(node), map.TryGet(node, out _)));
            }
        });

    [Fact]
    public void A_builder_gives_what_single_updates_do_and_changes_no_table_that_was_given_out() =>
        Seeded.ForAll(Edits.Two(), pair =>
        {
            var start = Apply(pair.Item1);
            var builder = start.ToBuilder();
            var again = pair.Item1.Concat(pair.Item2).Select(edit => (edit.Node, Value: edit.Value * 3)).ToArray();

            var first = Build([.. pair.Item2, .. again]);
            var second = Build([.. pair.Item1, .. pair.Item2]);

            Assert.True(start == Apply(pair.Item1));
            Assert.True(first == Apply([.. pair.Item1, .. pair.Item2, .. again]));
            Assert.True(second == Apply([.. pair.Item1, .. pair.Item2]));

            NodeMap<int> Build((NodeId Node, int Value)[] edits)
            {
                foreach (var (node, value) in edits)
                {
                    if (value == 0)
                    {
                        builder.Remove(node);
                    }
                    else
                    {
                        builder.Set(node, value);
                    }
                }

                return builder.ToMap();
            }
        });

    [Fact]
    public void Equality_does_not_depend_on_how_it_was_built() => Seeded.ForAll(Edits, edits =>
        {
            var map = Apply(edits);
            var direct = Apply(Survivors(edits).Reverse());

            Assert.True(map == direct);
            Assert.Equal(map.GetHashCode(), direct.GetHashCode());
            Assert.All(edits, edit => Assert.False(map == map.Set(edit.Node, 9)));
        });

    [Fact]
    public void Differences_are_the_nodes_whose_values_differ() => Seeded.ForAll(Edits.Two(), pair =>
        {
            var before = Apply(pair.Item1);
            var after = Apply(pair.Item2, before);
            List<NodeId> found = [];

            after.AddDifferences(before, (one, another) => one == another, found);

            Assert.Equal(before.Keys.Union(after.Keys).Where(node => before[node] != after[node]), found);
        });

    [Fact]
    public void Updating_one_of_ten_thousand_entries_copies_under_a_kilobyte()
    {
        var map = Apply(Enumerable.Range(0, 10_000).Select(index => (new NodeId(index), 1)));
        long before = GC.GetAllocatedBytesForCurrentThread();

        var updated = map.Set(new NodeId(5000), 2);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 1, 1024);
        Assert.Equal((1, 2), (map[new NodeId(5000)], updated[new NodeId(5000)]));
    }

    [Fact]
    public void No_node_has_no_entry() => Assert.False(Apply([(new NodeId(7), 1)]).Contains(NodeId.None));
}
