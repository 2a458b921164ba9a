using FsCheck.Fluent;

namespace Manet.Model.Tests.Collections;

public sealed class NodeSetTests
{
    private static void AssertMembers(IEnumerable<NodeId> expected, NodeSet actual)
    {
        NodeId[] sorted = [.. expected.Distinct().OrderBy(node => node.Index)];
        Assert.Equal(sorted, actual.ToArray());
        Assert.Equal((sorted.Length, sorted.Length == 0), (actual.Count, actual.IsEmpty));
        Assert.True(actual == NodeSet.Create(sorted));
        Assert.Equal(NodeSet.Create(sorted).GetHashCode(), actual.GetHashCode());
    }

    [Fact]
    public void Its_operations_are_those_of_sets() => Seeded.ForAll(Seeded.Ids.ArrayOf().Two(), pair =>
        {
            var (left, right) = pair;
            NodeSet one = [.. left];
            NodeSet another = [.. right];

            AssertMembers(left.Union(right), one.Union(another));
            AssertMembers(left.Intersect(right), one.Intersect(another));
            AssertMembers(left.Except(right), one.Except(another));
            AssertMembers(left.Except(right), right.Aggregate(one, (set, node) => set.Remove(node)));
            Assert.All(right, node => Assert.Equal(left.Contains(node), one.Contains(node)));
        });
}
