namespace Manet.Model;

/// <summary>
/// Thrown by <see cref="Verdict.Expect"/>. The message holds the whole explanation, so any test runner shows it.
/// </summary>
public sealed class UnexpectedVerdictException : Exception
{
    internal UnexpectedVerdictException(Outcome expected, Verdict verdict)
        : base($"expected {Spelling.Of(expected)}, but got {verdict.Explain()}") { }
}
