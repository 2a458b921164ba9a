namespace Manet.Model.Tests.Collections;

public sealed class ValueListTests
{
    private static readonly ValueList<int> List = [1, 2, 3];

    [Fact]
    public void It_is_equal_by_content_and_order()
    {
        Assert.True(List == [1, 2, 3]);
        Assert.False(List == [3, 2, 1]);
        Assert.Equal(List.GetHashCode(), List.Add(4).RemoveAt(3).GetHashCode());
        Assert.True(List.RemoveAll(_ => true) == default);
    }

    [Fact]
    public void Edits_leave_the_original_alone() =>
        Assert.Equal(
            ["[1, 9, 2, 3]", "[1, 9, 3]", "[1, 3]", "[2]", "[2, 3]", "[1, 2, 3]"],
            new[]
            {
                List.Insert(1, 9),
                List.SetItem(1, 9),
                List.RemoveAt(1),
                List.RemoveAll(item => item % 2 == 1),
                List[1..],
                List,
            }.Select(list => list.ToString())
        );
}
