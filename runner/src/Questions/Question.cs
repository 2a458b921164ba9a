namespace Manet.Runner;

/// <summary>What one engine is asked. A program, a command line and a claim in a suite all ask through this.</summary>
public abstract record Question
{
    private protected Question() { }

    /// <summary>
    /// Runs the engine. The context's token and progress, where it has them, take the place of those in the engine's
    /// options.
    /// </summary>
    /// <exception cref="InputException">The question is not valid, or the protocol breaks the contract.</exception>
    public abstract Answer Ask(RunContext? context = null);
}
