using System.Text.RegularExpressions;

namespace Manet.Formats;

/// <summary>Tells JSON's dialects apart, and reads those of olsrd, batman-adv and Freifunk's maps.</summary>
internal static partial class MeshJson
{
    // Up to version 0.9.0, olsrd wrote its fixed-point costs unscaled.
    private const double OlsrdUnit = 1024;
    private const double OlsrdBroken = 1 << 22;

    public static TopologyFile Read(TextFile file, FileFormat? stated)
    {
        if (stated is null or FileFormat.BatmanAdv && VisLine().IsMatch(file.Text))
        {
            return ReadVisLines(file, JsonText.ParseForeign(file, hasManyValues: true));
        }

        var root = JsonText.ParseForeign(file);
        return (stated ?? DialectOf(root)) switch
        {
            FileFormat.Olsrd => ReadOlsrd(file, root),
            FileFormat.BatmanAdv => root.IsList ? ReadVisLines(file, root) : ReadVis(file, root),
            FileFormat.Meshviewer => root["batadv"] is { } graph ? ReadGraph(file, graph) : ReadMeshviewer(file, root),
            _ => NodeLinkJson.Read(file, root),
        };
    }

    [GeneratedRegex("""\A\s*\{\s*"(primary|secondary|router)"\s*:""")]
    private static partial Regex VisLine();

    private static FileFormat? DialectOf(DataNode root) =>
        root switch
        {
            { IsList: true, Items: [{ IsMap: true } first, ..] }
                when (first["primary"] ?? first["router"]) is not null => FileFormat.BatmanAdv,
            { IsMap: false } => null,
            _ when root["nodes"] is { IsList: true, Items: [{ IsMap: true } node, ..] } => node["id"] is null
            && node["node_id"] is not null
                ? FileFormat.Meshviewer
                : null,
            _ when root["batadv"] is not null => FileFormat.Meshviewer,
            _ when root["vis"] is not null => FileFormat.BatmanAdv,
            _ when OlsrdTables(root, "topology").Any() => FileFormat.Olsrd,
            _ => null,
        };

    /// <summary>The first versions of jsoninfo put each table in an object of its own under <c>data</c>.</summary>
    private static IEnumerable<DataNode> OlsrdTables(DataNode root, string name) =>
        (root["data"] is { IsList: true } data ? data.Items : [root])
            .Select(part => part.IsMap ? part[name] : null)
            .OfType<DataNode>()
            .Where(table => table.IsList);

    private static TopologyFile ReadOlsrd(TextFile file, DataNode root)
    {
        var mesh = new MeshExport(file, FileFormat.Olsrd);
        foreach (var entry in Rows("mid"))
        {
            string router = (entry["main"] ?? entry).Required("ipAddress").Text;
            foreach (var alias in entry.ItemsOf("aliases"))
            {
                mesh.Interface(alias.Required("ipAddress").Text, router);
            }
        }

        foreach (var link in Rows("topology"))
        {
            double? cost = Number(link["tcEdgeCost"]) switch
            {
                >= OlsrdBroken => double.PositiveInfinity,
                >= OlsrdUnit and var scaled when !link.Required("tcEdgeCost").Text.Contains('.') => scaled / OlsrdUnit,
                { } etx => etx,
                null => 1 / (Number(link["linkQuality"]) * Number(link["neighborLinkQuality"])),
            };
            mesh.Link(link.Required("lastHopIP").Text, link.Required("destinationIP").Text, link.Line, cost);
        }

        mesh.LeaveOut("subnets", Rows("hna").Count());
        return mesh.Build();

        IEnumerable<DataNode> Rows(string table) => OlsrdTables(root, table).SelectMany(rows => rows.Items);
    }

    /// <summary>The output of <c>batadv-vis -f jsondoc</c>. Its metric is 255 / TQ, which is a cost.</summary>
    private static TopologyFile ReadVis(TextFile file, DataNode root)
    {
        var mesh = new MeshExport(file, FileFormat.BatmanAdv);
        foreach (var router in root.Required("vis").Items)
        {
            string primary = router.Required("primary").Text;
            mesh.Router(primary, router.Line);
            foreach (var secondary in router.ItemsOf("secondary"))
            {
                mesh.Interface(secondary.Text, primary);
            }

            foreach (var link in router.ItemsOf("neighbors"))
            {
                mesh.Interface(link["router"]?.Text ?? primary, primary);
                mesh.Link(primary, link.Required("neighbor").Text, link.Line, Number(link["metric"]));
            }

            mesh.LeaveOut("clients", router.ItemsOf("clients").Count);
        }

        return mesh.Build();
    }

    /// <summary>The output of <c>batadv-vis -f json</c>: one object on each line.</summary>
    private static TopologyFile ReadVisLines(TextFile file, DataNode entries)
    {
        var mesh = new MeshExport(file, FileFormat.BatmanAdv);
        foreach (var entry in entries.Items)
        {
            if (entry["primary"] is { } primary)
            {
                mesh.Router(primary.Text, entry.Line);
            }
            else if (entry["secondary"] is { } secondary)
            {
                mesh.Interface(secondary.Text, entry.Required("of").Text);
            }
            else if (entry["gateway"] is not null)
            {
                mesh.Router(entry.Required("router").Text, entry.Line);
                mesh.LeaveOut("clients");
            }
            else
            {
                var cost = Number(entry["label"]);
                mesh.Link(entry.Required("router").Text, entry.Required("neighbor").Text, entry.Line, cost);
            }
        }

        return mesh.Build();
    }

    /// <summary>
    /// Each end of a link has a transmit quality from 0 to 1, whose inverse is its cost. It is 0 at an end that did not
    /// report the link.
    /// </summary>
    private static TopologyFile ReadMeshviewer(TextFile file, DataNode root)
    {
        var mesh = new MeshExport(file, FileFormat.Meshviewer);
        var nodes = root.Required("nodes").Items;
        HashSet<string> listed = [];
        foreach (var node in nodes)
        {
            listed.Add(node.Required("node_id").Text);
            mesh.Router(node.Required("node_id").Text, node.Line);
        }

        int tunnels = 0;
        foreach (var link in root.Required("links").Items)
        {
            string source = link.Required("source").Text;
            string target = link.Required("target").Text;
            if (!listed.Contains(source) || !listed.Contains(target))
            {
                mesh.LeaveOut("links to nodes that are not listed");
                continue;
            }

            double? there = 1 / Number(link["source_tq"]);
            double? back = 1 / Number(link["target_tq"]);
            if (there is not double.PositiveInfinity || back is double.PositiveInfinity)
            {
                mesh.Link(source, target, link.Line, there);
            }

            if (back is not double.PositiveInfinity)
            {
                mesh.Link(target, source, link.Line, back);
            }

            tunnels += link["type"]?.Text == "vpn" ? 1 : 0;
        }

        if (nodes.Count(node => node["is_online"]?.Text == "false") is var offline and > 0)
        {
            file.Warn($"nodes that are offline are kept: {offline}");
        }

        if (tunnels > 0)
        {
            file.Warn($"VPN tunnels are kept as links: {tunnels}");
        }

        return mesh.Build();
    }

    /// <summary>The older <c>graph.json</c>. An end is a place among the nodes, and <c>tq</c> is a cost.</summary>
    private static TopologyFile ReadGraph(TextFile file, DataNode graph)
    {
        var mesh = new MeshExport(file, FileFormat.Meshviewer);
        List<string> names = [];
        foreach (var node in graph.Required("nodes").Items)
        {
            names.Add((node["node_id"] ?? node.Required("id")).Text);
            mesh.Router(names[^1], node.Line);
        }

        foreach (var link in graph.Required("links").Items)
        {
            string source = names[link.Required("source").Integer(0, names.Count - 1)];
            string target = names[link.Required("target").Integer(0, names.Count - 1)];
            mesh.Link(source, target, link.Line, Number(link["tq"]));
            if (link["bidirect"]?.Text == "true" && Number(link["tq"]) is not double.PositiveInfinity)
            {
                mesh.Link(target, source, link.Line, Number(link["tq"]));
            }
        }

        return mesh.Build();
    }

    private static double? Number(DataNode? value) =>
        value?.Text switch
        {
            null => null,
            "INFINITE" => double.PositiveInfinity,
            var text => LinkWeights.Number(text) ?? throw value.Error($"'{value.Key}' takes a number"),
        };
}
