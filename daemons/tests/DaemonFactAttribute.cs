namespace Manet.Daemons.Tests;

/// <summary>
/// A test that needs the daemons, a C compiler and namespaces. It runs only if MANET_DAEMONS is set, as by
/// <c>export MANET_DAEMONS=$(.ci/daemons)</c>.
/// </summary>
public sealed class DaemonFactAttribute : FactAttribute
{
    public DaemonFactAttribute() => Skip = ReasonToSkip;

    internal static string? ReasonToSkip =>
        Environment.GetEnvironmentVariable("MANET_DAEMONS") is { Length: > 0 } ? null : "MANET_DAEMONS is not set";
}

/// <summary>As <see cref="DaemonFactAttribute"/>, for a theory.</summary>
public sealed class DaemonTheoryAttribute : TheoryAttribute
{
    public DaemonTheoryAttribute() => Skip = DaemonFactAttribute.ReasonToSkip;
}
