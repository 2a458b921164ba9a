namespace Manet.Checker;

/// <summary>Strongly connected components, by Pearce's variant of Tarjan's search, with no recursion.</summary>
internal static class Components
{
    /// <summary>For each vertex, the number of its component, from 0. No edge leads to a higher number.</summary>
    /// <param name="count">How many vertices there are.</param>
    /// <param name="addSuccessors">Appends a vertex's successors to a list. It is called once for each.</param>
    public static int[] Of(int count, Action<int, List<int>> addSuccessors)
    {
        // A vertex's rank is 0 before it is visited, the least visit that it reaches while it is open, and then its
        // component.
        int[] rank = new int[count];
        var path = new Stack<(int Vertex, int Visit, int FirstEdge)>();
        var open = new Stack<int>();
        var edges = new List<int>();
        int visits = 0;
        int component = int.MaxValue;
        for (int root = 0; root < count; root++)
        {
            if (rank[root] == 0)
            {
                Enter(root);
            }

            while (path.TryPeek(out var top))
            {
                if (edges.Count == top.FirstEdge)
                {
                    Leave(path.Pop().Vertex, top.Visit);
                }
                else if (rank[edges[^1]] == 0)
                {
                    Enter(edges[^1]);
                }
                else
                {
                    rank[top.Vertex] = Math.Min(rank[top.Vertex], rank[edges[^1]]);
                    edges.RemoveAt(edges.Count - 1);
                }
            }
        }

        return Array.ConvertAll(rank, closed => int.MaxValue - closed);

        void Enter(int vertex)
        {
            path.Push((vertex, rank[vertex] = ++visits, edges.Count));
            addSuccessors(vertex, edges);
        }

        void Leave(int vertex, int visit)
        {
            open.Push(vertex);
            if (rank[vertex] == visit)
            {
                for (; open.TryPeek(out int member) && rank[member] >= visit; visits--)
                {
                    rank[open.Pop()] = component;
                }

                component--;
            }
        }
    }
}
