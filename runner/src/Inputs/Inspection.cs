using System.Text.Json.Nodes;
using Manet.Sim;

namespace Manet.Runner;

/// <summary>What is read from a topology, movement or traffic file, for a check against what was meant.</summary>
public sealed class Inspection
{
    private const int MostNamesShown = 10;

    private readonly JsonObject json;

    private Inspection(
        string path,
        FileFormat format,
        NodeNames names,
        JsonObject figures,
        IReadOnlyList<string> warnings
    )
    {
        Format = format;
        Names = names;
        Warnings = warnings;
        json = figures;
        json.Insert(0, "file", path);
        json.Insert(
            1,
            "kind",
            FormatSigns.KindOf(format) is var kind && kind == FileKind.Flows ? "traffic" : Spelling.Of(kind)
        );
        json.Insert(2, "format", Spelling.Of(format));
        json.Insert(3, "nodes", names.Count);
    }

    /// <summary>The format that the file was read in.</summary>
    public FileFormat Format { get; }

    /// <summary>The nodes that it names.</summary>
    public NodeNames Names { get; }

    /// <summary>The counts of a topology; null for another kind of file.</summary>
    public NetworkSummary? Network { get; private init; }

    /// <summary>What was ignored or looks wrong.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Reads a file or a pipe. A stated format settles any doubt.</summary>
    /// <exception cref="InputException">It cannot be read.</exception>
    public static Inspection Of(string path, FileFormat? format = null)
    {
        var file = InputFiles.Read(path, InputFiles.MostMovementMegabytes);
        var kind = format is { } stated ? FormatSigns.KindOf(stated) : FileKinds.Of(file);
        if (kind != FileKind.Movement && file.Text.Length > Files.MostMegabytes << 20)
        {
            throw new InputException($"{path}: a file of this kind may have at most {Files.MostMegabytes} MB");
        }

        return kind switch
        {
            FileKind.Topology => Of(path, TopologyFile.Parse(file.Text, path, format)),
            FileKind.Movement => Of(path, MovementFile.Read(path, file.Text, format)),
            _ => Of(path, TrafficFile.Read(path, file.Text, names: null, format)),
        };
    }

    /// <summary>What <c>manet inspect --json</c> prints.</summary>
    public JsonObject ToJson()
    {
        var all = json.DeepClone().AsObject();
        all["names"] = JsonOutput.Strings(Names.All);
        all["warnings"] = JsonOutput.Strings(Warnings);
        return all;
    }

    /// <summary>What <c>manet inspect</c> prints.</summary>
    public override string ToString() =>
        TextTable.Of([
            .. json.Select(field => new[] { Label(field.Key), field.Value?.ToString() ?? "none" }),
            [
                "names",
                string.Join(
                    ", ",
                    Names.All.Take(MostNamesShown).Select(name => name.Contains(',') ? $"\"{name}\"" : name)
                ) + (Names.Count > MostNamesShown ? ", ..." : ""),
            ],
        ]);

    private static string Label(string key) => key.Replace("one_way", "one-way").Replace('_', ' ');

    private static Inspection Of(string path, TopologyFile file)
    {
        var network = NetworkSummary.Of(file.Topology);
        var costs = file.Topology.Costs;
        var figures = new JsonObject
        {
            ["links"] = network.Links,
            ["one_way_links"] = network.OneWayLinks,
            ["components"] = network.Components,
        };
        if (costs.All.Any())
        {
            figures["least_cost"] = costs.All.Min(link => link.Cost);
            figures["greatest_cost"] = costs.All.Max(link => link.Cost);
        }

        if (file.Format == FileFormat.Contacts)
        {
            figures["contacts"] = file.LinkChanges.Count(change => change.Up);
            figures["seconds"] = file.LinkChanges.Select(change => change.At.TotalSeconds).LastOrDefault();
        }

        string[] warnings = costs.Fault is null
            ? [.. file.Warnings]
            : [.. file.Warnings, $"{costs.Fault}; a protocol that reads costs will refuse this file"];
        return new(path, file.Format, file.Topology.Names, figures, warnings) { Network = network };
    }

    private static Inspection Of(string path, ParsedMovement file)
    {
        var points = file.Movement.Names.Ids.SelectMany(file.Movement.PathOf);
        var figures = new JsonObject
        {
            ["waypoints"] = points.Count(),
            ["seconds"] = points.Max(point => point.At.TotalSeconds),
            ["min_x"] = points.Min(point => point.Position.X),
            ["max_x"] = points.Max(point => point.Position.X),
            ["min_y"] = points.Min(point => point.Position.Y),
            ["max_y"] = points.Max(point => point.Position.Y),
        };
        return new(path, file.Format, file.Movement.Names, figures, file.Warnings);
    }

    private static Inspection Of(string path, ParsedTraffic file)
    {
        double? stop = file.Flows.Max(flow => (double?)flow.Stop.TotalSeconds);
        var figures = new JsonObject
        {
            ["flows"] = file.Flows.Count,
            ["first_start"] = file.Flows.Min(flow => (double?)flow.Start.TotalSeconds),
            ["last_stop"] = stop < Flow.LatestSecond ? stop : null,
            ["min_rate"] = file.Flows.Min(flow => (double?)flow.Rate),
            ["max_rate"] = file.Flows.Max(flow => (double?)flow.Rate),
            ["min_size"] = file.Flows.Min(flow => (int?)flow.PayloadBytes),
            ["max_size"] = file.Flows.Max(flow => (int?)flow.PayloadBytes),
        };
        return new(path, file.Format, file.Names, figures, file.Warnings);
    }
}
