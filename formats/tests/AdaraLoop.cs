namespace Manet.Formats.Tests;

/// <summary>The nine events in which the published ADARA loops.</summary>
internal static class AdaraLoop
{
    /// <summary>Names that would be code in a page, a spreadsheet or a shell.</summary>
    public static readonly string[] HostileNames =
    [
        "</script><script>document.title='owned'</script>",
        "=1+1|`$(x)`;/*animation*/",
        "a\"b\\",
    ];

    public static Trace Trace { get; } = Among("A", "B", "D");

    public static Trace Among(params string[] names)
    {
        NodeId a = new(0),
            b = new(1),
            d = new(2);
        var scenario = new Scenario(Topology.Unlinked(new(names)).Link(a, b).Link(b, d))
        {
            Requests = [new(a, d), new(b, d)],
            Bounds = new(Expiries: 1),
        };
        return Checker
            .ExhaustiveSearch.Check(
                Protocols.Presets.Create("adara"),
                scenario,
                Property.LoopFree,
                new() { Reduce = false }
            )
            .Trace!;
    }
}
