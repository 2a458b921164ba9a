namespace Manet.Model.Tests.Traces;

/// <summary>A asks, and B ignores it. The trace of that is then run on protocols in which B says something.</summary>
public sealed class ReplayTests
{
    private static readonly Scenario Pair = Scenario.Parse("A-B", "A:B");

    public enum Response
    {
        None,
        Route,
        Chatter,
        EndlessChatter,
    }

    [Theory]
    [InlineData(Response.None, Outcome.Violated, 2)]
    [InlineData(Response.Route, Outcome.Passed, 3)]
    [InlineData(Response.Chatter, Outcome.Violated, 3)]
    [InlineData(Response.EndlessChatter, Outcome.Undecided, 2)]
    public void A_property_of_rest_is_judged_when_the_changed_protocol_has_come_to_rest(
        Response response,
        Outcome outcome,
        int steps
    )
    {
        var trace = Starved(Pair).Trace!;

        trace.RunOn(new Responder(response)).Expect(outcome);
        Assert.Equal(steps, trace.StepsOn(new Responder(response)).Count);
    }

    [Fact]
    public void A_timed_trace_that_ends_before_rest_settles_nothing()
    {
        var timed = Starved(Pair).Trace! with { Delays = new(Duration.Zero, Duration.Seconds(1)) };

        Assert.Equal(
            "all 2 events happen, but the network is not at rest after them, so discovery is not judged",
            timed.RunOn(new Responder(Response.Chatter)).Expect(Outcome.Undecided).Summary
        );
    }

    [Fact]
    public void Unlimited_changes_are_told_as_the_flag_spells_them() =>
        Assert.Contains("; changes any\n", Starved(Pair with { Bounds = new(Changes: Bounds.Unlimited) }).Explain());

    private static Verdict Starved(Scenario scenario) =>
        Verdict.Violated(
            new Responder(Response.None),
            scenario,
            Property.Discovery,
            [new(EventKind.Request, new(0), new(1)), new(EventKind.Receive, new(1), new(0))],
            "test"
        );

    private sealed record Word(string Text) : Message
    {
        public override string Kind => Text;

        public override int Bytes => Text.Length;
    }

    private sealed class Responder(Response response) : Protocol<NextHops>
    {
        protected override NextHops Start(NodeContext node) => NextHops.Empty;

        protected override NextHops OnRouteWanted(NodeContext node, NextHops state, NodeId destination)
        {
            node.Broadcast(new Word("request"));
            return state;
        }

        protected override NextHops OnMessage(NodeContext node, NextHops state, NodeId from, Message message)
        {
            if (message.Kind == "request" ? response != Response.None : response == Response.EndlessChatter)
            {
                node.Broadcast(new Word(response == Response.Route ? "route" : "chatter"));
            }

            return message.Kind == "route" ? new(state.Table.Set(from, new(from, 1))) : state;
        }

        protected override NextHops OnPacket(NodeContext node, NextHops state, NodeId from, DataPacket packet) => state;

        protected override NextHops OnNeighbourLost(NodeContext node, NextHops state, NodeId neighbour) =>
            NextHops.Empty;

        protected override Forwarding Routes(NextHops state) => state;
    }
}
