using Manet.Checker;

namespace Manet.Runner;

/// <summary>Does a property hold on every connected network up to a size?</summary>
public sealed record SurveyQuestion : Question
{
    private const string OneNumbering =
        "each network was checked with one order of its nodes' addresses; --all-numberings tries every order";

    private readonly bool allNumberings;

    /// <summary>Lists the networks, as <see cref="AllTopologies.Scenarios"/> does.</summary>
    /// <exception cref="InputException">The size is too small for the template's nodes, or too large.</exception>
    public SurveyQuestion(Protocol protocol, Scenario template, int mostNodes, bool allNumberings = false)
    {
        Protocol = protocol;
        Scenarios = AllTopologies.Scenarios(template, mostNodes, allNumberings);
        this.allNumberings = allNumberings;
    }

    /// <summary>The protocol that is checked.</summary>
    public Protocol Protocol { get; init; }

    /// <summary>The networks, smallest first.</summary>
    public IReadOnlyList<Scenario> Scenarios { get; }

    /// <summary>What is checked. Default: loop freedom.</summary>
    public Property Property { get; init; } = Property.LoopFree;

    /// <summary>The engine's settings and limits.</summary>
    public CheckOptions Options { get; init; } = new();

    /// <summary>Whether the answer lists the handlers, timers and message kinds that were reached.</summary>
    public bool MeasuresCoverage { get; init; }

    /// <summary>Where a violation's trace is written; null for nowhere.</summary>
    public string? TraceFile { get; init; }

    /// <summary>Checks the networks and keeps their verdicts, if the flags named a folder for that.</summary>
    internal SurveyCampaign? Campaign { get; init; }

    /// <inheritdoc/>
    public override VerdictAnswer Ask(RunContext? context = null)
    {
        context = (context ?? new()).Over(Options.Progress, Options.CancellationToken);
        var options = Options with
        {
            Progress = context.Progress,
            CancellationToken = context.CancellationToken,
            Coverage = MeasuresCoverage ? new(Protocol) : Options.Coverage,
        };
        var survey = Campaign?.Run(this, context) ?? Survey.Run(Protocol, Scenarios, Property, options);
        var verdict = allNumberings
            ? survey.Verdict
            : survey.Verdict with
            {
                Details = survey.Verdict.Details.Add(OneNumbering),
            };
        return new(verdict, VerdictAnswer.Save(verdict, TraceFile, context))
        {
            Survey = survey,
            Coverage = options.Coverage,
        };
    }
}

/// <summary><c>check --all-topologies N</c>.</summary>
internal static class SurveyFlags
{
    public static readonly Flag MostNodes = Flag.Value(
        "all-topologies",
        "N",
        "Check every connected network of up to N nodes that has the nodes of the requests and flows. "
            + "Default requests: A:D and B:D."
    );

    public static readonly Flag AllNumberings = Flag.Switch(
        "all-numberings",
        "With --all-topologies: also try every order of the nodes' addresses, for a protocol that compares them."
    );

    public static readonly Flag Campaign = Flag.Value(
        "campaign",
        "DIR",
        "With --all-topologies: keep each network's verdict here, and check only those that it lacks, cheapest first."
    );

    private static readonly string[] DefaultRequests = ["A:D", "B:D"];

    public static SurveyQuestion ReadSurvey(this Invocation invocation, Protocol protocol, Property property)
    {
        int mostNodes = invocation.WholeNumber(MostNodes, least: 2, most: AllTopologies.MostNodes)!.Value;
        var template = ReadTemplate(invocation, protocol, property);
        bool allNumberings = invocation.Has(AllNumberings);
        return invocation.Blame(MostNodes, () =>
            new SurveyQuestion(protocol, template, mostNodes, allNumberings) { Property = property }
        );
    }

    /// <summary>The named nodes, with their requests and the bounds, and no links.</summary>
    public static Scenario ReadTemplate(Invocation invocation, Protocol protocol, Property property)
    {
        invocation.LoadScenarioFile();
        if (
            invocation.Has(NetworkFlags.Links)
            || invocation.Has(NetworkFlags.Topology)
            || invocation.Has(NetworkFlags.Cost)
        )
        {
            throw new InputException(
                "--all-topologies makes its own networks: leave out --links and --topology, and any --cost"
            );
        }

        if (
            !invocation.Has(NetworkFlags.Request)
            && !invocation.Has(NetworkFlags.Flow)
            && (protocol.IsOnDemand || Starvation.IsAboutRequests(property))
        )
        {
            invocation.Give(NetworkFlags.Request, DefaultRequests);
        }

        // Sources come before destinations, so that A:D and B:D name A, B and D in that order.
        string[][] pairs =
        [
            .. invocation.Read(NetworkFlags.Request, Ends),
            .. invocation.Read(NetworkFlags.Flow, Ends),
        ];
        return invocation.ReadScenario(
            Topology.Unlinked(new(pairs.Select(ends => ends[0]).Concat(pairs.Select(ends => ends[1])).Distinct()))
        );
    }

    private static string[] Ends(string pair) =>
        pair.Split(':', StringSplitOptions.TrimEntries) is [not "", not ""] and var ends
            ? ends
            : throw new InputException($"'{pair}' is not of the form SOURCE:DESTINATION");
}
