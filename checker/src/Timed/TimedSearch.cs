using Manet.Checker.Timed;

namespace Manet.Checker;

/// <summary>
/// Covers every run in which timers keep their durations and messages take a time within a stated range.
/// </summary>
public sealed class TimedSearch
{
    private const long DefaultMaxStates = 500_000;
    private const int Slice = 2_000;

    // Once there is a violation, a shorter one is looked for during this many slices.
    private const int SlicesToShorten = 2;

    private readonly TimedOptions timing;
    private readonly CheckOptions options;
    private readonly Limits limits;
    private readonly TimedGraph graph;
    private readonly Findings findings;
    private ZoneSearch? exact;
    private HullSearch? hulls;
    private long work;

    private TimedSearch(Protocol protocol, Scenario scenario, Property property, TimedOptions timing, Limits limits)
    {
        this.timing = timing;
        this.limits = limits;
        options = limits.Options;
        graph = new TimedGraph(protocol, scenario, property, timing, CheckLimits, limits.ThrowIfReached);
        findings = new Findings(graph, timing.Horizon);
    }

    /// <summary>Each location has a zone for the hull search, and any number for the exact one.</summary>
    private long States => graph.Locations + (exact?.Zones ?? 0);

    private string Covered =>
        hulls?.SafeBefore > Duration.Zero ? $"; there is no violation before {hulls.SafeBefore}" : "";

    /// <summary>
    /// Holds if no such run violates the property up to the horizon, violated with a trace whose events have times, or
    /// undecided at a limit. Every timer fires when it is due, so the scenario's bounds on timers are ignored. The
    /// search uses one thread, and stops at 500,000 states unless <paramref name="options"/> says otherwise.
    /// </summary>
    /// <exception cref="InputException">A time is out of range, or the scenario does not start cold.</exception>
    public static Verdict Check(
        Protocol protocol,
        Scenario scenario,
        Property property,
        TimedOptions? timing = null,
        CheckOptions? options = null
    )
    {
        timing ??= new();
        timing.Validate();
        protocol.AuditAfresh();
        if (scenario.Start != StartState.Cold)
        {
            throw new InputException(
                "a timed search starts cold, since a converged start does not say when each timer is due; raise "
                    + "the horizon in its place"
            );
        }

        var limits = new Limits((options ?? new()) with { Threads = 1 });
        return EveryStart.Search(protocol, scenario, property, start =>
            CheckFrom(protocol, start, property, timing, limits)
        );
    }

    private static Verdict CheckFrom(
        Protocol protocol,
        Scenario scenario,
        Property property,
        TimedOptions timing,
        Limits limits
    )
    {
        var search = new TimedSearch(protocol, scenario, property, timing, limits);
        string? limit = null;
        try
        {
            search.Run();
        }
        catch (LimitReachedException reached)
        {
            limit = reached.Message;
        }

        var verdict = search.findings.Violation is { } violation
            ? search.Violated(scenario, violation)
            : search.NotViolated(limit);
        bool hasTimerBounds = scenario.Bounds != TimedGraph.WithTimers(scenario.Bounds, _ => 0);
        return verdict.With("states", search.States) with
        {
            Details = hasTimerBounds
                ? verdict.Details.Add(
                    "every timer fires when it is due, so the bounds on expiries, retries, hellos and timeouts "
                        + "were ignored"
                )
                : verdict.Details,
        };
    }

    /// <summary>
    /// The searches take turns, by counts and not by the clock, so the result is the same on every machine.
    /// </summary>
    private void Run()
    {
        var circulation = new Circulation(graph);
        var walks = options.Reduce ? new RandomWalks(graph, findings) : null;
        exact = new ZoneSearch(graph, circulation, findings);
        hulls = options.Reduce ? new HullSearch(graph, circulation) : null;
        for (
            int turn = 0, turnsWithSuspect = 0, slicesLeft = SlicesToShorten;
            slicesLeft > 0 && !exact.IsFinished && hulls?.IsProof != true;
            turn++
        )
        {
            exact.Advance(Slice);
            walks?.Advance(exact.IsFinished ? 0 : Slice * 4);
            if (!exact.IsFinished && findings.Violation is null && hulls is not null)
            {
                hulls.Advance(Slice * (hulls.HasSuspect ? 1 : Math.Min(1 + turn, 16)));
                if (hulls.HasSuspect && int.IsPow2(++turnsWithSuspect))
                {
                    new ZoneSearch(graph, circulation, findings, graph.DistancesToViolation()).Advance(
                        Slice * 2 * Math.Min(turnsWithSuspect, 16)
                    );
                }
            }

            slicesLeft -= findings.Violation is not null && options.Reduce ? 1 : 0;
        }

        if (findings.Violation is not null && !exact.IsFinished)
        {
            new PathShrinker(graph, findings).Shrink();
        }
    }

    private Verdict Violated(Scenario scenario, Counterexample violation)
    {
        var protocol = graph.Start.Network.Protocol;
        var unbounded = graph.Start.Network.Scenario;
        Watchdog watchdog = limits.ThrowIfReached;
        var left = Replay
            .Of(protocol, unbounded, graph.Property, violation.Events, watchdog: watchdog.WithGrace())
            .End.Remaining;
        scenario = scenario with
        {
            Bounds = TimedGraph.WithTimers(scenario.Bounds, budget => unbounded.Bounds[budget] - left[budget]),
        };
        var verdict = Verdict.Violated(
            protocol,
            scenario,
            graph.Property,
            violation.Events,
            "check --timed",
            violation.CycleStart,
            timing.Delays,
            watchdog
        );
        var end = violation.Events is [.., var last] ? last.At : Duration.Zero;
        return verdict with { Details = [$"at {end}, {timing.Delays.Conditions}"] };
    }

    private Verdict NotViolated(string? limit)
    {
        bool isHullProof = limit is null && hulls?.IsProof == true;
        string? doubt = limit ?? (isHullProof ? null : DoubtOfExactSearch());
        if (doubt is not null)
        {
            return Verdict.Undecided(graph.Property, doubt + Covered);
        }

        string reach =
            (isHullProof ? hulls!.MetHorizon : exact!.MetHorizon) ? $"for the first {timing.Horizon}" : "at all times";
        return Verdict.Good(
            Outcome.Holds,
            graph.Property,
            $"{reach}, {timing.Delays.Conditions} ({(isHullProof ? hulls!.Zones : exact!.Zones):N0} zones)",
            findings.Witnesses.Concat(graph.Doubts)
        );
    }

    private string? DoubtOfExactSearch()
    {
        if (findings.HasUnconfirmed)
        {
            return "a violation was met, but no times were found for the lifetimes that its messages carry";
        }

        return exact!.MayCirculate
            ? "messages could circulate if the timers were stopped, but no cycle was met within the delays"
            : null;
    }

    private void CheckLimits()
    {
        long mostStates = options.MaxStates ?? DefaultMaxStates;
        if (States > mostStates)
        {
            throw new LimitReachedException(
                $"the search stopped at {mostStates:N0} states; raise --max-states or lower --horizon"
            );
        }

        if (work++ % 256 != 0)
        {
            return;
        }

        limits.ThrowIfReached();
        if (limits.TakeTurnToReport() is { } report)
        {
            string news = findings.Violation is null
                ? Covered
                : $"; looking for a violation shorter than {findings.Shortest} events";
            report($"{States:N0} states{news}");
        }
    }
}
