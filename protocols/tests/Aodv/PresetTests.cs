using Manet.Protocols.Aodv;

namespace Manet.Protocols.Tests.Aodv;

public sealed class PresetTests
{
    /// <summary>Traces and studies name presets, so a change to one changes what they mean.</summary>
    [Theory]
    [InlineData(
        "aodv-rfc",
        "hold-down=15s quiet-time=15s quiet-learns=on error=copy self-routes=on previous-hop=forget-number"
            + " previous-hop-first=on"
            + " unconfirmed-yields=on hello-number=overwrite refresh=both-ways forward-replies=if-updated"
            + " errors=precursors blacklist=on hellos=active"
    )]
    [InlineData(
        "aodv-ns3",
        "broken=keep hold-down=15s error=as-broken previous-hop=forget-on-request unconfirmed-yields=on"
            + " hello-number=overwrite reverse=overwrite invalid-reverse=on refresh=both-ways own-number=if-next"
            + " forward-replies=as-received split-horizon=on exact-reply-ttl=on routed-unicasts=on errors=reachable"
            + " volatile-precursors=on error-to-source=on gratuitous=on reply-ack=next-to-destination hellos=always"
            + " evidence=news-and-use search=ring my-route-timeout=11.2s request-retries=1 data-ttl=64"
            + " jitter-step=1ms lazy-timeouts=on hold-down-restarts=off"
    )]
    [InlineData(
        "aodv-ns2",
        "error=copy-if-newer self-routes=on previous-hop=ignore refresh=control own-number=fresh"
            + " forward-replies=if-updated errors=neighbours link-feedback=data purge-queue=on search=ring"
            + " ttl-start=30 flood-if-far=on timeout-buffer=0 local-repair=past-midpoint net-diameter=30"
            + " node-traversal-time=30ms active-route-timeout=10s my-route-timeout=10s reverse-route-timeout=6s"
            + " request-retries=3 backoff=linear rest-after-failure=10s request-rate-limit=0 error-rate-limit=0"
            + " data-ttl=30 measured-wait=on retry-poll=500ms release-gap=10ms"
    )]
    [InlineData("aodv-agg", "aggregate=on")]
    [InlineData("aodv-ext", "hellos=always density-threshold=5")]
    [InlineData("aodv-ers", "search=ring ttl-margin=0 timeout-buffer=0")]
    [InlineData("aodv-ql", "search=localized ttl-margin=0 timeout-buffer=0")]
    [InlineData("aodv-lr", "ttl-margin=0 timeout-buffer=0 local-repair=anywhere")]
    [InlineData("aodv-ers-lr", "search=ring ttl-margin=0 timeout-buffer=0 local-repair=anywhere")]
    [InlineData("aodv-ql-lr", "search=localized ttl-margin=0 timeout-buffer=0 local-repair=anywhere")]
    [InlineData("aodv-lr-notify", "ttl-margin=0 timeout-buffer=0 local-repair=anywhere repair-notice=if-longer")]
    public void Each_preset_is_plain_aodv_with_named_options_changed(string name, string settings)
    {
        var preset = ProtocolPreset.Find(AodvPresets.All, name);

        Assert.Equal(Option.Apply(AodvPresets.Sound, settings.Split(' '), name).Options, preset.Options);
        Assert.StartsWith("AODV ", preset.Summary);
    }

    [Fact]
    public void The_proof_is_given_the_rules_that_the_options_choose()
    {
        var sound = new RouteReading
        {
            EqualNumber = EqualNumberRule.ShorterOrInvalid,
            Unnumbered = UnnumberedRule.KeepNumber,
            Error = ErrorRule.BumpMax,
        };

        Assert.Equal(sound, Presets.Create("aodv", "repair-number=same").Reading);
        Assert.Equal(sound, Presets.Create("aodv-lr").Reading);
        Assert.Equal(sound with { Expiry = ExpiryRule.Lapse }, Presets.Create("aodv-lr", "repair-number=same").Reading);
        var deleting = sound with { Unnumbered = UnnumberedRule.Unused, DeletesInvalid = true };
        Assert.Equal(deleting, Presets.Create("aodv", "previous-hop=ignore", "hold-down=1").Reading);
    }

    [Theory]
    [InlineData("hold-down=15", 6)]
    [InlineData("quiet-time=15 my-route-timeout=1", 5.52)]
    [InlineData("hold-down=15 my-route-timeout=11.2", 11.2)]
    [InlineData("hold-down=15 reverse-route-timeout=7", 7)]
    [InlineData("hold-down=15 active-route-timeout=8", 8)]
    [InlineData("hold-down=15 hello-interval=4.5", 9)]
    public void The_timed_proof_is_given_the_longest_lifetime(string settings, double seconds) =>
        Assert.Equal(Duration.Seconds(seconds), Presets.Create("aodv", settings.Split(' ')).Timing!.Lifetime);

    [Fact]
    public void Engines_are_told_its_limits_and_properties()
    {
        var plain = Presets.Create("aodv");
        var ns3 = Presets.Create("aodv-ns3");

        Assert.Null(plain.Timing);
        Assert.Equal((64, Duration.Milliseconds(1)), (ns3.HopLimit, ns3.JitterStep));
        Assert.Equal(
            ["shortest-route", "source-informed", "delivery", "precursors-told"],
            plain.OwnProperties.Select(property => property.Name)
        );
    }
}
