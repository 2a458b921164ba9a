using Microsoft.Coyote.Runtime;

namespace Manet.Coyote;

/// <summary>
/// Makes the runs of one batch inside a Coyote test. Coyote makes every choice, and its monitors see every new state.
/// </summary>
internal sealed class RunDriver(
    Exploration exploration,
    ICoyoteRuntime runtime,
    Tally tally,
    CancellationToken cancellation
)
{
    private const int EveryChance = 1 << 30;

    private readonly Corpus<Reached, Prefix> corpus = new();

    // Converging is dear, and the runs of a small network come to rest in few states.
    private readonly HashSet<(Scenario Scenario, object State)> converged = [];
    private Network? start;
    private int longestRun = exploration.FloodEvents;

    /// <summary>Makes one run, until nothing is left to happen, a monitor fails it, or it is cut.</summary>
    public void Sample(ExploreStrategy strategy)
    {
        var prefix = runtime.RandomBoolean() ? corpus.Draw(runtime.RandomInteger) : null;
        var run = prefix is null ? new Run(Start(), tally) : Repeat(prefix);
        var network = run.Network;
        var scheduler = new Scheduler(runtime, strategy, network.Names.Count, longestRun);
        var adversary = new Adversary(exploration, runtime);
        var touched = network.Nodes;
        while (Passes(run))
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var node in touched)
            {
                scheduler.SetReady(node, !network.Inbox(node).IsEmpty || network.Owed(node).Any());
            }

            if ((adversary.Next(network, scheduler.IsIdle) ?? NextOwed(run, scheduler)) is not { } happening)
            {
                End(run, isCut: false);
                return;
            }

            if (run.Events.Count == exploration.MaxSteps)
            {
                End(run, isCut: true);
                return;
            }

            // Every bit is drawn beforehand, since only the step knows how many of its broadcasts are left to chance.
            run.Apply(happening with { Withheld = runtime.RandomInteger(EveryChance) });
            Remember(run, happening.Node);
            touched = Touched(network, happening);
        }
    }

    /// <summary>The nodes whose work an event may have changed.</summary>
    private static NodeSet Touched(Network network, NetworkEvent happened) =>
        happened.Kind is EventKind.LinkDown or EventKind.LinkUp
            ? [happened.Node, happened.Peer]
            :
            [
                happened.Node,
                .. network.Links.Neighbours(happened.Node).Where(hearer => !network.Inbox(hearer).IsEmpty),
            ];

    private Network Start()
    {
        var scenario = exploration.Starts.Draw(_ => runtime.RandomBoolean(), runtime.RandomInteger);
        if (start?.Scenario != scenario)
        {
            Watchdog watchdog = cancellation.ThrowIfCancellationRequested;
            start = new Network(exploration.Protocol, scenario, exploration.Property, watchdog).ForSampling();
            Witness.CollectStart(start, tally.Witnesses);
        }

        return start;
    }

    private Run Repeat(Prefix prefix)
    {
        var run = new Run(prefix.Run.Start, tally);
        foreach (var happening in prefix.Run.Events.Take(prefix.Length))
        {
            cancellation.ThrowIfCancellationRequested();
            run.Apply(happening);
        }

        return run;
    }

    private void Remember(Run run, NodeId stepped)
    {
        var network = run.Network;
        int unasked = network.Scenario.Requests.Count - network.History.Asked.Count;

        // Once all is spent, only the order of what is owed could be tried again, and new runs try that anyway.
        if (unasked > 0 || network.Remaining != default)
        {
            var reached = new Reached(stepped, network.Node(stepped), network.RemainingInState, unasked);
            corpus.Visit(reached, new Prefix(run, run.Events.Count));
        }
    }

    private bool Passes(Run run)
    {
        var network = run.Network;
        bool converges = exploration.Property.When == Moment.Converged && network.IsAtRest;
        if (!converges || converged.Add((network.Scenario, network.Snapshot())))
        {
            run.Judge();
        }

        // Once a monitor has failed the run, Coyote is ending the test and must not be called again.
        var observed = new Observed(run);
        runtime.Monitor<SafetyMonitor>(observed);
        if (tally.Failure is null)
        {
            runtime.Monitor<LivenessMonitor>(observed);
        }

        return tally.Failure is null;
    }

    private NetworkEvent? NextOwed(Run run, Scheduler scheduler)
    {
        if (scheduler.IsIdle)
        {
            return null;
        }

        // While one node is kept waiting its queue grows, and a run that would return to a state never does.
        var node = scheduler.Next(isFair: run.Events.Count > exploration.MaxSteps / 4);
        List<NetworkEvent> owed = [.. run.Network.Owed(node)];
        return owed[owed.Count == 1 ? 0 : runtime.RandomInteger(owed.Count)];
    }

    private void End(Run run, bool isCut)
    {
        runtime.Monitor<LivenessMonitor>(isCut ? new LivenessMonitor.Abandoned() : new LivenessMonitor.Finished());
        longestRun = Math.Max(longestRun, run.Events.Count);
        tally.CutRuns += isCut ? 1 : 0;
        tally.Runs++;
    }

    /// <summary>A node's state, and what may still happen.</summary>
    private sealed record Reached(NodeId Node, NodeState State, Bounds Remaining, int Unasked);

    /// <summary>The first events of an earlier run.</summary>
    private sealed record Prefix(Run Run, int Length);
}
