namespace Manet.Formats;

/// <summary>
/// Collects what a routing daemon reports. Its addresses are those of interfaces, which are joined into routers. olsrd
/// and batman-adv report only links that they have found to work both ways, though often from one end alone.
/// </summary>
internal sealed class MeshExport(TextFile file, FileFormat format)
{
    private readonly Dictionary<string, string> owners = [];
    private readonly List<(string Address, int Line)> routers = [];
    private readonly List<(string From, string To, int Line, double? Cost, bool TwoWay)> links = [];
    private readonly OrderedDictionary<string, int> leftOut = [];

    public void Router(string address, int line) => routers.Add((address, line));

    /// <summary>Says that an address is one more interface of a router.</summary>
    public void Interface(string address, string router)
    {
        if (address != router)
        {
            owners.TryAdd(address, router);
        }
    }

    /// <summary>Adds a link. One of infinite cost is down, and adds only its ends.</summary>
    public void Link(string from, string to, int line, double? cost, bool twoWay = true)
    {
        Router(from, line);
        Router(to, line);
        if (cost is double.PositiveInfinity)
        {
            LeaveOut("links that are down");
        }
        else
        {
            links.Add((from, to, line, cost, twoWay));
        }
    }

    public void LeaveOut(string what, int count = 1) => leftOut[what] = leftOut.GetValueOrDefault(what) + count;

    public TopologyFile Build()
    {
        var builder = new TopologyBuilder(file.Name);
        routers.ForEach(router => builder.Node(Owner(router.Address), router.Line));
        HashSet<(string From, string To)> reported = [];
        foreach (var link in links.Where(link => Owner(link.From) != Owner(link.To)))
        {
            builder.Link(Owner(link.From), Owner(link.To), link.Line, link.TwoWay, link.Cost);
            if (link.TwoWay)
            {
                reported.Add((Owner(link.From), Owner(link.To)));
            }
        }

        foreach (var (what, count) in leftOut.Where(entry => entry.Value > 0))
        {
            file.Warn($"{what} are left out: {count}");
        }

        if (reported.Count(link => !reported.Contains((link.To, link.From))) is var lone and > 0)
        {
            file.Warn($"links that only one end reports are taken as two-way, as the daemon found them: {lone}");
        }

        return new(file, format, builder);
    }

    private string Owner(string address) => owners.GetValueOrDefault(address, address);
}
