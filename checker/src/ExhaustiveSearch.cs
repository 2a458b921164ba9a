namespace Manet.Checker;

/// <summary>Visits every state that a network can reach within its bounds.</summary>
public static class ExhaustiveSearch
{
    /// <summary>
    /// Holds if no state violates the property, violated with a trace if one does, and undecided if a limit comes
    /// first.
    /// </summary>
    /// <exception cref="InputException">An option is out of range, or the network is too large.</exception>
    public static Verdict Check(Protocol protocol, Scenario scenario, Property property, CheckOptions? options = null)
    {
        protocol.AuditAfresh();
        return CheckRun.Run(protocol, scenario, property, new Limits(options ?? new()), shortens: true);
    }
}
