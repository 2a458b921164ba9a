namespace Manet.Runner;

/// <summary>The options that mean the same in every command, and how each is read.</summary>
public static class CommonFlags
{
    /// <summary>The protocol's name.</summary>
    public static readonly Flag Protocol = Flag.Value("protocol", "PROTOCOL", "A protocol from 'manet list'.");
    internal static readonly Flag Set = Flag.Repeated(
        "set",
        "option=value",
        "Change an option of the protocol. Repeatable."
    ) with
    {
        Key = "settings",
    };

    /// <summary>A user's assembly of protocols.</summary>
    public static readonly Flag Assembly = Flag.Repeated(
        "assembly",
        "DLL",
        "Also take protocols from this .NET assembly. Repeatable."
    );
    internal static readonly Flag Property = Flag.Value(
        "property",
        "NAME",
        "What to check, from 'manet list'. Default: loop-free."
    );

    /// <summary>The seed.</summary>
    public static readonly Flag Seed = Flag.Value("seed", "N", "The same seed gives the same result. Default: 1.");

    /// <summary>How many threads work.</summary>
    public static readonly Flag Threads = Flag.Value(
        "threads",
        "N",
        "How many threads work. It does not change the result. Default: one for each core."
    );
    internal static readonly Flag Out = Flag.Value("out", "FILE", "Where a violation's trace goes.");

    /// <summary>The shipped protocols, after those of each <c>--assembly</c>.</summary>
    public static IReadOnlyList<ProtocolPreset> ReadPresets(this Invocation invocation) =>
        [
            .. invocation
                .Paths(Assembly)
                .SelectMany(path => invocation.Blame(Assembly, () => UserProtocols.Load(path))),
            .. Protocols.Presets.All,
        ];

    /// <summary>The protocol that the operand, <c>--set</c> and <c>--assembly</c> give.</summary>
    internal static Protocol ReadProtocol(this Invocation invocation)
    {
        var presets = invocation.ReadPresets();
        string name = invocation.Required(Protocol);
        var preset = invocation.Blame(Protocol, () => ProtocolPreset.Find(presets, name));
        var settings = invocation.Texts(Set);
        return invocation.Blame(Set, () => preset.Create(settings));
    }

    internal static Property ReadProperty(this Invocation invocation, Protocol protocol) =>
        invocation.Text(Property) is { } name
            ? invocation.Blame(Property, () => Model.Property.Find(protocol, name))
            : Model.Property.LoopFree;

    internal static int ReadSeed(this Invocation invocation) => invocation.WholeNumber(Seed) ?? 1;

    /// <summary>The given number of threads, or one for each core.</summary>
    public static int ReadThreads(this Invocation invocation) =>
        invocation.WholeNumber(Threads, least: 1, most: 1024) ?? Environment.ProcessorCount;
}
