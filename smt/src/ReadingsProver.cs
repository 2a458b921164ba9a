namespace Manet.Smt;

/// <summary>
/// Proves many readings of one protocol. They share most of their obligations, so each is solved once, and a failed
/// induction is not shrunk to its smallest counterexample.
/// </summary>
public sealed class ReadingsProver(ProveOptions options)
{
    private readonly ProveOptions shared = options with { Answers = new(), Explains = false };

    /// <summary>As <see cref="Prover.Prove"/>. It may be called from many threads.</summary>
    /// <param name="protocol">The protocol under one reading.</param>
    /// <param name="searches">Whether the other engines look for a loop if there is no proof.</param>
    public Verdict Prove(Protocol protocol, bool searches) =>
        Prover.Prove(protocol, shared with { Searches = searches });
}
