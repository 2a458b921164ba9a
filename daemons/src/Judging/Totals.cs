namespace Manet.Daemons;

/// <summary>What runs with no violation have shown.</summary>
internal sealed class Totals
{
    private readonly HashSet<string> witnesses = [];
    private readonly HashSet<string> routing = [];
    private readonly SortedSet<string> versions = new(StringComparer.Ordinal);

    public int Runs { get; private set; }

    public long Steps { get; private set; }

    public Duration Time { get; private set; }

    public HashSet<NetworkSummary> Networks { get; } = [];

    public void Add(DaemonTrial trial)
    {
        Runs++;
        Steps += trial.Steps;
        Time += trial.Case.Duration;
        Networks.Add(NetworkSummary.Of(trial.Case.Topology));
        witnesses.UnionWith(trial.Witnesses);
        routing.UnionWith(trial.Routing);
        versions.UnionWith(trial.Fault is null ? trial.Report.Versions : []);
    }

    /// <summary>Passed, unless a daemon did too little for that to mean anything.</summary>
    public Verdict Good(DaemonProperty property, IEnumerable<Daemon> daemons, string summary)
    {
        string? obstacle = null;
        if (witnesses.Contains(IdealRadio.StormNote))
        {
            obstacle = "a message storm was cut short";
        }
        else if (daemons.FirstOrDefault(daemon => !routing.Contains(daemon.Name)) is { } idle)
        {
            obstacle =
                $"daemon '{idle.Name}' never installed a route to a node's address, so it was not put to the test";
        }

        var verdict = obstacle is null
            ? Verdict.Good(Outcome.Passed, property.Property, summary, witnesses)
            : Verdict.Undecided(property.Property, obstacle);
        return verdict with { Details = [.. versions] };
    }
}
