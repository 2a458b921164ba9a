namespace Manet.Model;

/// <summary>Tells from what runs have shown whether a property was ever put to the test.</summary>
internal static class Vacuity
{
    private const string Advice = "add a request or raise a bound";

    /// <summary>Why it was not, or null if it was.</summary>
    public static string? Of(Property property, ValueList<string> seen)
    {
        string? description = property.OfSteps?.Premise.Description ?? property.Premise?.Description;
        if (property.PremiseWitness is { } witness && !seen.Contains(witness))
        {
            return $"the property was not put to the test: it never happened that {description}";
        }

        if (property.When is Moment.AtRest or Moment.Converged && !seen.Contains(Witness.Judged))
        {
            return "the network never came to rest, so the property was not put to the test; check the property "
                + "'terminates'";
        }

        var (needed, lack) = property switch
        {
            { Needs: { } own } => (own, $"'{own}' never happened"),
            { When: Moment.Eventually } => (Witness.MessageSent, "no message was ever sent"),
            _ => (property.PremiseWitness ?? Witness.RouteFound, "no node ever had a route"),
        };
        return seen.Contains(needed) ? null : $"{lack}, so the property was not put to the test; {Advice}";
    }
}
