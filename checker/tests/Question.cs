using System.Globalization;
using Manet.Protocols;

namespace Manet.Checker.Tests;

/// <summary>A protocol, a scenario and a property.</summary>
internal sealed record Question(Protocol Protocol, Scenario Scenario, Property Property)
{
    /// <summary>
    /// Each argument is words with spaces between: <c>"adara empty=send", "A-B,B-D", "A:D B:D", "losses=1
    /// order=any"</c>.
    /// </summary>
    public static Question Parse(string protocol, string links, string requests, string bounds, string property) =>
        Parse(Presets.Create(Words(protocol)[0], Words(protocol)[1..]), links, requests, bounds, property);

    public static Question Parse(Protocol protocol, string links, string requests, string bounds, string property)
    {
        var scenario = Scenario.Parse(links, Words(requests));
        foreach (string[] pair in Words(bounds).Select(word => word.Split('=')))
        {
            scenario =
                pair[0] == "order"
                    ? scenario with
                    {
                        Order = Enum.Parse<DeliveryOrder>(pair[1], ignoreCase: true),
                    }
                    : scenario with
                    {
                        Bounds = scenario.Bounds.With(
                            Enum.Parse<Budget>(pair[0], ignoreCase: true),
                            int.Parse(pair[1], CultureInfo.InvariantCulture)
                        ),
                    };
        }

        return new(protocol, scenario, Property.Find(protocol, property));
    }

    public Verdict Check(CheckOptions? options = null) => ExhaustiveSearch.Check(Protocol, Scenario, Property, options);

    public override string ToString() =>
        $"{Protocol.Name} {Protocol.Settings} {Property.Name} on {Scenario.Topology} {Scenario.Requests} "
        + $"{Scenario.Bounds} {Scenario.Order} {Scenario.ChangingLinks} {Scenario.BreaksOnly}";

    private static string[] Words(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
}

internal static class VerdictFigures
{
    public static long Figure(this Verdict verdict, string name) =>
        verdict.Figures.Single(figure => figure.Key == name).Value;
}
