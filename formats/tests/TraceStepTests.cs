using Manet.Protocols;

namespace Manet.Formats.Tests;

public class TraceStepTests
{
    private static readonly NodeId A = new(0);
    private static readonly NodeId B = new(1);
    private static readonly NodeId D = new(2);

    [Fact]
    public void The_last_step_closes_the_loop()
    {
        var steps = AdaraLoop.Trace.StepsOn(Presets.Create("adara"));
        var last = steps[^1];

        Assert.Equal(9, steps.Count);
        Assert.Equal((EventKind.Receive, B, A, "RREP"), (last.Kind, last.Node, last.Peer, last.Message!.Kind));
        Assert.Equal((B, A), (last.Routes(A).NextHop(D), last.Routes(B).NextHop(D)));
        Assert.True(steps[^2].Routes(B).NextHop(D).IsNone);
        Assert.Equal("D", Assert.Single(last.Changes).Key);
        Assert.StartsWith("B receives RREP", last.ToString());
    }

    [Fact]
    public void What_is_received_was_sent_by_the_peer_before()
    {
        var steps = AdaraLoop.Trace.StepsOn(Presets.Create("adara"));
        var received = steps.Index().Where(step => step.Item.Kind == EventKind.Receive).ToList();

        Assert.Equal(6, received.Count);
        foreach (var (index, step) in received)
        {
            var sent = steps
                .Take(index)
                .Where(earlier => earlier.Node == step.Peer)
                .SelectMany(earlier => earlier.Sent);
            Assert.Contains((NodeId.None, step.Message!), sent);
        }
    }

    [Fact]
    public void A_step_keeps_the_links_of_its_time()
    {
        NetworkEvent[] events = [new(EventKind.LinkDown, A, B), new(EventKind.LinkUp, A, D)];
        var scenario = Scenario.Parse("A-B,B-D") with { Bounds = new(Changes: 2) };
        var trace = new Trace("adara", [], scenario, "loop-free", [.. events]);

        Assert.Equal(
            [(false, false), (false, true)],
            trace.StepsOn(Presets.Create("adara")).Select(step => (step.Links.Reaches(A, B), step.Links.Reaches(A, D)))
        );
    }

    [Fact]
    public void The_steps_end_where_a_protocol_leaves_the_trace() =>
        Assert.InRange(AdaraLoop.Trace.StepsOn(Presets.Create("aodv")).Count, 0, AdaraLoop.Trace.Length - 1);
}
