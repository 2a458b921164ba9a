namespace Manet.Protocols.Dsr;

internal static class DsrPresets
{
    public static ProtocolPreset[] All =>
        [
            Preset("dsr", "Dynamic Source Routing (RFC 4728) with a path cache and link-layer feedback", new()),
            Preset("dsr-agg", "DSR with route-request aggregation", new() { Aggregate = true }),
        ];

    private static ProtocolPreset Preset(string name, string summary, DsrOptions preset) =>
        ProtocolPreset.Of(name, summary, preset, options => new DsrProtocol(options));
}
