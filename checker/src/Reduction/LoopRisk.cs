using System.Numerics;
using System.Runtime.CompilerServices;

namespace Manet.Checker;

/// <summary>
/// Tells whether all the next hops that the nodes have or may come to have, taken together, could form a loop. Each
/// thread has its own.
/// </summary>
internal sealed class LoopRisk(StateSpace space, Reachability reachability)
{
    private readonly int[] row = new int[space.Nodes];
    private readonly RowCache<bool> answers = new(space.Nodes);

    /// <summary>
    /// A view as a set: bit 0 for a looping source route, and one bit for each destination and next hop.
    /// </summary>
    public static BigInteger HopsOf(LoopView view, int nodes)
    {
        BigInteger hops = view.HasLoopingPath ? 1 : 0;
        for (int at = 0; at < view.Hops.Count; at += 2)
        {
            hops |= BigInteger.One << Bit(view.Hops[at], view.Hops[at + 1], nodes);
        }

        return hops;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Exists(NodeChoices[] nodes)
    {
        for (int node = 0; node < row.Length; node++)
        {
            row[node] = nodes[node].HopsEver;
        }

        return answers.TryGet(row, out bool exists)
            ? exists
            : answers.Set(row, Find(Array.ConvertAll(row, number => reachability.HopSets[number])));
    }

    private static int Bit(int destination, int next, int nodes) => 1 + (destination * nodes) + next;

    private static bool Find(BigInteger[] hops) =>
        Array.Exists(hops, set => !set.IsEven)
        || Enumerable.Range(0, hops.Length).Any(destination => HasCycle(hops, destination));

    /// <summary>
    /// Strikes out the nodes that lead to no node which is left, until only those on or before a cycle remain.
    /// </summary>
    private static bool HasCycle(BigInteger[] hops, int destination)
    {
        ulong left = ulong.MaxValue >> (64 - hops.Length);
        for (ulong before = 0; left != before; )
        {
            before = left;
            for (int node = 0; node < hops.Length; node++)
            {
                left &= ((hops[node] >> Bit(destination, 0, hops.Length)) & left).IsZero
                    ? ~(1UL << node)
                    : ulong.MaxValue;
            }
        }

        return left != 0;
    }
}
