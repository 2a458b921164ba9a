namespace Manet.Model.Tests.Properties;

public sealed class StepViewTests
{
    private static readonly TimerKind Wait = new("wait", TimerRole.Timeout);

    [Fact]
    public void Timers_that_are_set_extended_or_inherited_are_shown_apart_from_those_that_are_stopped()
    {
        var protocol = new Networks.Diary();
        var node = new NodeContext(protocol, nodes: 1);
        TimerId[] timers = [.. Enumerable.Range(0, 4).Select(tag => Wait.For(NodeId.None, tag))];
        node.SetTimer(timers[0], Duration.Seconds(1));
        node.ExtendTimer(timers[1], Duration.Seconds(2));
        node.InheritTimer(timers[2], Duration.Seconds(3));
        node.CancelTimer(timers[3]);

        var step = new StepView(protocol, new(["A"]), node.Id, null, Input.Start, new(), [.. node.Effects]);

        Assert.Equal(timers[..3].Select(timer => (timer, Duration.Seconds(timer.Tag + 1))), step.TimersSet);
        Assert.Equal([timers[3]], step.TimersCancelled);
    }
}
