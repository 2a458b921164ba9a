namespace Manet.Protocols.Adara;

/// <summary>ADARA's presets, as options to derive a variant from.</summary>
public static class AdaraPresets
{
    /// <summary>Algorithms 1-5.</summary>
    public static AdaraOptions Published { get; } = new();

    /// <summary>The paper's prose, where it differs from the algorithms.</summary>
    public static AdaraOptions Prose { get; } =
        Published with
        {
            Duplicate = DuplicateRule.Drop,
            Relay = RelayRule.Own,
            Forward = ForwardRule.Designated,
        };

    /// <summary>Loop-free, terminating, and with no aggregated request left unanswered.</summary>
    public static AdaraOptions Repaired { get; } =
        Prose with
        {
            Hello = HelloRule.Monotone,
            Expiry = LifetimeRule.Invalidate,
            Broken = BrokenRule.Bump,
            Retry = RetryRule.Newer,
            Cover = CoverRule.Answerable,
            Forward = ForwardRule.Joined,
        };

    internal static ProtocolPreset[] All =>
        [
            Preset("adara", "ADARA as its Algorithms 1-5 state it", Published),
            Preset("adara-prose", "ADARA as the paper's prose describes it", Prose),
            Preset(
                "adara-repaired",
                "ADARA made loop-free and terminating, with every aggregated request answered",
                Repaired
            ),
        ];

    private static ProtocolPreset Preset(string name, string summary, AdaraOptions preset) =>
        ProtocolPreset.Of(name, summary, preset, options => new AdaraProtocol(options));
}
