namespace Manet.Protocols.Rules;

/// <summary>The shipped rules, each under the periodic protocol.</summary>
internal static class RulesPresets
{
    public static IReadOnlyList<ProtocolPreset> All { get; } =
    [
        ProtocolPreset.Of(
            "babel-rules",
            "Babel's feasibility condition alone, with periodic updates",
            new BabelRulesOptions(),
            options => PeriodicProtocol.Of(new BabelRules(options.Feasibility), options)
        ),
        ProtocolPreset.Of(
            "aomdv-rules",
            "AOMDV's advertised hop count alone, with periodic updates",
            new PeriodicOptions { Multipath = true },
            options => PeriodicProtocol.Of(new AomdvRules(), options)
        ),
        ProtocolPreset.Of(
            "adara-multipath-rules",
            "ADARA's rules with every closer neighbour as a next hop, with periodic updates",
            new PeriodicOptions { Multipath = true },
            options => PeriodicProtocol.Of(new AdaraMultipathRules(), options)
        ),
        ProtocolPreset.Of(
            "distance-vector",
            "a distance vector with split horizon and no sequence numbers, which loops",
            new PeriodicOptions { SplitHorizon = true, Renumber = false },
            options => PeriodicProtocol.Of(new DistanceVectorRules(), options)
        ),
    ];

    private sealed record BabelRulesOptions : PeriodicOptions
    {
        [Option("whether a feasible neighbour's distance is strictly better, may be equal, or is not tested")]
        public Feasibility Feasibility { get; init; }
    }
}
