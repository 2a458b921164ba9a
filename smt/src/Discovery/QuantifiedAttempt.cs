namespace Manet.Smt.Discovery;

/// <summary>
/// Settles an obligation that quantifies over nodes. Asked outright about a false one, Z3 tries ever larger networks
/// until its time is up, so it is asked about three nodes first.
/// </summary>
internal static class QuantifiedAttempt
{
    /// <summary>Why an obligation is not proved, or null if it is true and its premises can be met.</summary>
    public static string? Obstacle(Obligation obligation, ProveOptions options)
    {
        try
        {
            using var solver = new Solver(options.SolverTime, options.CancellationToken);
            solver.Run(obligation.Preamble);
            if (BrokenOnThreeNodes(solver, obligation) is { } goal)
            {
                return $"induction fails at '{obligation.Name}', clause '{goal.Name}': {goal.Meaning}";
            }

            if (solver.IsSatisfiable($"(push){obligation.Denial}(pop)"))
            {
                return $"induction fails at '{obligation.Name}'";
            }

            return solver.IsSatisfiable(obligation.Example)
                ? null
                : $"obligation '{obligation.Name}' says nothing: no example meets its premises";
        }
        catch (SolverException failure)
        {
            return $"obligation '{obligation.Name}' is not settled: {failure.Message}";
        }
    }

    private static Clause? BrokenOnThreeNodes(Solver solver, Obligation obligation)
    {
        Term[] nodes = [PendingFields.Destination, new("second"), new("third")];
        Term broken = new("broken");
        solver.Run($"(declare-const {nodes[1]} Node)(declare-const {nodes[2]} Node)(declare-const {broken} Int)");
        var example =
            PendingFields.Every(node => Term.Any(nodes.Select(node.Is)))
            & Term.Any(obligation.Goals.Select((goal, index) => broken.Is(index) & !goal.Formula));
        Clause? found = null;
        solver.Finds(example, () => found = obligation.Goals[(int)solver.NumberOf(broken)]);
        return found;
    }
}
