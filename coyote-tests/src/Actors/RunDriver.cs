using System.Runtime.ExceptionServices;
using Microsoft.Coyote.Actors;
using Microsoft.Coyote.Runtime;

namespace Manet.Coyote;

/// <summary>
/// What the actors of one run share. Messages wait in the <see cref="Network"/> and not in Coyote's mailboxes, which
/// know one order and no loss; a mailbox holds only a node's next turn. Coyote runs one actor at a time, so nothing
/// here is locked.
/// </summary>
internal sealed class RunDriver(
    Exploration exploration,
    IActorRuntime runtime,
    Tally tally,
    CancellationToken cancellation
)
{
    private readonly ActorId?[] actors = new ActorId?[exploration.Scenario.Topology.Count];
    private readonly bool[] hasTurn = new bool[exploration.Scenario.Topology.Count];
    private readonly Dictionary<NodeId, NetworkEvent> prompted = [];
    private readonly Adversary adversary = new(exploration, runtime);
    private Run run = null!;
    private int turnsWaiting;
    private bool isOver;

    /// <summary>What the protocol threw. Coyote would report it as a failed assertion, and lose its type.</summary>
    public ExceptionDispatchInfo? Fault { get; private set; }

    public void Start() =>
        Guarded(() =>
        {
            run = new Run(
                exploration,
                exploration.Starts.Draw(_ => runtime.RandomBoolean(), runtime.RandomInteger),
                tally,
                cancellation.ThrowIfCancellationRequested
            );
            runtime.RegisterMonitor<SafetyMonitor>();
            runtime.RegisterMonitor<LivenessMonitor>();
            Continue(run.Network.Nodes);
        });

    public void TakeTurn(NodeId node, Func<IReadOnlyList<NetworkEvent>, NetworkEvent> choose) =>
        Guarded(() =>
        {
            hasTurn[node.Index] = false;
            turnsWaiting--;
            List<NetworkEvent> events =
                prompted.Remove(node, out var prompt) && run.Network.Optional(node).Contains(prompt)
                    ? [prompt]
                    : [.. run.Network.Owed(node)];
            if (events.Count == 0)
            {
                Continue([]);
            }
            else if (run.Events.Count == exploration.MaxSteps)
            {
                tally.CutRuns++;
                tally.Runs++;
                Abandon();
            }
            else
            {
                var happening = choose(events);
                run.Apply(happening);
                var touched = run.Network.Links.Neighbours(node).Add(node);
                Continue(
                    happening.Kind is EventKind.LinkDown or EventKind.LinkUp ? touched.Add(happening.Peer) : touched
                );
            }
        });

    private void Guarded(Action action)
    {
        try
        {
            if (cancellation.IsCancellationRequested)
            {
                Abandon();
            }
            else if (!isOver)
            {
                action();
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            Abandon();
        }
        catch (Exception fault) when (fault is not ThreadInterruptedException)
        {
            Fault = ExceptionDispatchInfo.Capture(fault);
            Abandon();
        }
    }

    private void Abandon()
    {
        isOver = true;
        runtime.Monitor<LivenessMonitor>(new LivenessMonitor.Abandoned());
    }

    /// <summary>Shows the monitors the new state, and gives a turn to each node that now has work.</summary>
    private void Continue(IEnumerable<NodeId> touched)
    {
        runtime.Monitor<SafetyMonitor>(new Observed(run));
        runtime.Monitor<LivenessMonitor>(new Observed(run));
        List<NodeId> woken = [.. touched.Where(node => run.Network.Owed(node).Any())];
        bool isIdle = turnsWaiting == 0 && woken.Count == 0;
        if (adversary.Next(run.Network, isIdle) is { } prompt)
        {
            prompted.TryAdd(prompt.Node, prompt);
            woken.Add(prompt.Node);
        }
        else if (isIdle)
        {
            tally.Runs++;
        }

        // One event is one scheduling decision, however many nodes hear it.
        SchedulingPoint.Suppress();
        foreach (var node in woken.Where(node => !hasTurn[node.Index]))
        {
            hasTurn[node.Index] = true;
            turnsWaiting++;
            var actor = actors[node.Index] ??= runtime.CreateActor(typeof(NodeActor));
            runtime.SendEvent(actor, new NodeActor.Turn(this, node));
        }

        SchedulingPoint.Resume();
    }
}
