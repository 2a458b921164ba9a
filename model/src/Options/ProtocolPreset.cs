using System.Reflection;

namespace Manet.Model;

/// <summary>A protocol under a name, with its options at chosen values. This is what gets registered.</summary>
public sealed class ProtocolPreset
{
    private readonly Func<object, Protocol> create;
    private readonly MethodInfo factory;

    private ProtocolPreset(
        string name,
        string summary,
        object options,
        Func<object, Protocol> create,
        MethodInfo factory
    )
    {
        Name = name;
        Summary = summary;
        Options = options;
        this.create = create;
        this.factory = factory;
    }

    /// <summary>The name that commands and traces use.</summary>
    public string Name { get; }

    /// <summary>One line for <c>manet list</c>.</summary>
    public string Summary { get; }

    internal object Options { get; }

    /// <summary>Why <see cref="Find"/> refuses its name, if it does.</summary>
    internal string? Refusal { get; private init; }

    /// <summary>Names a protocol whose options are the <see cref="OptionAttribute"/> properties of a record.</summary>
    public static ProtocolPreset Of<TOptions>(
        string name,
        string summary,
        TOptions options,
        Func<TOptions, Protocol> create
    )
        where TOptions : class => new(name, summary, options, chosen => create((TOptions)chosen), create.Method);

    /// <summary>The protocol, with each <c>option=value</c> applied.</summary>
    /// <exception cref="InputException">An option or a value is not valid.</exception>
    public Protocol Create(params IEnumerable<string> settings)
    {
        var (options, changed) = Option.Apply(Options, settings, Name);
        var protocol = create(options);
        protocol.Name = Name;
        protocol.Settings = changed;
        return protocol;
    }

    /// <summary>The preset with this name.</summary>
    /// <exception cref="InputException">None has it.</exception>
    public static ProtocolPreset Find(IReadOnlyList<ProtocolPreset> presets, string name)
    {
        var found = presets.FirstOrDefault(preset => preset.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw InputException.Unknown("protocol", name, presets.Select(preset => preset.Name));
        return found.Refusal is null ? found : throw new InputException(found.Refusal);
    }

    internal ProtocolPreset RefusedBecause(string why) =>
        new(Name, Summary, Options, create, factory) { Refusal = why };

    /// <summary>Whether two presets are one, as when a property makes it anew at each call.</summary>
    internal bool IsSameAs(ProtocolPreset other) =>
        factory == other.factory
        && Summary == other.Summary
        && FieldComparison.Difference(Options, other.Options, Name) is null;
}
