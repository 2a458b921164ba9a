namespace Manet.Model.Tests.Options;

public sealed class OptionTests
{
    private static readonly Knobs Preset = new();

    [Fact]
    public void Settings_change_a_copy_and_are_recorded_in_one_spelling()
    {
        var (knobs, settings) = Option.Apply(
            Preset,
            ["wait=0.5", " Order = ANY ", "max-hops=3", "is-loud=yes", "share=0.5"],
            "toy"
        );

        Assert.Equal(
            new Knobs
            {
                Wait = Duration.Milliseconds(500),
                Order = DeliveryOrder.Any,
                MaxHops = 3,
                IsLoud = true,
            },
            knobs
        );
        Assert.Equal(["is-loud=on", "max-hops=3", "order=any", "wait=500ms"], settings);
        Assert.Equal(new Knobs(), Preset);
    }

    [Theory]
    [InlineData("max-hop=3", "unknown toy option 'max-hop'; did you mean 'max-hops'?")]
    [InlineData("order=inbx", "did you mean 'inbox'?")]
    [InlineData("is-loud=of", "did you mean")]
    [InlineData("max-hops=0", "a whole number from 1 to 9")]
    [InlineData("max-hops=10", "a whole number from 1 to 9")]
    [InlineData("share=NaN", "a number from 0 to 1")]
    [InlineData("wait=later", "a duration")]
    [InlineData("wait", "option=value")]
    public void A_bad_setting_names_its_cause(string setting, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Option.Apply(Preset, [setting], "toy")).Message);

    [Fact]
    public void A_heading_covers_the_options_up_to_the_next() =>
        Assert.Equal([null, "Shape", "Shape", "Load", "Load"], Option.Of(Preset).Select(option => option.Group));

    private sealed record Knobs
    {
        [Option("a flag")]
        public bool IsLoud { get; init; }

        [OptionGroup("Shape")]
        [Option("a whole number", Min = 1, Max = 9)]
        public int MaxHops { get; init; } = 1;

        [Option("a choice")]
        public DeliveryOrder Order { get; init; }

        [OptionGroup("Load")]
        [Option("a number", Max = 1)]
        public double Share { get; init; } = 0.5;

        [Option("a duration")]
        public Duration Wait { get; init; }
    }
}
