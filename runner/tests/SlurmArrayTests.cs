namespace Manet.Runner.Tests;

public class SlurmArrayTests
{
    [Fact]
    public void Paths_stay_text_in_the_Slurm_script()
    {
        string script = SlurmArray.Script(["study-worker", "/a b/$(id)'"], "/a b/`id`", tasks: 3);

        Assert.Contains("< '/a b/`id`' |", script);
        Assert.EndsWith(@"study-worker '/a b/$(id)'\'''" + "\n", script);
    }

    [Theory]
    [InlineData("4711\n", "4711")]
    [InlineData("4711;west\n", "--clusters=west 4711")]
    [InlineData("Welcome!\nMaintenance; 3 days\n\n4711;west\r\n", "--clusters=west 4711")]
    [InlineData("Welcome!\n", null)]
    [InlineData("", null)]
    public void The_job_to_cancel_is_read_past_any_banner_and_with_its_cluster(string output, string? arguments) =>
        Assert.Equal(arguments?.Split(' '), SlurmArray.ReadSubmission(new StringReader(output)));
}
