using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Manet.Runner;

/// <summary>
/// Reads one YAML document as a <see cref="DataNode"/>. Aliases are copied, within a limit, and <c>&lt;&lt;</c> merges
/// maps.
/// </summary>
internal sealed class YamlText
{
    public const int MostMegabytes = 4;

    private const int MostValues = 500_000;

    private readonly TextFile file;
    private readonly Parser parser;
    private readonly Dictionary<AnchorName, DataNode> anchors = [];
    private int values;

    private YamlText(TextFile file)
    {
        this.file = file;
        parser = new(new StringReader(file.Text));
    }

    private int Line => (int)(parser.Current?.Start.Line ?? 1);

    public static DataNode Parse(TextFile file) =>
        file.Text.Length <= MostMegabytes << 20
            ? new YamlText(file).ReadDocument()
            : throw new InputException($"{file.Name}: a YAML file may have at most {MostMegabytes} MB");

    private DataNode ReadDocument()
    {
        try
        {
            parser.Consume<StreamStart>();
            var root = parser.TryConsume<DocumentStart>(out _)
                ? ReadValue(depth: 0)
                : throw file.Error(1, "the file is empty");
            parser.Consume<DocumentEnd>();
            return parser.Accept<StreamEnd>(out _)
                ? root
                : throw file.Error(Line, "a second YAML document starts here; a file holds one");
        }
        catch (YamlException malformed)
        {
            int tabbed = file.Lines(trimmed: false)
                .FirstOrDefault(line =>
                    line.Number >= malformed.Start.Line && line.Text.TrimStart(' ').StartsWith('\t')
                )
                .Number;
            throw tabbed > 0 && malformed.Message.Contains("tab", StringComparison.Ordinal)
                ? file.Error(tabbed, "YAML is indented with spaces, and this line has a tab")
                : file.Error((int)malformed.Start.Line, $"malformed YAML: {malformed.Message}");
        }
        catch (Exception failure)
            when (failure is InvalidOperationException or ArgumentException or EndOfStreamException)
        {
            // The scanner fails in these ways on an unclosed bracket or a broken escape.
            throw file.Error(Line, "malformed YAML: a bracket, a quote or an escape after this point is not complete");
        }
    }

    private DataNode ReadValue(int depth)
    {
        int line = Line;
        Count(depth);
        if (parser.TryConsume<AnchorAlias>(out var alias))
        {
            return Copy(
                anchors.GetValueOrDefault(alias.Value)
                    ?? throw file.Error(line, $"no anchor &{alias.Value} comes before this alias"),
                depth
            );
        }

        var start = parser.Consume<NodeEvent>();
        var node = start switch
        {
            Scalar scalar => DataNode.Scalar(
                file.Name,
                line,
                scalar is { Style: ScalarStyle.Plain, Value: "" or "~" or "null" } ? null : scalar.Value
            ),
            SequenceStart => ReadList(line, depth),
            _ => ReadMap(line, depth),
        };
        if (!start.Anchor.IsEmpty)
        {
            anchors[start.Anchor] = node;
        }

        return node;
    }

    private DataNode ReadList(int line, int depth)
    {
        var list = DataNode.List(file.Name, line);
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            list.Add(ReadValue(depth + 1));
        }

        return list;
    }

    private DataNode ReadMap(int line, int depth)
    {
        var map = DataNode.Map(file.Name, line);
        List<DataNode> merged = [];
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            var key = ReadValue(depth + 1);
            var value = ReadValue(depth + 1);
            if (key.Text == "<<")
            {
                merged.AddRange(value.IsList ? value.Items : [value]);
            }
            else if (!map.TryAdd(key.Text, key.Line, value))
            {
                throw key.Error($"the key '{key.Text}' is given twice");
            }
        }

        foreach (var field in merged.SelectMany(other => other.Fields))
        {
            map.TryAdd(field.Key, field.Line, field);
        }

        return map;
    }

    private DataNode Copy(DataNode node, int depth)
    {
        Count(depth);
        var copy =
            node.IsList ? DataNode.List(file.Name, node.Line)
            : node.IsMap ? DataNode.Map(file.Name, node.Line)
            : DataNode.Scalar(file.Name, node.Line, node.IsNull ? null : node.Text);
        foreach (var item in node.IsList ? node.Items : [])
        {
            copy.Add(Copy(item, depth + 1));
        }

        foreach (var field in node.IsMap ? node.Fields : [])
        {
            copy.TryAdd(field.Key, field.Line, Copy(field, depth + 1));
        }

        return copy;
    }

    private void Count(int depth)
    {
        if (depth > DataNode.MostDepth || ++values > MostValues)
        {
            throw file.Error(
                Line,
                $"a YAML file may nest {DataNode.MostDepth} deep and hold {MostValues:N0} values, "
                    + "with its aliases written out"
            );
        }
    }
}
