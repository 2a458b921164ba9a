namespace Manet.Model;

/// <summary>The names that a user gave the nodes. Protocols use them only to show states and messages.</summary>
public sealed class NodeNames
{
    private const int LongestName = 200;

    private readonly string[] names;
    private readonly Dictionary<string, NodeId> ids = new(StringComparer.Ordinal);

    /// <summary>Names the nodes 0, 1, 2 and so on, in order.</summary>
    public NodeNames(IEnumerable<string> names)
    {
        this.names = [.. names];
        foreach (string name in this.names)
        {
            if (Fault(name) is { } fault)
            {
                throw new InputException(fault);
            }

            if (!ids.TryAdd(name, new NodeId(ids.Count)))
            {
                throw new InputException($"two nodes are named '{name}'");
            }
        }
    }

    /// <summary>How many nodes there are.</summary>
    public int Count => names.Length;

    internal IReadOnlyList<string> All => names;

    internal IEnumerable<NodeId> Ids => Enumerable.Range(0, Count).Select(index => new NodeId(index));

    /// <summary>A node's name.</summary>
    public string this[NodeId node] => node.IsNone ? "-" : names[node.Index];

    /// <summary>Shows a set of nodes as <c>{A, B}</c>.</summary>
    public string Set(IEnumerable<NodeId> nodes) => $"{{{string.Join(", ", nodes.Select(node => this[node]))}}}";

    /// <summary>Shows a sequence of nodes as <c>A -> B -> D</c>.</summary>
    public string Path(IEnumerable<NodeId> nodes) => string.Join(" -> ", nodes.Select(node => this[node]));

    /// <summary>The node with this name.</summary>
    /// <exception cref="InputException">No node has it.</exception>
    public NodeId Find(string name) =>
        ids.TryGetValue(name, out var id) ? id : throw InputException.Unknown("node", name, names);

    /// <summary>
    /// Why a text cannot be a name, if it cannot. A control character could forge a line of a trace or drive a
    /// terminal.
    /// </summary>
    internal static string? Fault(string name)
    {
        if (name.Length is 0 or > LongestName)
        {
            return $"a node's name must have 1 to {LongestName} characters";
        }

        bool hasControl = name.Any(letter => char.IsControl(letter) || letter is '\u2028' or '\u2029' or >= '\uFFFE');
        return hasControl ? "a node's name cannot hold a control character or a line break" : null;
    }

    internal static NodeNames Numbered(int count) => new(Enumerable.Range(0, count).Select(index => $"{index}"));
}
