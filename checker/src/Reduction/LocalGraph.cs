using System.Numerics;

namespace Manet.Checker;

/// <summary>The graph of the moves that one node is expected to make from one environment on.</summary>
internal sealed class LocalGraph
{
    private readonly List<Move>?[] movesFrom;
    private readonly int[] components;

    public LocalGraph(NodeEnvironment environment, IEnumerable<Move> movesOfNode)
    {
        var moves = movesOfNode.Where(environment.MayComeTo).ToList();
        movesFrom = new List<Move>?[moves.Count == 0 ? 0 : moves.Max(move => Math.Max(move.From.Id, move.Next)) + 1];
        moves.ForEach(move => (movesFrom[move.From.Id] ??= []).Add(move));
        components = Components.Of(movesFrom.Length, (local, edges) =>
            movesFrom[local]?.ForEach(move => edges.Add(move.Next))
        );
    }

    public IReadOnlyList<Move> MovesFrom(int local) =>
        local < movesFrom.Length && movesFrom[local] is { } moves ? moves : [];

    /// <summary>
    /// For each state of the node, the union of the bits of every move that can follow it. States past the end have no
    /// moves.
    /// </summary>
    public BigInteger[] Gather(Func<Move, BigInteger> bitsOf)
    {
        int[] locals = [.. Enumerable.Range(0, components.Length)];
        Array.Sort([.. components], locals);

        // A component is numbered after those that it reaches, so their sets are ready when it needs them.
        var sets = new BigInteger[locals.Length];
        foreach (int local in locals)
        {
            foreach (var move in MovesFrom(local))
            {
                sets[components[local]] |= sets[components[move.Next]] | bitsOf(move);
            }
        }

        return Array.ConvertAll(components, component => sets[component]);
    }
}
