using Manet.Protocols;

namespace Manet.Coyote.Tests;

/// <summary>What the sampling engines share: the shrinker, the corpus, and the watch for a repeated state.</summary>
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
        foreach (var happening in script.Concat(network.OwedUntilRest()).TakeWhile(_ => start is null).Take(200))
        {
            network.Apply(happening);
            start = watch.After(happening);
            Assert.Equal(states.IndexOf(network.Snapshot()), start ?? -1);
            states.Add(network.Snapshot());
        }

        Assert.Equal((repeats, !repeats), (start is not null, network.IsAtRest));
    }

    [Fact]
    public void The_corpus_favours_rare_states_and_keeps_several_ways_to_each()
    {
        var corpus = new Corpus<string, string>();
        var random = new Random(1);
        Assert.Null(corpus.Draw(random.Next));
        foreach (string state in Enumerable.Repeat("common", 1000))
        {
            corpus.Visit(state, "usual way");
        }

        corpus.Visit("rare", "one way");
        corpus.Visit("rare", "another way");
        var drawn = Enumerable.Range(0, 200).CountBy(_ => corpus.Draw(random.Next)!).ToDictionary();
        Assert.InRange(drawn["usual way"], 10, 40);
        Assert.InRange(drawn["one way"], 60, 115);
    }

    private static NetworkEvent Receive(int node, int from) => new(EventKind.Receive, new(node), new(from));
}
