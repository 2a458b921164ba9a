using static Manet.Sim.Tests.Line;

namespace Manet.Sim.Tests;

public class WifiTests
{
    private static readonly WifiRadio OneTry = Radio.Ns3 with { ShortAttempts = 1 };

    [Fact]
    public void A_unicast_is_a_handshake_after_address_resolution()
    {
        var frames = Of([0, 200], Packet(0, 1)).Run(Radio.Ns2).FramesByKind;
        Assert.Equal(
            "ack 2 28, arp 2 124, cts 2 28, data 1 574, rts 2 40",
            string.Join(", ", frames.Select(kind => $"{kind.Key} {kind.Value.Packets} {kind.Value.Bytes}"))
        );
    }

    [Theory]
    [InlineData("ns3", "data")]
    [InlineData("ns2", "rts")]
    public void A_neighbour_out_of_range_is_given_up_after_seven_attempts(string radio, string frame)
    {
        var result = Of([0, 251], Packet(0, 1)).Run(Radio.Create(radio, "arp=off"));
        Assert.Equal(
            (7, 7, 6, 1),
            (result.Frames, result.FramesByKind[frame].Packets, result.MacRetries, result.Drops["link-broken"])
        );
    }

    [Fact]
    public void An_unanswered_address_request_fails_with_the_fourth_packet()
    {
        var result = Of([0, 251], [.. Enumerable.Range(0, 5).Select(packet => Packet(0, 1, packet * 10_000))])
            .Run(Radio.Ns2);
        Assert.Equal((4, 4, 1), (result.Frames, result.Drops["address-resolution"], result.Queued));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(4, 0)]
    [InlineData(5, 2)]
    public void Neighbours_collide_only_if_neither_has_had_time_to_notice_the_other(
        int microsecondsApart,
        int delivered
    ) =>
        Assert.Equal(delivered, Of([0, 100, 200], Packet(0, 1), Packet(2, 1, microsecondsApart)).Run(OneTry).Delivered);

    [Fact]
    public void A_frame_that_a_hidden_terminal_overlaps_survives_by_its_bit_error_rate()
    {
        var scenario = Of([0, 200, 400], Packet(0, 1), Packet(2, 1, microseconds: 10));
        var results = Enumerable.Range(1, 1000).Select(seed => scenario.Run(OneTry, seed: seed)).ToList();
        Assert.Equal(1.9e-4, BitErrorMedium.BitErrorRate(1), tolerance: 0.05e-4);
        Assert.InRange(results.Sum(result => result.Flows[0].Delivered), 370, 450);
        Assert.Equal(0, results.Sum(result => result.Flows[1].Delivered));
    }

    [Theory]
    [InlineData(Propagation.TwoRayGround, 170, 0)]
    [InlineData(Propagation.TwoRayGround, 180, 1)]
    [InlineData(Propagation.FreeSpace, 180, 0)]
    [InlineData(Propagation.FixedRange, 240, 0)]
    public void The_first_frame_is_captured_if_it_is_ten_times_stronger(
        Propagation propagation,
        double otherDistance,
        int delivered
    )
    {
        var radio = OneTry with { Reception = Reception.Capture, Propagation = propagation };
        var result = Of([-100, 0, otherDistance], Packet(0, 1), Packet(2, 1, microseconds: 500)).Run(radio);
        Assert.Equal(
            (delivered, 0, 1 - delivered),
            (result.Flows[0].Delivered, result.Flows[1].Delivered, result.Collisions)
        );
    }

    [Theory]
    [InlineData("ns3", 0, 2, 63, 127)]
    [InlineData("ns2", 0, 2, 3, 130)]
    [InlineData("ns2", 62, 63, 127)]
    public void Hidden_terminals_fare_the_same_whatever_their_ids(string radio, params int[] firstIds)
    {
        // The three fall into one block of lanes or two, and one group or two; the nodes before them are far away.
        // Under ns2 their turns often coincide, and whether they share a group's event then decides who goes first.
        var results = firstIds
            .Select(first =>
                Of(
                        [.. Enumerable.Range(1, first).Select(node => node * 1e4), 0, 200, 400],
                        Saturating(first, first + 1) with
                        {
                            Stop = Duration.Seconds(1),
                        },
                        Saturating(first + 2, first + 1, start: 0.0007) with
                        {
                            Stop = Duration.Seconds(1),
                        }
                    )
                    .Run(Radio.Create(radio, "sense-factor=1"))
            )
            .Select(result => (result.Delivered, result.Frames, result.Collisions, result.Energy.Transmit))
            .Distinct();
        Assert.NotEqual(0, Assert.Single(results).Collisions);
    }

    [Fact]
    public void A_CTS_holds_off_a_hidden_terminal()
    {
        var result = Of([0, 200, 400], Packet(0, 1), Packet(2, 1, microseconds: 1000))
            .Run(OneTry with { RtsThreshold = 0 });
        Assert.Equal((2, 0), (result.Delivered, result.Collisions));
    }

    [Theory]
    [InlineData(false, 364)]
    [InlineData(true, 364 + 50)]
    public void A_frame_that_is_only_sensed_is_followed_by_EIFS(bool eifsIsNav, int waitMicroseconds)
    {
        // Node 2 senses node 1's frame, which ends at 2546 us, but not node 0's ACK. Its back-off can only be 0 slots.
        var radio = OneTry with
        {
            Reception = Reception.Capture,
            SenseFactor = 2.2,
            CwMin = 1,
            CwInclusive = false,
            EifsIsNav = eifsIsNav,
        };
        var result = Of([0, 200, 600, 800], Packet(1, 0), Packet(2, 3, microseconds: 1000)).Run(radio);
        Assert.Equal((2546 + waitMicroseconds + 2496 - 1000) / 1000.0, result.Flows[1].MeanDelayMs, tolerance: 1e-6);
    }

    [Fact]
    public void Ten_saturated_neighbours_share_the_medium_as_Bianchis_model_says()
    {
        // For 10 stations and windows of 32 to 1024 slots the model gives a collision probability of 0.29.
        var flows = Enumerable.Range(0, 10).Select(node => Saturating(node, node ^ 1)).ToArray();
        var result = Of([.. Enumerable.Range(0, 10).Select(node => node * 10.0)], flows)
            .Run(Radio.Ns3 with { QueueTimeout = Duration.Zero });
        Assert.InRange(1 - ((double)result.Delivered / result.FramesByKind["data"].Packets), 0.27, 0.31);
        Assert.All(result.Flows, flow => Assert.InRange(flow.Delivered * 10.0 / result.Delivered, 0.7, 1.3));
    }

    [Fact]
    public void A_frame_whose_ACK_is_lost_is_passed_up_once()
    {
        var scenario = new TimedScenario(Topology.Parse("A>B"), Duration.Seconds(2)) { Flows = [Packet(0, 1)] };
        var result = scenario.Run(Radio.Ns3);
        Assert.Equal(
            (1, 0, 0, 7),
            (result.Delivered, result.Duplicates, result.Dropped, result.FramesByKind["ack"].Packets)
        );
    }

    [Fact]
    public void Energy_is_power_times_the_time_in_each_state()
    {
        // A frame of 2496 us and an ACK of 248 us; the third node hears only the ACK.
        var energy = Of([0, 200, 400], Packet(0, 1))
            .Run(Radio.Ns3 with { TransmitPower = 3, ReceivePower = 2, IdlePower = 1 })
            .Energy;
        Assert.Equal(3 * 2744e-6, energy.Transmit, tolerance: 1e-9);
        Assert.Equal(2 * 2992e-6, energy.Receive, tolerance: 1e-9);
        Assert.Equal(60 - 2744e-6 - 2992e-6, energy.Idle, tolerance: 1e-9);
    }

    [Fact]
    public void A_recall_fails_what_is_queued_without_sending_it()
    {
        var result = Of([0, 251], Packet(0, 1), Packet(0, 1), Packet(0, 1)).Run(Radio.Ns3, new Attentive());
        Assert.Equal((7, 3, 3), (result.Frames, result.Notes["failed"], result.Drops["link-broken"]));
    }

    [Theory]
    [InlineData(true, 2)]
    [InlineData(false, 0)]
    public void A_full_queue_tells_the_protocol_only_if_set_to(bool feedback, int told)
    {
        var result = Of([0, 200], Packet(0, 1), Packet(0, 1), Packet(0, 1))
            .Run(Radio.Ns3 with { QueueLength = 1, QueueFeedback = feedback }, new Attentive(recalls: false));
        Assert.Equal(
            (1, 2, told),
            (result.Delivered, result.Drops["queue-full"], result.Notes.GetValueOrDefault("failed"))
        );
    }

    [Fact]
    public void Only_a_node_in_range_overhears() =>
        Assert.Equal(1, Of([0, 200, -200, 400], Packet(0, 1)).Run(Radio.Ns2, new Attentive()).Notes["overheard"]);

    [Theory]
    [InlineData("cw-max=7", "cw-min")]
    [InlineData("slot=2us", "sense-delay")]
    [InlineData("rage=100", "did you mean 'range'")]
    public void Settings_that_make_no_radio_are_refused(string setting, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => Of([0]).Run(Radio.Create("ns3", setting))).Message
        );

    private sealed class Attentive(bool recalls = true) : FixedRoutes
    {
        public override bool Overhears => true;

        protected override NextHops OnOverhear(
            NodeContext node,
            NextHops state,
            NodeId from,
            NodeId to,
            Message message
        )
        {
            node.Note("overheard");
            return state;
        }

        protected override NextHops OnSendFailed(NodeContext node, NextHops state, NodeId neighbour, Message message)
        {
            node.Note("failed");
            node.Recall(recalls ? neighbour : NodeId.None);
            return base.OnSendFailed(node, state, neighbour, message);
        }
    }
}
