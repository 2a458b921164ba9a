using Manet.Checker;
using Manet.Coyote;
using Manet.Properties;
using Manet.Sim;

namespace Manet.Smt;

/// <summary>
/// Where there is no proof, has every engine look for a real loop, the cheapest search first. Steps are not audited
/// here. Limits are counts and not times, so the result is the same on every machine.
/// </summary>
internal sealed class LoopSearch(Protocol original, ProveOptions options)
{
    private const int StatesAtFirst = 20_000;
    private const int MostStates = 300_000;
    private const int MostTimedStates = 100_000;
    private const int WorkInAnEvent = 10;
    private const int SmallNetwork = 10;
    private const int FuzzedRuns = 300;
    private const int ExploredRuns = 100;
    private const int MostSimulatedWork = 400_000;

    private static readonly Duration Horizon = Duration.Seconds(8);

    private readonly Protocol protocol = StepAudit.Without(original);
    private readonly HashSet<Scenario> settled = [];
    private readonly TimerValues? values = TimerValues.Of(original, options);

    /// <summary>Why an engine would not run the protocol, if one would not.</summary>
    public string? Refusal { get; private set; }

    private static Property LoopFree => Property.LoopFree;

    private int Threads => Math.Max(1, options.Threads);

    private CancellationToken Cancellation => options.CancellationToken;

    /// <summary>A violated verdict, or null if no engine finds a loop.</summary>
    /// <param name="failed">The rules for which induction fails.</param>
    /// <param name="timers">The values of a timed theorem.</param>
    /// <param name="sample">What the audited runs saw, if there were any.</param>
    /// <param name="blamesRules">Whether induction fails for some rule, of a route table or of a designer.</param>
    public Verdict? Find(
        IReadOnlyCollection<Rule> failed,
        TimerValues? timers = null,
        Sample? sample = null,
        bool blamesRules = false
    )
    {
        Scenario[] suspects =
        [
            .. protocol.OwnedTable is OwnedRuleTable && blamesRules ? LoopScenarios.ForRuleTables : [],
            .. LoopScenarios.Suspects(failed, timers, sample),
        ];

        // A timed search is dear, so it comes first only where the rules are safe and the timers are to blame.
        bool blamesTimers = failed.Count == 0 && !blamesRules && timers is not null;
        var timed = Each(LoopScenarios.Timed(timers), CheckTimed);

        // Likewise, simulations come early only if the audit got as far as a large network.
        bool blamesSize = sample is { MostNodes: > SmallNetwork };
        var workloads = Workload.All(protocol, new Random(options.Seed), sample?.Round ?? 0, reboots: false);
        var simulated = Each(workloads, Simulate);
        Func<Verdict?>[] searches =
        [
            .. blamesTimers ? timed : [],
            .. Each(suspects.Concat(LoopScenarios.General), scenario => Check(scenario, StatesAtFirst)),
            .. blamesSize ? simulated : [],
            () => Fuzz(keepsDelay: blamesTimers),
            Explore,
            .. blamesTimers ? [] : timed,
            .. blamesSize ? [] : simulated,
            .. Each(suspects, scenario => Check(scenario, MostStates)),
        ];
        return searches
            .TakeWhile(_ => !Cancellation.IsCancellationRequested)
            .Select(LoopOf)
            .FirstOrDefault(found => found is not null);
    }

    /// <summary>A search of each case, to be run later.</summary>
    private static IEnumerable<Func<Verdict?>> Each<T>(IEnumerable<T> cases, Func<T, Verdict?> search) =>
        cases.Select<T, Func<Verdict?>>(one => () => search(one));

    private Verdict? LoopOf(Func<Verdict?> search)
    {
        try
        {
            if (search() is not { Trace: { } trace } found || found.PropertyName != LoopFree.Name)
            {
                return null;
            }

            // Those two engines met the loop under real timers, and dropped the times only to shrink it.
            bool hadRealTimers = trace.FoundBy is "fuzz" or "simulate";
            if (hadRealTimers || !trace.Events.Any(happening => happening is { Kind: EventKind.Timer, At: null }))
            {
                return found;
            }

            const string Caution =
                "in the run below a timer may run out at any moment; check --timed keeps their lengths";
            return CutsHoldDownShort(trace) ? null : found with { Details = found.Details.Add(Caution) };
        }
        catch (InputException refusal)
        {
            // Another engine may still be able to run the protocol.
            Refusal ??= refusal.Message;
            return null;
        }
        catch (OperationCanceledException) when (Cancellation.IsCancellationRequested)
        {
            return null;
        }
    }

    private Verdict? Check(Scenario scenario, int states)
    {
        if (settled.Contains(scenario))
        {
            return null;
        }

        options.Progress?.Invoke($"searching {scenario.Topology} for a real loop");
        var verdict = options.Search?.Invoke(protocol, scenario)
            ?? ExhaustiveSearch.Check(protocol, scenario, LoopFree, Limits(states));
        if (options.Search is not null || verdict.Outcome != Outcome.Undecided)
        {
            settled.Add(scenario);
        }

        return verdict;
    }

    private Verdict CheckTimed(Scenario scenario)
    {
        options.Progress?.Invoke($"searching {scenario.Topology} for a real loop, under real timers");
        var delay = options.MaxDelay;
        var timing = new TimedOptions
        {
            MinDelay = Duration.Min(delay, new TimedOptions().MinDelay),
            MaxDelay = delay,
            Horizon = Horizon,
        };
        var verdict = options.TimedSearch?.Invoke(protocol, scenario)
            ?? TimedSearch.Check(protocol, scenario, LoopFree, timing, Limits(MostTimedStates));
        if (verdict.Trace is { } trace && Simulator.Replay(protocol, trace) is { Outcome: not Outcome.Violated } replay)
        {
            throw new InvalidOperationException(
                $"the timed search gave a trace that the simulator does not follow: {replay.Summary}"
            );
        }

        return verdict;
    }

    private CheckOptions Limits(int states) =>
        new()
        {
            MaxStates = states,
            Threads = Threads,
            CancellationToken = Cancellation,
        };

    private Verdict Fuzz(bool keepsDelay)
    {
        options.Progress?.Invoke("fuzzing for a real loop");
        var limits = new FuzzOptions
        {
            Runs = FuzzedRuns,
            Reboots = values?.Timing.QuietTime is null ? 0 : 1,
            Seed = options.Seed,
            Threads = Threads,
            CancellationToken = Cancellation,
        };
        var delay = Duration.Max(Duration.Milliseconds(1), Duration.Min(limits.MaxDelay, options.MaxDelay));
        return Fuzzer.Fuzz(protocol, LoopFree, keepsDelay ? limits with { MaxDelay = delay } : limits);
    }

    private Verdict Explore()
    {
        options.Progress?.Invoke("exploring for a real loop");
        var scenario = Scenario.Parse("A-B,B-C,C-D,A-C,B-E,E-D", "A:D", "B:D", "C:D", "D:A") with
        {
            Bounds = new(
                Losses: 1,
                Changes: 2,
                Expiries: 3,
                Retries: 1,
                Hellos: 12,
                Timeouts: values?.HasWaits == true ? 0 : 2,
                Packets: 2
            ),
        };
        var limits = new ExploreOptions
        {
            Iterations = ExploredRuns,
            Seed = options.Seed,
            Threads = Threads,
            CancellationToken = Cancellation,
        };
        return Explorer.Explore(protocol, scenario, LoopFree, limits);
    }

    private Verdict? Simulate(Workload workload)
    {
        options.Progress?.Invoke($"simulating {workload.Scenario.Names.Count} nodes for a real loop");
        var run = new RecordedRun(protocol, workload.Scenario, LoopFree, workload.Options);
        long work = 0;
        while (work < MostSimulatedWork && !Cancellation.IsCancellationRequested && run.Advance())
        {
            // Looking for a loop follows each of the node's routes.
            work += WorkInAnEvent + run.Routes(run.Events[^1].Node).Hops.Count();
            if (run.CheckLatest() is not null)
            {
                return Shrunk(run);
            }
        }

        return null;
    }

    private Verdict Shrunk(RecordedRun run)
    {
        var scenario = run.ReplayScenario;
        var shrinker = new TraceShrinker(protocol, scenario, LoopFree, () => Cancellation.IsCancellationRequested);
        var events = shrinker.Shrink(new(run.Events)).Events;
        string origin =
            $"found under real timers on {run.Names.Count} nodes, in {run.Events.Count:N0} events; "
            + "the trace is that run with its times dropped, and shrunk";
        return Verdict.Violated(protocol, scenario, LoopFree, events, "simulate") with { Details = [origin] };
    }

    /// <summary>
    /// An untimed search fires a hold-down at once, so a loop that it finds by forgetting an entry is no answer to one
    /// who has set that timer.
    /// </summary>
    private bool CutsHoldDownShort(Trace trace) =>
        values?.Timing.HoldDown > Duration.Zero
        && Replay
            .Of(protocol, trace)
            .Steps.Any(step =>
                step.Event.At is null
                && (
                    step.Event.TimerName == TableTimers.Collection.Name
                    || EntriesOf(step.Before)
                        .Any(entry => !entry.Value.IsValid && !EntriesOf(step.After).Contains(entry.Key))
                )
            );

    private NodeMap<Route> EntriesOf(object state) =>
        protocol.RoutesOf(state) is RouteTable table ? table.Entries : default;
}
