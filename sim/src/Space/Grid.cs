namespace Manet.Sim;

/// <summary>A spatial index: nodes sorted into square cells, row by row, inside a border of empty cells.</summary>
internal sealed class Grid(int nodes)
{
    private readonly int[] cellOf = new int[nodes];
    private readonly int[] sorted = new int[nodes];
    private int[] starts = [];
    private int columns;

    public Point[] Positions { get; } = new Point[nodes];

    /// <summary>
    /// The nodes in three neighbouring cells, in a node's own row (0), or the one before (-1) or after (1).
    /// </summary>
    public ReadOnlySpan<int> RowNear(int node, int row)
    {
        int middle = cellOf[node] + (row * columns);
        return sorted.AsSpan(starts[middle - 1]..starts[middle + 2]);
    }

    /// <summary>Sorts the nodes by <see cref="Positions"/> into cells at least this wide.</summary>
    public void Sort(double side)
    {
        var (least, most) = (Positions[0], Positions[0]);
        foreach (var (x, y) in Positions)
        {
            least = new(Math.Min(least.X, x), Math.Min(least.Y, y));
            most = new(Math.Max(most.X, x), Math.Max(most.Y, y));
        }

        // Scattered nodes get wider cells, so the index stays in proportion to their number.
        while ((((most.X - least.X) / side) + 3) * (((most.Y - least.Y) / side) + 3) > (16.0 * nodes) + 64)
        {
            side *= 2;
        }

        columns = (int)((most.X - least.X) / side) + 3;
        starts = new int[(columns * ((int)((most.Y - least.Y) / side) + 3)) + 1];
        for (int node = 0; node < nodes; node++)
        {
            int row = (int)((Positions[node].Y - least.Y) / side) + 1;
            int column = (int)((Positions[node].X - least.X) / side) + 1;
            cellOf[node] = (row * columns) + column;
            starts[cellOf[node]]++;
        }

        for (int cell = 1; cell < starts.Length; cell++)
        {
            starts[cell] += starts[cell - 1];
        }

        for (int node = nodes - 1; node >= 0; node--)
        {
            sorted[--starts[cellOf[node]]] = node;
        }
    }
}
