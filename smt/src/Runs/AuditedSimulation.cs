using Manet.Sim;

namespace Manet.Smt;

/// <summary>An audited run under the protocol's real timers.</summary>
internal sealed class AuditedSimulation(Protocol protocol, Sample sample) : Observer, IClock
{
    private Simulation simulation = null!;
    private RunAudit audit = null!;
    private object?[] states = [];
    private string? fault;

    public Duration Now => simulation.Now;

    /// <summary>Which assumption the run breaks, if it breaks one.</summary>
    public string? Run(Workload workload, CancellationToken cancellation)
    {
        audit = new RunAudit(protocol, workload.Scenario.Names, this, sample);
        states = new object?[workload.Scenario.Names.Count];
        simulation = new Simulation(protocol, workload.Scenario, workload.Options with { AuditSteps = true }, this);
        while (fault is null && audit.Work < workload.MostWork && simulation.Advance())
        {
            cancellation.ThrowIfCancellationRequested();
        }

        sample.LongestRun = Duration.Max(sample.LongestRun, Now);
        if (simulation.Ledger.FirstStray is { } stray)
        {
            sample.Witnesses.Add(Witness.Doubt(stray));
        }

        // These runs keep no bound on outages, and the untimed theorem has no reboots, so a loop in either says
        // nothing.
        bool hasLooped =
            simulation.Loops.Found.Count > 0 && protocol.Timing is null && workload.Scenario.Reboots.IsEmpty;
        if (hasLooped)
        {
            fault ??= $"a run on {states.Length} nodes breaks an assumption of the theorem, and has a loop";
        }

        return fault;
    }

    public Duration? Deadline(NodeId node, TimerId timer) =>
        simulation.Timers.Remaining(node, timer) is { } left ? Now + left : null;

    public override void Starting(Simulation simulation) => this.simulation = simulation;

    public override void Handled(NodeId node, in Input input, IReadOnlyList<Effect> effects, int withheld)
    {
        object? before = input.Kind == InputKind.Restart ? null : states[node.Index];
        object after = simulation.StateOf(node);
        states[node.Index] = after;
        fault ??= audit.Fault(node, input, before, after, effects);
    }
}
