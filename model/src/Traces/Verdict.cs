namespace Manet.Model;

/// <summary>An engine's answer about one property.</summary>
public sealed record Verdict
{
    private Verdict(Outcome outcome, Property property, string summary)
    {
        Outcome = outcome;
        PropertyName = property.Name;
        Summary = summary;
    }

    /// <summary>The conclusion.</summary>
    public Outcome Outcome { get; }

    /// <summary>The property that it is about.</summary>
    public string PropertyName { get; }

    /// <summary>One sentence: what was covered, what is violated, or why nothing is settled.</summary>
    public string Summary { get; }

    /// <summary>The violating run, if the outcome is <see cref="Outcome.Violated"/>.</summary>
    public Trace? Trace { get; private init; }

    /// <summary>The interesting things that were seen to happen, in alphabetical order.</summary>
    public ValueList<string> Witnesses { get; private init; }

    /// <summary>The engine's counts, such as <c>states</c> or <c>runs</c>, under their JSON names.</summary>
    public ValueList<KeyValuePair<string, long>> Figures { get; private init; }

    /// <summary>More lines for the reader, such as a proof's assumptions.</summary>
    public ValueList<string> Details { get; internal init; }

    /// <summary>For a proof: how the protocol's code was held to the rules that were proved. Else null.</summary>
    public Conformance? Conformance { get; internal init; }

    /// <summary>The network that it is about; null if it is about many, as a proof is.</summary>
    public NetworkSummary? Network { get; private init; }

    /// <summary>In words, the network or the networks that it is about.</summary>
    public string NetworkDescription { get; internal init; } = "any";

    /// <summary>
    /// Whether the engine finished its work and met no violation. The outcome may still be undecided, for want of a
    /// witness.
    /// </summary>
    internal bool FoundNothing => Scope is not null;

    /// <summary>What was covered, if <see cref="FoundNothing"/>.</summary>
    internal string? Scope { get; private init; }

    /// <summary>Every witness, those that are not listed too.</summary>
    internal ValueList<string> Seen { get; private init; }

    /// <summary>The narration of the trace.</summary>
    private string? Story { get; init; }

    /// <summary>
    /// All that the command line prints: for a violation, each event with the table entries that it changed.
    /// </summary>
    public string Explain()
    {
        string headline = Story is null ? ToString() : $"violated: {PropertyName}, in {Trace!.Length} events";
        List<string> lines = [headline, $"network: {NetworkDescription}", .. Details];
        if (!Witnesses.IsEmpty)
        {
            lines.Add($"seen to happen: {string.Join(", ", Witnesses)}");
        }

        if (Story is not null)
        {
            lines.AddRange(["", Story]);
        }

        return string.Join("\n", lines);
    }

    /// <summary>For tests: gives this verdict back if it has the outcome.</summary>
    /// <exception cref="UnexpectedVerdictException">It has another.</exception>
    public Verdict Expect(Outcome outcome) =>
        Outcome == outcome ? this : throw new UnexpectedVerdictException(outcome, this);

    /// <summary>The outcome, the property and the summary.</summary>
    public override string ToString() => $"{Spelling.Of(Outcome)}: {PropertyName}: {Summary}";

    internal static Verdict Undecided(Property property, string reason) => new(Outcome.Undecided, property, reason);

    /// <summary>
    /// Holds or passed, unless a run raised a doubt, or so little happened that the property was never put to the test.
    /// </summary>
    internal static Verdict Good(Outcome outcome, Property property, string summary, IEnumerable<string> witnesses)
    {
        ValueList<string> seen = [.. witnesses.Distinct().Order(StringComparer.Ordinal)];
        bool trustsRoutes = property == Property.LoopFree || seen.Contains(Witness.RoutesRead);
        string? obstacle =
            trustsRoutes && Witness.DoubtAmong(seen) is { } doubt
                ? $"{doubt}, so what is true of its routes says nothing of its packets"
                : Vacuity.Of(property, seen);
        var verdict = obstacle is null ? new Verdict(outcome, property, summary) : Undecided(property, obstacle);
        return verdict with { Witnesses = [.. seen.Where(Witness.IsListed)], Seen = seen, Scope = summary };
    }

    /// <summary>
    /// The only way to say violated of a protocol: the events are replayed first, and the trace ends where the
    /// violation begins.
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// The events do not show a violation, which is a fault of the engine.
    /// </exception>
    internal static Verdict Violated(
        Protocol protocol,
        Scenario scenario,
        Property property,
        IEnumerable<NetworkEvent> events,
        string foundBy,
        int? cycleStart = null,
        DelayRange? delays = null,
        Watchdog? watchdog = null
    ) =>
        Violated(
            Replay.Of(protocol, scenario, property, events, cycleStart, watchdog?.WithGrace()),
            foundBy,
            cycleStart,
            delays
        );

    private static Verdict Violated(Replay replay, string foundBy, int? cycleStart, DelayRange? delays)
    {
        var protocol = replay.End.Protocol;
        var scenario = replay.End.Scenario;
        var property = replay.End.Property;
        var violation = replay.Violation
            ?? throw new InvalidOperationException(
                $"{foundBy} gave a counterexample that does not replay: after event {replay.Steps.Count}, "
                    + $"{replay.Divergence ?? "the property is true"}"
            );
        var trace = new Trace(
            protocol.Name,
            protocol.Settings,
            scenario,
            property.Name,
            [.. replay.Steps.Select(step => step.Event)]
        )
        {
            CycleStart = cycleStart,
            Delays = delays,
            FoundBy = foundBy,
            Finding = violation.Description,
        };
        return new Verdict(Outcome.Violated, property, violation.Description)
        {
            Trace = trace,
            Story = Narration.Tell(replay, cycleStart),
        }.On(scenario.Topology);
    }

    /// <summary>
    /// A violation by real daemons, which have no step function: their engine has run the trace itself.
    /// </summary>
    internal static Verdict ViolatedByDaemons(Property property, Trace trace, string story) =>
        new Verdict(Outcome.Violated, property, trace.Finding) { Trace = trace, Story = story }.On(
            trace.Scenario.Topology
        );

    /// <summary>
    /// A kept trace that runs to its end with no violation is one run that passed. One that can no longer be followed,
    /// or that ends where its property is not judged, settles nothing.
    /// </summary>
    internal static Verdict Replayed(Replay replay, Trace trace)
    {
        if (replay.Violation is not null)
        {
            return Violated(replay, trace.FoundBy, trace.CycleStart, trace.Delays);
        }

        var outcome = replay.Divergence is null && !replay.IsUnjudged ? Outcome.Passed : Outcome.Undecided;
        var verdict = new Verdict(outcome, replay.End.Property, Narration.Ending(replay)).On(trace.Scenario.Topology);
        return verdict with { Details = ["", Narration.Tell(replay, cycleStart: null)] };
    }

    /// <summary>An engine's verdict, or undecided if Ctrl-C ends a phase that has nothing to show for itself.</summary>
    internal static Verdict UnlessInterrupted(Property property, Func<Verdict> work)
    {
        try
        {
            return work();
        }
        catch (OperationCanceledException)
        {
            return Undecided(property, "the work was interrupted");
        }
    }

    internal Verdict On(Topology topology)
    {
        var network = NetworkSummary.Of(topology);
        return this with { Network = network, NetworkDescription = network.ToString() };
    }

    internal Verdict WithoutFigures() => this with { Figures = [] };

    internal Verdict With(string figure, long value) => this with { Figures = Figures.Add(new(figure, value)) };
}
