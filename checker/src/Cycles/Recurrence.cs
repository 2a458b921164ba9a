namespace Manet.Checker;

/// <summary>
/// Finds the moves that an endless run could make again and again, from the nodes' own graphs, which are tiny beside
/// the network's. Such a move spends nothing, lies on a cycle of its node's states, and takes no message but one that
/// another such move sends. For most protocols none is left, and then no search for cycles is needed.
/// </summary>
internal static class Recurrence
{
    /// <summary>Sets <see cref="Move.MayRecur"/> on each move that has been made, and tells whether any may.</summary>
    public static bool Mark(StateSpace space)
    {
        var moves = space.Made.Where(move => move.IsOwed).ToList();
        for (int before = int.MaxValue; moves.Count < before && moves.Count > 0; )
        {
            before = moves.Count;
            moves = Fed(OnCycles(moves));
        }

        foreach (var move in space.Made)
        {
            move.MayRecur = false;
        }

        moves.ForEach(move => move.MayRecur = true);
        return moves.Count > 0;
    }

    private static List<Move> OnCycles(List<Move> moves)
    {
        var vertices = new Dictionary<Local, int>();
        var successors = new List<List<int>>();
        foreach (var move in moves)
        {
            int from = VertexOf(move.From);
            successors[from].Add(VertexOf(move.To));
        }

        int[] components = Components.Of(successors.Count, (vertex, edges) => edges.AddRange(successors[vertex]));
        return moves.FindAll(move => components[vertices[move.From]] == components[vertices[move.To]]);

        int VertexOf(Local local)
        {
            if (vertices.TryAdd(local, vertices.Count))
            {
                successors.Add([]);
            }

            return vertices[local];
        }
    }

    private static List<Move> Fed(List<Move> moves)
    {
        var sent = new HashSet<long>();
        foreach (var move in moves)
        {
            foreach (var send in move.Sends)
            {
                sent.Add(Delivery(send.Channel.To, send.Envelope));
            }
        }

        return moves.FindAll(move => move.Envelope < 0 || sent.Contains(Delivery(move.Event.Node, move.Envelope)));
    }

    private static long Delivery(NodeId to, int envelope) => ((long)to.Index << 32) + envelope;
}
