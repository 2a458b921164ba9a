namespace Manet.Cli;

/// <summary>The options that mean the same in every command, and how each is read.</summary>
internal static class CommonFlags
{
    public static readonly Flag Protocol = Flag.Value("protocol", "PROTOCOL", "A protocol from 'manet list'.");
    public static readonly Flag Set = Flag.Repeated(
        "set",
        "option=value",
        "Change an option of the protocol. Repeatable."
    ) with
    {
        Key = "settings",
    };
    public static readonly Flag Assembly = Flag.Repeated(
        "assembly",
        "DLL",
        "Also take protocols from this .NET assembly. Repeatable."
    );
    public static readonly Flag Property = Flag.Value(
        "property",
        "NAME",
        "What to check, from 'manet list'. Default: loop-free."
    );
    public static readonly Flag Seed = Flag.Value("seed", "N", "The same seed gives the same result. Default: 1.");
    public static readonly Flag Threads = Flag.Value(
        "threads",
        "N",
        "How many threads work. It does not change the result. Default: one for each core."
    );
    public static readonly Flag Out = Flag.Value("out", "FILE", "Where a violation's trace goes.");
    public static readonly Flag Json = Flag.Switch("json", "Print the result as one JSON object.");

    /// <summary>The shipped protocols, after those of each <c>--assembly</c>.</summary>
    public static IReadOnlyList<ProtocolPreset> ReadPresets(this Call call) =>
        [
            .. call.Paths(Assembly).SelectMany(path => call.Blame(Assembly, () => UserProtocols.Load(path))),
            .. Protocols.Presets.All,
        ];

    /// <summary>The protocol that the operand, <c>--set</c> and <c>--assembly</c> give.</summary>
    public static Protocol ReadProtocol(this Call call)
    {
        var (presets, name) = (call.ReadPresets(), call.Required(Protocol));
        var (preset, settings) = (call.Blame(Protocol, () => ProtocolPreset.Find(presets, name)), call.Texts(Set));
        return call.Blame(Set, () => preset.Create(settings));
    }

    public static Property ReadProperty(this Call call, Protocol protocol) =>
        call.Text(Property) is { } name
            ? call.Blame(Property, () => Model.Property.Find(protocol, name))
            : Model.Property.LoopFree;

    public static int ReadSeed(this Call call) => call.Int(Seed) ?? 1;

    public static int ReadThreads(this Call call) =>
        call.Int(Threads, least: 1, most: 1024) ?? Environment.ProcessorCount;
}
