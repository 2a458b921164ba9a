namespace Manet.Model.Tests.Networks;

public sealed class CostAssignmentsTests
{
    private static readonly NodeId A = new(0);
    private static readonly NodeId B = new(1);
    private static readonly NodeId D = new(3);

    private static readonly Scenario Line = Scenario.Parse("A-B,B-C,C-D") with
    {
        Costs = [1, 2],
        Bounds = new(Changes: 1),
    };

    [Fact]
    public void Only_a_link_that_is_there_or_may_appear_gets_each_cost()
    {
        Assert.Equal(1 << 6, Count(Line));
        Assert.Equal(1 << 3, Count(Line with { Bounds = default }));
        Assert.Equal(1 << 3, Count(Line with { BreaksOnly = true }));
        Assert.Equal(1 << 4, Count(Line with { ChangingLinks = [(B, A), (A, D), (D, A)] }));
    }

    private static int Count(Scenario scenario) =>
        new CostAssignments(new Diary(usesCosts: true), scenario).All.Count();
}
