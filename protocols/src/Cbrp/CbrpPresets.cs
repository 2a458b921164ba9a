namespace Manet.Protocols.Cbrp;

internal static class CbrpPresets
{
    public static ProtocolPreset[] All =>
        [
            ProtocolPreset.Of(
                "cbrp",
                "the Cluster Based Routing Protocol: source routes, discovered through cluster heads",
                new CbrpOptions(),
                options => new CbrpProtocol(options)
            ),
        ];
}
