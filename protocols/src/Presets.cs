namespace Manet.Protocols;

/// <summary>The shipped protocols.</summary>
public static class Presets
{
    /// <summary>Every preset, in the order of <c>manet list</c>.</summary>
    public static IReadOnlyList<ProtocolPreset> All { get; } =
    [
        .. Adara.AdaraPresets.All,
        .. Aodv.AodvPresets.All,
        Dsdv.DsdvProtocol.Preset,
        Olsr.OlsrProtocol.Preset,
        Babel.BabelProtocol.Preset,
        .. Dsr.DsrPresets.All,
        .. Cbrp.CbrpPresets.All,
        .. Rules.RulesPresets.All,
    ];

    /// <summary>A shipped protocol by name, with each <c>option=value</c> applied.</summary>
    /// <exception cref="InputException">The name, an option or a value is not valid.</exception>
    public static Protocol Create(string name, params IEnumerable<string> settings) =>
        ProtocolPreset.Find(All, name).Create(settings);
}
