using Manet.Checker;
using Manet.Coyote;
using Manet.Properties;
using Manet.Sim;

namespace Manet.Smt;

/// <summary>
/// Where there is no proof, has every engine look for a real loop, the cheapest search first. Steps are not audited
/// here. Limits are counts and not times, so the result is the same on every machine. No scenario depends on a
/// protocol.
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

    private static readonly Scenario Line = Scenario.Parse("A-B,B-D", "A:D", "B:D");

    // Nobody can answer a request for Z, so it floods the network.
    private static readonly Scenario FloodedLine = Scenario.Parse("A-B,B-D,Z", "D:Z", "B:D");

    // A learns its route from B, later than B did, so it keeps it longer. Hellos from D do not reach B.
    private static readonly Scenario LateLearner = Scenario.Parse("A-B,B-C,C-D", "D:B", "A:D", "B:D");

    private static readonly Scenario Diamond = Scenario.Parse("A-B,B-D,A-C,C-D", "A:D", "B:D") with
    {
        Bounds = new(Expiries: 1),
    };

    // D's number runs half way round the circle: A hears the first of three, and B hears them all.
    private static readonly Scenario Wrapping = Scenario.Parse("A-B,B-D,Z", "D:Z", "D:B", "D:B", "B:D") with
    {
        Bounds = new(Expiries: 1),
    };

    // For when no rule is to blame: a packet, an expiry, a break, and two paths.
    private static readonly Scenario[] General =
    [
        Scenario.Parse("A-B,B-D") with
        {
            Flows = [new(new(0), new(2))],
            Bounds = new(Packets: 1),
        },
        Line with
        {
            Bounds = new(Expiries: 1),
        },
        Line with
        {
            Bounds = new(Changes: 1),
        },
        Scenario.Parse("A-B,B-D") with
        {
            Bounds = new(Changes: 1, Hellos: 4),
        },
        Diamond,
    ];

    // The small scenarios in which each rule, if it is unsafe, tends to make a loop.
    private static readonly (Scenario Scenario, Rule[] Rules)[] Ladder =
    [
        (Line with { Bounds = new(Expiries: 1) }, [Rule.Expire, Rule.Invalidate]),
        (Scenario.Parse("A-B,B-C,C-D", "A:D"), [Rule.Reverse, Rule.Accept]),
        (Line with { Bounds = new(Changes: 1) }, [Rule.Invalidate, Rule.Error]),
        (Line with { Bounds = new(Expiries: 2) }, [Rule.Delete]),
        (Line with { Bounds = new(Expiries: 1, Timeouts: 1) }, [Rule.Delete]),
        (Scenario.Parse("A-B,B-D,Z", "D:Z", "A:Z"), [Rule.Unnumbered]),
        (Scenario.Parse("A-B,B-D,Z", "D:Z", "A:Z", "B:D") with { Bounds = new(Expiries: 1) }, [Rule.Unnumbered]),
        (Scenario.Parse("D-A,A-B,B-C,D-B,Z", "D:Z") with { Bounds = new(Hellos: 1) }, [Rule.Hello]),
        (Scenario.Parse("A-B,B-C,B-D", "A:D", "C:D", "C:A"), [Rule.Accept]),
        (FloodedLine with { Bounds = new(Changes: 1, Hellos: 1), Order = DeliveryOrder.Any }, [Rule.Hello, Rule.Error]),
        (
            Scenario.Parse("A-B,B-D") with
            {
                Bounds = new(Changes: 1, Hellos: 4),
            },
            [Rule.Invalidate, Rule.Error, Rule.Hello]
        ),
        (FloodedLine with { Bounds = new(Changes: 1) }, [Rule.Invalidate]),
        (Scenario.Parse("A-B,B-D,D-A,Z", "D:Z", "D:Z") with { Order = DeliveryOrder.Any }, [Rule.Reverse]),
        (
            Scenario.Parse("C-A,A-B,B-D", "D:C", "D:C") with
            {
                Flows = [new(new(1), new(3))],
                Bounds = new(Expiries: 1, Packets: 1),
                Order = DeliveryOrder.Any,
            },
            [Rule.Error]
        ),
    ];

    private readonly Protocol protocol = StepAudit.Without(original);
    private readonly HashSet<Scenario> settled = [];

    /// <summary>Why an engine would not run the protocol, if one would not.</summary>
    public string? Refusal { get; private set; }

    private static Property LoopFree => Property.LoopFree;

    private int Threads => Math.Max(1, options.Threads);

    private CancellationToken Cancellation => options.CancellationToken;

    /// <summary>A violated verdict, or null if no engine finds a loop.</summary>
    /// <param name="failed">The rules for which induction fails.</param>
    /// <param name="timers">The values of a timed theorem.</param>
    /// <param name="sample">What the audited runs saw, if there were any.</param>
    public Verdict? Find(IReadOnlyCollection<Rule> failed, TimerValues? timers = null, Sample? sample = null)
    {
        Scenario[] suspects =
        [
            .. Ladder
                .Where(rung =>
                    rung.Rules.Any(failed.Contains)
                    || (rung.Rules is [Rule.Delete] && timers?.Timing.HoldDown == Duration.Zero)
                )
                .Select(rung => rung.Scenario),
            .. sample is { LeftWindow: true } ? [Wrapping] : (Scenario[])[],
        ];

        // A timed search is dear, so it comes first only where the rules are safe and the timers are to blame.
        bool blamesTimers = failed.Count == 0 && timers is not null;
        var timed = TimedScenarios(timers).Select(CheckTimed);

        // Likewise, simulations come early only if the audit got as far as a large network.
        bool blamesSize = sample is { MostNodes: > SmallNetwork };
        var simulated = Workload
            .All(protocol, new Random(options.Seed), sample?.Round ?? 0, reboots: false)
            .Select(Simulate);
        Func<Verdict?>[] searches =
        [
            .. blamesTimers ? timed : [],
            .. suspects.Concat(General).Select(scenario => Check(scenario, StatesAtFirst)),
            .. blamesSize ? simulated : [],
            () => Fuzz(keepsDelay: blamesTimers),
            Explore,
            .. blamesTimers ? [] : timed,
            .. blamesSize ? [] : simulated,
            .. suspects.Select(scenario => Check(scenario, MostStates)),
        ];
        return searches
            .TakeWhile(_ => !Cancellation.IsCancellationRequested)
            .Select(LoopOf)
            .FirstOrDefault(found => found is not null);
    }

    private static IEnumerable<Scenario> TimedScenarios(TimerValues? timers)
    {
        if (timers?.IsTooShort(timers.Timing.HoldDown) == true)
        {
            yield return LateLearner;
        }

        if (timers?.IsTooShort(timers.Timing.QuietTime) == true)
        {
            yield return Line with
            {
                Bounds = new(Reboots: 1),
            };
        }

        if (timers?.Timing.QuietTime is not null)
        {
            yield return Scenario.Parse("A-B,B-D,Z", "D:Z") with
            {
                Bounds = new(Reboots: 1),
            };
        }
    }

    private Verdict? LoopOf(Func<Verdict?> search)
    {
        try
        {
            if (search() is not { Trace: { } trace } found || found.PropertyName != LoopFree.Name)
            {
                return null;
            }

            // Those two engines met the loop under real timers, and dropped the times only to shrink it.
            if (
                trace.FoundBy is "fuzz" or "simulate"
                || !trace.Events.Any(happening => happening is { Kind: EventKind.Timer, At: null })
            )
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

    private Func<Verdict?> Check(Scenario scenario, int states) =>
        () =>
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
        };

    private Func<Verdict?> CheckTimed(Scenario scenario) =>
        () =>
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
            return
                verdict.Trace is { } trace
                && Simulator.Replay(protocol, trace) is { Outcome: not Outcome.Violated } replayed
                ? throw new InvalidOperationException(
                    $"the timed search gave a trace that the simulator does not follow: {replayed.Summary}"
                )
                : verdict;
        };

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
            Reboots = protocol.Timing?.QuietTime is null ? 0 : 1,
            Seed = options.Seed,
            Threads = Threads,
            CancellationToken = Cancellation,
        };
        var delay = Duration.Max(FuzzCase.LeastDelay, Duration.Min(limits.MaxDelay, options.MaxDelay));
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
                Timeouts: protocol.Timing is null ? 2 : 0,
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

    private Func<Verdict?> Simulate(Workload workload) =>
        () =>
        {
            options.Progress?.Invoke($"simulating {workload.Scenario.Names.Count} nodes for a real loop");
            var run = new RecordedRun(protocol, workload.Scenario, LoopFree, workload.Options);
            for (long work = 0; work < MostSimulatedWork && !Cancellation.IsCancellationRequested && run.Advance(); )
            {
                // Looking for a loop follows each of the node's routes.
                work += WorkInAnEvent + run.Routes(run.Events[^1].Node).Hops.Count();
                if (run.CheckLatest() is not null)
                {
                    var shrinker = new TraceShrinker(protocol, run.ReplayScenario, LoopFree, () =>
                        Cancellation.IsCancellationRequested
                    );
                    return Verdict.Violated(
                        protocol,
                        run.ReplayScenario,
                        LoopFree,
                        shrinker.Shrink(new(run.Events)).Events,
                        "simulate"
                    ) with
                    {
                        Details =
                        [
                            $"found under real timers on {run.Names.Count} nodes, in {run.Events.Count:N0} events; the trace is that run with its times dropped, and shrunk",
                        ],
                    };
                }
            }

            return null;
        };

    /// <summary>
    /// An untimed search fires a hold-down at once, so a loop that it finds by forgetting an entry is no answer to one
    /// who has set that timer.
    /// </summary>
    private bool CutsHoldDownShort(Trace trace) =>
        protocol.Timing?.HoldDown > Duration.Zero
        && Replay
            .Of(protocol, trace)
            .Steps.Any(step =>
                step.Event.At is null
                && EntriesOf(step.Before)
                    .Any(entry => !entry.Value.IsValid && !EntriesOf(step.After).Contains(entry.Key))
            );

    private NodeMap<Route> EntriesOf(object state) =>
        protocol.RoutesOf(state) is RouteTable table ? table.Entries : default;
}
