using FsCheck.Fluent;

namespace Manet.Model.Tests.Collections;

public sealed class NodeArrayTests
{
    [Fact]
    public void It_holds_what_a_dictionary_does_and_a_builder_leaves_earlier_tables_alone() =>
        Seeded.ForAll(Seeded.Ids.Zip(Gen.Choose(0, 2)).ListOf(), updates =>
        {
            Dictionary<NodeId, int> expected = [];
            NodeArray<int> array = default;
            var builder = array.ToBuilder();
            List<(NodeArray<int> Set, NodeArray<int> Built)> versions = [];
            foreach (var (node, value) in updates)
            {
                expected[node] = value;
                array = array.Set(node, value);
                builder.Set(node, value);
                Assert.Equal(value, builder[node]);
                if (node.Index % 4 == 0)
                {
                    versions.Add((array, builder.ToArray()));
                }
            }

            Assert.All(versions, version => Assert.Equal(version.Set, version.Built));
            Assert.Equal(array, builder.ToArray());
            Assert.All(expected, entry => Assert.Equal(entry.Value, array[entry.Key]));
            Assert.Equal([.. expected.Keys.Where(node => expected[node] != 0)], array.Keys);
            Assert.Equal(default, expected.Keys.Aggregate(array, (rest, node) => rest.Set(node, 0)));
        });

    [Fact]
    public void No_node_has_no_entry_and_can_get_none()
    {
        var array = default(NodeArray<string>).Set(new(0), "A");

        Assert.Null(array[NodeId.None]);
        Assert.Throws<ArgumentOutOfRangeException>(() => array.ToBuilder().Set(NodeId.None, "B"));
    }
}
