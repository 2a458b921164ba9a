using static Manet.Smt.Vocabulary;

namespace Manet.Smt;

/// <summary>
/// Confines a script to a few named nodes and two advertisements. Used only to find examples, never to prove.
/// </summary>
internal static class SmallWorld
{
    /// <summary>The destination first.</summary>
    public static Term[] Nodes(int count) =>
        [Destination, .. Enumerable.Range(1, count - 1).Select(index => new Term($"node-{index}"))];

    public static string Of(int nodes) =>
        string.Join(
            '\n',
            (string[])
                [
                    .. Nodes(nodes).Skip(1).Select(node => $"(declare-const {node} {Node})"),
                    $"(assert {Term.Call("distinct", Nodes(nodes))})",
                    $"(assert {Term.ForAll("n", Node, node => Term.Any(Nodes(nodes).Select(node.Is)))})",
                    $"(assert {Term.ForAll("a", Advert, advert => advert.Is(Heard) | advert.Is(Sent))})",
                ]
        );
}
