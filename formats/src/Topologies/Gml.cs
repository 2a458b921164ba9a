using System.Net;
using System.Text.RegularExpressions;

namespace Manet.Formats;

/// <summary>
/// Reads the Graph Modelling Language, as the Topology Zoo, NetworkX, igraph and yEd write it: keys, each with a value
/// or with more keys in brackets.
/// </summary>
internal sealed partial class Gml(TextFile file)
{
    // The keys under which an edge's graphics hand their arrows to it. No key of a file has a blank.
    private const string SourceArrow = "source arrow";
    private const string TargetArrow = "target arrow";

    private readonly TopologyBuilder byId = new(file.Name);
    private readonly OrderedDictionary<string, string?> labels = [];
    private readonly List<DrawnEdge> edges = [];
    private int at;
    private int line = 1;
    private bool isDirected;
    private bool isDrawing;
    private bool hasGraph;

    public static TopologyFile Read(TextFile file) => new Gml(file).ReadAll();

    [GeneratedRegex("""\G(?>\s+|\#.*)""")]
    private static partial Regex Space();

    [GeneratedRegex("""\G(?>[\[\]]|"[^"]*"|[^\s\[\]"]+)""")]
    private static partial Regex Token();

    private TopologyFile ReadAll()
    {
        ReadList(path: "", depth: 0);
        if (!hasGraph)
        {
            throw file.Error(1, "this is not GML: it has no 'graph ['");
        }

        // NetworkX keeps a node's name in its label, but the Topology Zoo's labels may repeat.
        bool hasNames =
            labels.Values.All(label => label is not null && NodeNames.Fault(label) is null)
            && labels.Values.Distinct().Count() == labels.Count;
        if (!hasNames && labels.Values.Any(label => !string.IsNullOrEmpty(label)))
        {
            file.Warn("some labels are missing or repeated, so the nodes are named by their ids");
        }

        var builder = new TopologyBuilder(file.Name);
        foreach (string id in labels.Keys)
        {
            builder.Declare(Name(id, 1), 1);
        }

        foreach (var edge in edges)
        {
            var named = edge with
            {
                Source = Name(edge.Source, edge.Line),
                Target = Name(edge.Target, edge.Line),
                IsDirected = isDirected,
                Arrows = isDrawing ? edge.Arrows : null,
            };
            named.AddTo(builder);
        }

        return new(file, FileFormat.Gml, builder);

        string Name(string id, int where) => hasNames ? labels[byId.Declared(id, where)]! : id;
    }

    /// <summary>Reads up to the closing bracket. Gives the values, with those of <c>graphics</c> among them.</summary>
    private Dictionary<string, string> ReadList(string path, int depth)
    {
        if (depth > DataNode.MostDepth)
        {
            throw file.Error(line, $"GML may nest {DataNode.MostDepth} deep");
        }

        Dictionary<string, string> values = new(StringComparer.OrdinalIgnoreCase);
        while ((depth == 0 ? Next() : Required()) is { } key && (key != "]" || depth == 0))
        {
            int start = line;
            string value =
                char.IsLetter(key[0]) || key[0] == '_'
                    ? Required()
                    : throw file.Error(line, $"malformed GML: expected a key, not {Sim.SourceLine.Quote(key)}");
            if (value == "[")
            {
                string inner = depth < 3 ? $"{path}/{key.ToLowerInvariant()}" : "";
                Take(inner, ReadList(inner, depth + 1), values, start);
            }
            else if (value == "]")
            {
                throw file.Error(start, $"malformed GML: {Sim.SourceLine.Quote(key)} has no value");
            }
            else if (!values.ContainsKey(key) || !key.Any(char.IsUpper))
            {
                // An attribute such as ID or Label does not hide the id or the label.
                values[key] = value[0] == '"' ? WebUtility.HtmlDecode(value[1..^1]) : value;
            }
        }

        isDrawing |= depth == 0 && values.GetValueOrDefault("creator") == "yFiles";
        return values;
    }

    private void Take(string path, Dictionary<string, string> values, Dictionary<string, string> outer, int start)
    {
        switch (path)
        {
            case "/graph" when hasGraph:
                throw file.Error(start, "a second graph starts here; a file holds one");
            case "/graph":
                hasGraph = true;
                isDirected = values.GetValueOrDefault("directed") == "1";
                break;
            case "/graph/node" when values.GetValueOrDefault("isGroup") == "1":
                file.Warn("yEd's groups are not nodes; the nodes in them are read");
                break;
            case "/graph/node":
                byId.Declare(Value("id"), start);
                labels[Value("id")] = values.GetValueOrDefault("label") ?? values.GetValueOrDefault("name");
                break;
            case "/graph/edge/graphics":
                string? arrow = values.GetValueOrDefault("arrow");
                outer[SourceArrow] = arrow is "first" or "both"
                    ? arrow
                    : values.GetValueOrDefault("sourceArrow", "none");
                outer[TargetArrow] = arrow is "last" or "both"
                    ? arrow
                    : values.GetValueOrDefault("targetArrow", "none");
                break;
            case "/graph/edge":
                edges.Add(
                    new(Value("source"), Value("target"), start, IsDirected: false)
                    {
                        Weight = LinkWeights
                            .CostNames.Select(values.GetValueOrDefault)
                            .FirstOrDefault(cost => cost is not null),
                        Arrows = values.TryGetValue(SourceArrow, out string? atSource)
                            ? (atSource != "none", values[TargetArrow] != "none")
                            : null,
                    }
                );
                byId.RequireRoom(edges.Count, start);
                break;
        }

        string Value(string key) =>
            values.GetValueOrDefault(key) ?? throw file.Error(start, $"this {path.Split('/')[^1]} has no '{key}'");
    }

    private string Required() =>
        Next() ?? throw file.Error(line, "the graph stops before its end; the file is cut off");

    private string? Next()
    {
        while (Space().Match(file.Text, at) is { Success: true } space)
        {
            Skip(space);
        }

        if (at == file.Text.Length)
        {
            return null;
        }

        return Token().Match(file.Text, at) is { Success: true } token
            ? Skip(token).Value
            : throw file.Error(line, "this quote is never closed");
    }

    private Match Skip(Match match)
    {
        line += match.ValueSpan.Count('\n');
        at += match.Length;
        return match;
    }
}
