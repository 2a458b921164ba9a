namespace Manet.Cli;

/// <summary>
/// One command of <c>manet</c>. It is registered in <see cref="App.Commands"/>, keeps no state, and does not print its
/// result. Every command takes <c>--json</c> besides its own flags.
/// </summary>
internal abstract class CliCommand(string name, string summary) : Usage(name, summary)
{
    /// <summary>Whether it is only for manet's own use, and so left out of the help.</summary>
    public virtual bool IsHidden => false;

    /// <exception cref="InputException">Something that the user gave is wrong.</exception>
    public abstract CommandOutput Run(Invocation invocation, Terminal terminal);
}
