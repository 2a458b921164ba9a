using Monitor = Microsoft.Coyote.Specifications.Monitor;

namespace Manet.Coyote;

/// <summary>
/// Is hot while the network has work to do, and fails a run that returns to an earlier state. Staying hot for long
/// proves nothing, so Coyote's temperature is not used: such a run is cut, and the verdict is undecided.
/// </summary>
internal sealed class LivenessMonitor : Monitor
{
    private void OnObserved(Event observed)
    {
        var run = ((Observed)observed).Run;
        if (run.CycleStart is not null)
        {
            run.Fail();
            Assert(false, "messages circulate for ever");
            return;
        }

        var state = run.Network.IsAtRest ? typeof(AtRest) : typeof(Busy);
        if (state != CurrentState)
        {
            RaiseGotoStateEvent(state);
        }
    }

    private void OnFinishedEarly() => Assert(false, "a run ended before the network was at rest");

    /// <summary>The run has nothing left to do.</summary>
    internal sealed class Finished : Event;

    /// <summary>The run was cut or cancelled, so it owes no rest.</summary>
    internal sealed class Abandoned : Event;

    [Start]
    [Cold]
    [OnEventDoAction(typeof(Observed), nameof(OnObserved))]
    [IgnoreEvents(typeof(Finished), typeof(Abandoned))]
    private sealed class AtRest : State;

    [Hot]
    [OnEventDoAction(typeof(Observed), nameof(OnObserved))]
    [OnEventDoAction(typeof(Finished), nameof(OnFinishedEarly))]
    [OnEventGotoState(typeof(Abandoned), typeof(AtRest))]
    private sealed class Busy : State;
}
