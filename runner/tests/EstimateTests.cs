namespace Manet.Runner.Tests;

public sealed class EstimateTests
{
    // Student's t for 4 degrees of freedom is 2.776, and the standard error of 1 to 5 is 0.7071.
    [Fact]
    public void The_interval_is_Students() => Assert.Equal("3 (1.04 to 4.96)", $"{Estimate.Of([1, 2, 3, 4, 5])}");

    [Fact]
    public void Ratios_are_averaged_geometrically_and_need_to_be_positive()
    {
        Assert.Equal(1, Estimate.OfRatios([0.5, 2])!.Mean, precision: 9);
        Assert.Null(Estimate.OfRatios([0, 2]));
    }

    [Theory]
    [InlineData(0.2, 0.9, 3, "Reproduced")]
    [InlineData(0.2, 1.1, 3, "Inconclusive")]
    [InlineData(1.0, 1.1, 3, "NotReproduced")]
    [InlineData(-0.5, -0.1, 3, "NotReproduced")]
    [InlineData(-0.5, 1.5, 3, "Inconclusive")]
    [InlineData(0.5, 0.5, 1, "Inconclusive")]
    public void A_claim_is_judged_by_its_whole_interval(double low, double high, int seeds, string finding)
    {
        var claim = new PaperClaim("", "", new Metric("", "", [], []), [], []) { Above = 0, Below = 1 };

        Assert.Equal(finding, $"{claim.Judge(new Estimate((low + high) / 2, low, high, seeds))}");
    }
}
