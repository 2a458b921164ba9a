namespace Manet.Protocols.Aodv;

/// <summary>AODV's presets. Every variant is the sound reading with a few options changed.</summary>
public static class AodvPresets
{
    private static readonly Duration DeletePeriod = Duration.Seconds(15);

    /// <summary>The loop-free reading of RFC 3561, which floods its requests.</summary>
    public static AodvOptions Sound { get; } = new();

    /// <summary>RFC 3561 word for word, with the flood that 6.4 permits in place of the ring search.</summary>
    public static AodvOptions Rfc { get; } =
        Sound with
        {
            HoldDown = DeletePeriod,
            QuietTime = DeletePeriod,
            QuietLearns = true,
            Error = ErrorRule.Copy,
            SelfRoutes = true,
            PreviousHop = PreviousHopRule.ForgetNumber,
            PreviousHopFirst = true,
            UnconfirmedYields = true,
            HelloNumber = InstallRule.Overwrite,
            Refresh = RefreshRule.BothWays,
            ForwardReplies = ReplyForwarding.IfUpdated,
            Errors = ErrorAudience.Precursors,
            Blacklist = true,
            Hellos = HelloPolicy.Active,
        };

    /// <summary>What ns-3's module does with its default attributes.</summary>
    public static AodvOptions Ns3 { get; } =
        Sound with
        {
            Broken = BreakRule.Keep,
            HoldDown = DeletePeriod,
            HoldDownRestarts = false,
            Error = ErrorRule.AsBroken,
            PreviousHop = PreviousHopRule.ForgetOnRequest,
            UnconfirmedYields = true,
            HelloNumber = InstallRule.Overwrite,
            Reverse = InstallRule.Overwrite,
            InvalidReverse = true,
            Refresh = RefreshRule.BothWays,
            OwnNumber = OwnNumberRule.IfNext,
            ForwardReplies = ReplyForwarding.AsReceived,
            SplitHorizon = true,
            ExactReplyTtl = true,
            RoutedUnicasts = true,
            Errors = ErrorAudience.Reachable,
            VolatilePrecursors = true,
            ErrorToSource = true,
            Gratuitous = true,
            ReplyAck = AckRule.NextToDestination,
            Hellos = HelloPolicy.Always,
            Evidence = NeighbourEvidence.NewsAndUse,
            LazyTimeouts = true,
            Search = SearchRule.Ring,
            MyRouteTimeout = Duration.Seconds(11.2),
            RequestRetries = 1,
            DataTtl = 64,
            JitterStep = Duration.Milliseconds(1),
        };

    /// <summary>What ns-2's agent does with its compiled-in constants.</summary>
    public static AodvOptions Ns2 { get; } =
        Sound with
        {
            PreviousHop = PreviousHopRule.Ignore,

            // ns-2 tests "not older", but its valid numbers are even and its reported ones odd,
            // so they are never equal.
            Error = ErrorRule.CopyIfNewer,
            SelfRoutes = true,
            Refresh = RefreshRule.Control,
            OwnNumber = OwnNumberRule.Fresh,
            ForwardReplies = ReplyForwarding.IfUpdated,
            Errors = ErrorAudience.Neighbours,
            LinkFeedback = FeedbackRule.Data,
            PurgeQueue = true,
            Search = SearchRule.Ring,

            // ns-2 takes an unknown distance for an infinite one, so its TTL_START of 5 is never used.
            TtlStart = 30,
            FloodIfFar = true,
            TimeoutBuffer = 0,
            LocalRepair = RepairRule.PastMidpoint,
            NetDiameter = 30,
            NodeTraversalTime = Duration.Milliseconds(30),
            ActiveRouteTimeout = Duration.Seconds(10),
            MyRouteTimeout = Duration.Seconds(10),
            ReverseRouteTimeout = Duration.Seconds(6),
            RequestRetries = 3,
            Backoff = BackoffRule.Linear,
            MeasuredWait = true,
            RetryPoll = Duration.Milliseconds(500),
            RestAfterFailure = Duration.Seconds(10),
            RequestRateLimit = 0,
            ErrorRateLimit = 0,
            DataTtl = 30,
            ReleaseGap = Duration.Milliseconds(10),
        };

    // The scalability paper starts a ring at the last known distance, and waits 2 * TTL * node traversal time.
    private static AodvOptions Paper { get; } = Sound with { TtlMargin = 0, TimeoutBuffer = 0 };

    private static AodvOptions Repair { get; } = Paper with { LocalRepair = RepairRule.Anywhere };

    internal static ProtocolPreset[] All =>
        [
            Preset("aodv", "AODV in a loop-free reading of RFC 3561, flooding its requests", Sound),
            Preset("aodv-rfc", "AODV as RFC 3561 literally states it", Rfc),
            Preset("aodv-ns3", "AODV as ns-3 implements it", Ns3),
            Preset("aodv-ns2", "AODV as ns-2 implements it", Ns2),
            Preset("aodv-agg", "AODV with ADARA's request aggregation", Sound with { Aggregate = true }),
            Preset(
                "aodv-ext",
                "AODV in which a node with many neighbours forwards a request by chance",
                Sound with
                {
                    DensityThreshold = 5,
                    Hellos = HelloPolicy.Always,
                }
            ),
            Preset("aodv-ers", "AODV with expanding ring search", Paper with { Search = SearchRule.Ring }),
            Preset("aodv-ql", "AODV with query localization", Paper with { Search = SearchRule.Localized }),
            Preset("aodv-lr", "AODV with local repair", Repair),
            Preset(
                "aodv-ers-lr",
                "AODV with expanding ring search and local repair",
                Repair with
                {
                    Search = SearchRule.Ring,
                }
            ),
            Preset(
                "aodv-ql-lr",
                "AODV with query localization and local repair",
                Repair with
                {
                    Search = SearchRule.Localized,
                }
            ),
            Preset(
                "aodv-lr-notify",
                "AODV with a local repair that tells the source if the route has grown",
                Repair with
                {
                    RepairNotice = RepairNotice.IfLonger,
                }
            ),
        ];

    private static ProtocolPreset Preset(string name, string summary, AodvOptions preset) =>
        ProtocolPreset.Of(name, summary, preset, options => new AodvProtocol(options));
}
