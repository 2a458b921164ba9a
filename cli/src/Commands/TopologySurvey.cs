using Manet.Checker;

namespace Manet.Cli;

/// <summary><c>check --all-topologies N</c>.</summary>
internal static class TopologySurvey
{
    private const string OneNumbering =
        "each network was checked with one order of its nodes' addresses; --all-numberings tries every order";

    public static readonly Flag Flag = Flag.Value(
        "all-topologies",
        "N",
        "Check every connected network of up to N nodes that has the nodes of the requests and flows. Default requests: A:D and B:D."
    );

    public static readonly Flag AllNumberings = Flag.Switch(
        "all-numberings",
        "With --all-topologies: also try every order of the nodes' addresses, for a protocol that compares them."
    );

    private static readonly string[] DefaultRequests = ["A:D", "B:D"];

    public static Report Run(Call call, Protocol protocol, Property property, CheckOptions options)
    {
        int mostNodes = call.Int(Flag, least: 2, most: AllTopologies.MostNodes)!.Value;
        var template = ReadTemplate(call, protocol, property);
        var survey = Survey.Run(
            protocol,
            call.Blame(Flag, () => AllTopologies.Scenarios(template, mostNodes, call.Has(AllNumberings))),
            property,
            options
        );
        var verdict = survey.Verdict;
        var report = Report.Of(
            call,
            call.Has(AllNumberings) ? verdict : verdict with { Details = verdict.Details.Add(OneNumbering) }
        );
        return report with
        {
            Json = () =>
            {
                var json = report.Json();
                json["share"] = Math.Round(survey.Share, 6);
                json["failures"] = Report.Strings(
                    survey
                        .Results.Where(result => result.Verdict.Outcome == Outcome.Violated)
                        .Select(result => $"{result.Scenario.Topology}")
                );
                return json;
            },
        };
    }

    /// <summary>The named nodes, with their requests and the bounds, and no links.</summary>
    public static Scenario ReadTemplate(Call call, Protocol protocol, Property property)
    {
        call.LoadScenarioFile();
        if (call.Has(NetworkFlags.Links) || call.Has(NetworkFlags.Topology))
        {
            throw new InputException("--all-topologies makes its own networks: leave out --links and --topology");
        }

        if (
            !call.Has(NetworkFlags.Request)
            && !call.Has(NetworkFlags.Flow)
            && (protocol.IsOnDemand || Starvation.IsAboutRequests(property))
        )
        {
            call.Give(NetworkFlags.Request, DefaultRequests);
        }

        // Sources come before destinations, so that A:D and B:D name A, B and D in that order.
        string[][] pairs = [.. call.Read(NetworkFlags.Request, Ends), .. call.Read(NetworkFlags.Flow, Ends)];
        return call.ReadScenario(
            Topology.Unlinked(new(pairs.Select(ends => ends[0]).Concat(pairs.Select(ends => ends[1])).Distinct()))
        );
    }

    private static string[] Ends(string pair) =>
        pair.Split(':', StringSplitOptions.TrimEntries) is [not "", not ""] and var ends
            ? ends
            : throw new InputException($"'{pair}' is not of the form SOURCE:DESTINATION");
}
