namespace Manet.Cli;

/// <summary>
/// One command of <c>manet</c>. It is registered in <see cref="App.Commands"/>, keeps no state, and prints nothing
/// itself.
/// </summary>
internal abstract class CliCommand(string name, string summary)
{
    public string Name { get; } = name;

    public string Summary { get; } = summary;

    /// <summary>
    /// The words that may follow the command's name, in order. Each is read like a flag, and a claim gives it under its
    /// name.
    /// </summary>
    public virtual IReadOnlyList<Flag> Operands => [CommonFlags.Protocol];

    /// <summary>Its options. Every command takes <c>--json</c> besides.</summary>
    public abstract IReadOnlyList<Flag> Flags { get; }

    /// <summary>Whether its report has an outcome, so that a claim may name it as its engine.</summary>
    public virtual bool IsEngine => true;

    /// <summary>Whether it is only for manet's own use, and so left out of the help.</summary>
    public virtual bool IsHidden => false;

    /// <exception cref="InputException">Something that the user gave is wrong.</exception>
    public abstract Report Run(Call call);
}
