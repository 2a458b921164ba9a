namespace Manet.Runner;

/// <summary>The name of an engine or a command, and the flags that it takes.</summary>
public abstract class Usage(string name, string summary)
{
    /// <summary>Its name on the command line and in files.</summary>
    public string Name { get; } = name;

    /// <summary>What it does, in one line.</summary>
    public string Summary { get; } = summary;

    /// <summary>
    /// The words that may follow its name, in order. Each is read like a flag, and a claim gives it under its name.
    /// </summary>
    public virtual IReadOnlyList<Flag> Operands => [CommonFlags.Protocol];

    /// <summary>Its options.</summary>
    public abstract IReadOnlyList<Flag> Flags { get; }

    /// <summary>Its operands and options, as keys in YAML.</summary>
    internal IReadOnlyList<Flag> Keys => [.. Operands.Concat(Flags).DistinctBy(flag => flag.Name)];
}
