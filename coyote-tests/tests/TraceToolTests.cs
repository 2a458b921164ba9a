using Manet.Protocols;

namespace Manet.Coyote.Tests;

/// <summary>What the sampling engines share: the shrinker, and the watch for a repeated state.</summary>
public class TraceToolTests
{
    [Fact]
    public void The_shrinker_drops_what_has_no_part_in_a_violation()
    {
        var scenario = Scenario.Parse("A-B,B-C,C-D", "A:D") with { Bounds = new(Hellos: 2) };
        var shrinker = new TraceShrinker(Presets.Create("adara", "reverse=overwrite"), scenario, Property.LoopFree);
        NetworkEvent[] cause = [new(EventKind.Request, new(0), new(3)), Receive(1, 0), Receive(2, 1), Receive(1, 2)];
        NetworkEvent[] padded =
        [
            new(EventKind.Timer, new(3), NodeId.None) { TimerName = "hello" },
            .. cause[..2],
            Receive(0, 1),
            .. cause[2..],
        ];
        Assert.Equal(cause, shrinker.Shrink(new(padded)).Events);
        Assert.Null(shrinker.Follow(cause[..3], mostEvents: 10));
    }

    [Theory]
    [InlineData("different", true)]
    [InlineData("newer", false)]
    public void The_watch_tells_a_repeated_state_from_a_long_run(string retry, bool repeats)
    {
        var scenario = Scenario.Parse("S-x,x-y,D", "S:D") with { Bounds = new(Retries: 1) };
        var network = new Network(Presets.Create("adara", $"retry={retry}"), scenario, Property.Terminates);
        var watch = new CycleWatch(network);
        var states = new List<object> { network.Snapshot() };
        NetworkEvent[] script =
        [
            new(EventKind.Request, new(0), new(3)),
            new(EventKind.Timer, new(0), new(3)) { TimerName = "retry" },
            Receive(1, 0),
            Receive(1, 0),
        ];
        int? start = null;
        foreach (var happening in script.Concat(TraceShrinker.Finish(network)).TakeWhile(_ => start is null).Take(200))
        {
            network.Apply(happening);
            start = watch.After(happening);
            Assert.Equal(states.IndexOf(network.Snapshot()), start ?? -1);
            states.Add(network.Snapshot());
        }

        Assert.Equal((repeats, !repeats), (start is not null, network.IsAtRest));
    }

    private static NetworkEvent Receive(int node, int from) => new(EventKind.Receive, new(node), new(from));
}
