namespace Manet.Model.Tests.Networks;

/// <summary>What each event means, on the line A-B-C where A and C may ask for each other.</summary>
public sealed class NetworkTests
{
    private static readonly NodeId A = new(0);
    private static readonly NodeId B = new(1);
    private static readonly NodeId C = new(2);

    private static Network Line(
        Bounds bounds = default,
        DeliveryOrder order = default,
        Diary? protocol = null,
        Property? property = null
    ) =>
        new(
            protocol ?? new Diary(),
            Scenario.Parse("A-B,B-C", "A:C", "C:A") with
            {
                Bounds = bounds,
                Order = order,
            },
            property ?? Property.LoopFree
        );

    private static Network After(Network network, params (EventKind Kind, NodeId Node, NodeId Peer)[] events)
    {
        Array.ForEach(events, happening => network.Apply(new(happening.Kind, happening.Node, happening.Peer)));
        return network;
    }

    private static string[] Lines(Network network, NodeId node) => [.. network.State<Diary.Page>(node).Lines];

    private static NetworkEvent[] Enabled(Network network, EventKind kind) =>
        [.. network.Enabled().Where(happening => happening.Kind == kind)];

    [Theory]
    [InlineData(DeliveryOrder.Inbox, 1, false)]
    [InlineData(DeliveryOrder.Link, 2, true)]
    [InlineData(DeliveryOrder.Any, 4, true)]
    public void The_order_says_which_messages_may_be_taken(DeliveryOrder order, int takeable, bool requestsCommute)
    {
        var network = After(Line(order: order), (EventKind.Request, A, C), (EventKind.Request, C, A));
        var swapped = After(Line(order: order), (EventKind.Request, C, A), (EventKind.Request, A, C));

        Assert.Equal(takeable, Enabled(network, EventKind.Receive).Length);
        Assert.Equal(requestsCommute, network.Snapshot().Equals(swapped.Snapshot()));
    }

    [Fact]
    public void A_request_is_made_once_and_reaches_only_neighbours()
    {
        var network = After(Line(), (EventKind.Request, A, C));

        Assert.Equal([B, B], network.InFlight.Select(message => message.To));
        Assert.Throws<ImpossibleEventException>(() => After(network, (EventKind.Request, A, C)));
    }

    [Fact]
    public void A_loss_takes_one_message_and_spends_its_bound()
    {
        var network = After(Line(new(Losses: 1)), (EventKind.Request, A, C), (EventKind.Lose, B, A));

        Assert.Empty(Enabled(network, EventKind.Lose));
        Assert.Equal(["two"], Lines(After(network, (EventKind.Receive, B, A)), B));
    }

    [Fact]
    public void Queued_messages_outlive_their_link_and_the_loss_must_be_noticed_before_rest()
    {
        var network = After(
            Line(new(Changes: 1)),
            (EventKind.Request, A, C),
            (EventKind.LinkDown, A, B),
            (EventKind.Receive, B, A),
            (EventKind.Receive, B, A)
        );

        Assert.Equal(["one", "two"], Lines(network, B));
        Assert.False(network.IsAtRest);
        Assert.True(After(network, (EventKind.Notice, B, A)).IsAtRest);
    }

    [Fact]
    public void Any_pair_of_nodes_may_change_its_link()
    {
        var network = Line(new(Changes: 1));

        Assert.Equal(2, Enabled(network, EventKind.LinkDown).Length);
        Assert.Equal([new(EventKind.LinkUp, A, C)], Enabled(network, EventKind.LinkUp));
    }

    [Fact]
    public void A_unicast_with_no_link_fails_within_the_same_event()
    {
        var network = After(Line(new(Packets: 1)), (EventKind.Packet, A, C));

        Assert.Equal(["failed"], Lines(network, A));
        Assert.Empty(network.InFlight);
    }

    [Fact]
    public void A_protocol_that_repeats_a_failed_unicast_for_ever_is_refused() =>
        Assert.Contains(
            "node A keeps sending to C",
            Assert
                .Throws<InputException>(() =>
                    After(Line(new(Packets: 1), protocol: new Diary(resends: true)), (EventKind.Packet, A, C))
                )
                .Message
        );

    [Theory]
    [InlineData(false, new string[0])]
    [InlineData(true, new[] { "overheard" })]
    public void Only_a_protocol_that_listens_overhears(bool overhears, string[] atBystander)
    {
        var network = After(Line(new(Packets: 1), protocol: new Diary(overhears: overhears)), (EventKind.Packet, B, C));
        Array.ForEach(Enabled(network, EventKind.Receive), happening => network.Apply(happening));

        Assert.Equal(["packet"], Lines(network, C));
        Assert.Equal(atBystander, Lines(network, A));
    }

    [Fact]
    public void A_timer_fires_under_the_bound_of_its_role_and_a_deferred_one_is_owed()
    {
        var network = After(Line(new(Packets: 1, Retries: 1)), (EventKind.Packet, A, C));
        var timers = Enabled(network, EventKind.Timer);

        Assert.Equal(["deferred", "retry"], timers.Select(timer => timer.TimerName));
        Assert.False(network.IsAtRest);
        Array.ForEach(timers, timer => network.Apply(timer));
        Assert.True(network.IsAtRest);
        Assert.Equal(default, network.Remaining);
    }

    [Fact]
    public void A_reboot_forgets_state_and_timers()
    {
        var network = After(
            Line(new(Packets: 1, Reboots: 1)),
            (EventKind.Packet, A, C),
            (EventKind.Reboot, A, NodeId.None)
        );

        Assert.Empty(Lines(network, A));
        Assert.Empty(network.Node(A).Timers);
    }

    [Fact]
    public void A_search_takes_both_outcomes_of_a_chance() =>
        Assert.Equal(
            [2, 1],
            Line(protocol: new Diary(chance: 0.5))
                .Successors()
                .Where(next => next.Event.Node == A)
                .Select(next => next.Next.InFlight.Count())
        );

    [Theory]
    [InlineData("discovery", EventKind.Receive, true)]
    [InlineData("discovery", EventKind.Lose, false)]
    [InlineData("recovery", EventKind.Receive, true)]
    [InlineData("recovery", EventKind.Lose, false)]
    internal void A_request_is_starved_only_at_rest_and_with_no_later_disturbance(
        string property,
        EventKind last,
        bool isStarved
    )
    {
        var network = After(
            Line(new(Losses: 1), property: Property.Find(new Diary(), property)),
            (EventKind.Request, A, C),
            (EventKind.Receive, B, A)
        );

        Assert.Null(network.Check());
        Assert.Equal(isStarved, After(network, (last, B, A)).Check() is not null);
    }

    [Theory]
    [InlineData(EventKind.LinkUp, 2, true)]
    [InlineData(EventKind.LinkDown, 1, false)]
    internal void Recovery_owes_a_route_after_a_change_only_if_one_exists(EventKind change, int peer, bool isStarved)
    {
        var network = After(
            Line(new(Changes: 1), property: Property.Recovery),
            (change, A, new(peer)),
            (EventKind.Request, A, C)
        );
        while (Enabled(network, EventKind.Receive) is [var next, ..])
        {
            network.Apply(next);
        }

        Assert.Equal(isStarved, network.Check() is not null);
    }

    [Fact]
    public void A_run_that_shows_nothing_is_never_reported_as_a_violation() =>
        Assert.Throws<InvalidOperationException>(() =>
            Verdict.Violated(new Diary(), Line().Scenario, Property.LoopFree, [new(EventKind.Request, A, C)], "test")
        );

    [Fact]
    public void A_good_verdict_needs_a_route_to_have_been_found()
    {
        Assert.Equal(
            Outcome.Undecided,
            Verdict.Good(Outcome.Holds, Property.LoopFree, "", [Witness.MessageSent]).Outcome
        );
        Assert.Equal(Outcome.Holds, Verdict.Good(Outcome.Holds, Property.LoopFree, "", [Witness.RouteFound]).Outcome);
    }
}
