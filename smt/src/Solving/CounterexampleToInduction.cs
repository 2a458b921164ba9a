using static Manet.Smt.Vocabulary;

namespace Manet.Smt;

/// <summary>
/// A counterexample to induction: a state that meets the invariant, and a step that leaves it. The state may be
/// unreachable.
/// </summary>
/// <param name="Clause">The first goal that the step breaks.</param>
/// <param name="Nodes">The fewest nodes on which it does.</param>
/// <param name="Lines">The state and the step, for a reader.</param>
internal sealed record CounterexampleToInduction(Clause Clause, int Nodes, IReadOnlyList<string> Lines)
{
    private const int MostNodes = 4;

    /// <summary>Names the rule and the clause of a false obligation, and shows its smallest counterexample.</summary>
    public static IEnumerable<string> Explain(Obligation obligation, ProveOptions options)
    {
        string heading = $"induction fails at '{obligation.Name}'";
        try
        {
            return Smallest(obligation, options) is { } example
                ?
                [
                    $"{heading}, clause '{example.Clause.Name}': {example.Clause.Meaning}",
                    $"  smallest counterexample to induction ({example.Nodes} nodes; this state may be unreachable):",
                    .. example.Lines.Select(line => "    " + line),
                ]
                : [$"{heading}, with no small counterexample"];
        }
        catch (SolverException failure)
        {
            return [$"{heading}; no counterexample can be shown: {failure.Message}"];
        }
    }

    /// <summary>Null if there is none on a few nodes.</summary>
    /// <exception cref="SolverException">Z3 failed.</exception>
    private static CounterexampleToInduction? Smallest(Obligation obligation, ProveOptions options)
    {
        using var solver = new Solver(options.SolverTime, options.CancellationToken);
        solver.Run(obligation.Preamble);
        foreach (var goal in obligation.Goals)
        {
            for (int count = 2; count <= MostNodes; count++)
            {
                if (solver.IsSatisfiable($"(push){SmallWorld.Of(count)}(assert {!goal.Formula})(check-sat)"))
                {
                    var nodes = SmallWorld.Nodes(count);
                    Simplify(solver, nodes);
                    return new(goal, count, [.. new ModelReader(solver, nodes).Describe(obligation.Step)]);
                }

                solver.Run("(pop)");
            }
        }

        return null;
    }

    /// <summary>Steers the model to few messages and small numbers, as far as it will go.</summary>
    private static void Simplify(Solver solver, Term[] nodes)
    {
        var state = State.Before;
        Term[] adverts = [Heard, Sent];
        Term[] numbers =
        [
            AnyNumber,
            .. nodes.Select(node => state[Number, node]),
            .. adverts.Select(advert => state[StatedNumber, advert]),
        ];
        Term[] wishes =
        [
            Actor.Is(nodes[1]),
            .. nodes.Skip(1).Select(node => state[Exists, node]),
            .. adverts.Reverse().Select(advert => !state[InFlight, advert]),
            Term.All(numbers.Select(number => number.Within(1, 3))),
            .. nodes.Skip(1).Select(node => state[Hops, node].Within(1, 3) & state[Next, node].IsNot(node)),
            .. nodes.Skip(1).Select(node => state[Confirmed, node]),
            Term.All(nodes.Skip(1).Select(node => state[Valid, node])),
            state[Number, nodes[1]].Is(state[Number, nodes[^1]]),
            .. adverts.Select(advert =>
                state[StatedHops, advert].Is(0)
                | (state[Sender, advert].IsNot(Destination) & (state[StatedHops, advert] <= 3))
            ),
        ];
        foreach (var wish in wishes)
        {
            solver.TryAssume(wish);
        }

        solver.IsSatisfiable("(check-sat)");
    }

    private sealed class ModelReader(Solver solver, Term[] nodes)
    {
        public IEnumerable<string> Describe(Step step)
        {
            var before = State.Before;
            foreach (var node in nodes.Skip(1))
            {
                yield return $"{NameOf(node)}'s entry for D: {Describe(before.EntryOf(node))}";
            }

            Term[] adverts = [Heard, Sent];
            foreach (var advert in adverts.Where(advert => IsTrue(before[InFlight, advert])).DistinctBy(solver.ValueOf))
            {
                yield return $"in flight: {Describe(before, advert)}";
            }

            string input = step switch
            {
                { Takes: true } => $" ({Describe(before, Heard)})",
                { Rule: Rule.Error } => $" (seq {solver.ValueOf(AnyNumber)})",
                _ => "",
            };
            yield return $"step at {NameOf(Actor)}: {step.Meaning}{input}";
            yield return step.Sends
                ? $"now in flight: {Describe(step.After, Sent)}"
                : $"{NameOf(Actor)}'s entry is now: {Describe(step.After.EntryOf(Actor))}";
        }

        private string Describe(State state, Term advert) =>
            $"seq {solver.ValueOf(state[StatedNumber, advert])} at {CountHops(state[StatedHops, advert])}, "
            + $"from {NameOf(state[Sender, advert])}";

        private string Describe(Entry entry)
        {
            if (!IsTrue(entry.Exists))
            {
                return "none";
            }

            string doubt = IsTrue(entry.Confirmed) ? "" : " unconfirmed";
            string number = IsTrue(entry.Numbered) ? $"seq {solver.ValueOf(entry.Number)}{doubt}" : "no number";
            string way = IsTrue(entry.Valid) ? $"via {NameOf(entry.Next)}" : "invalid";
            return $"{way}, {CountHops(entry.Hops)}, {number}";
        }

        private string CountHops(Term hops) =>
            hops switch
            {
                _ when IsTrue(hops.Is(Symbolic.Infinity)) => "infinite hops",
                _ when IsTrue(hops.Is(1)) => "1 hop",
                _ => $"{solver.ValueOf(hops)} hops",
            };

        private char NameOf(Term node) => "DABC"[Array.FindIndex(nodes, known => IsTrue(known.Is(node)))];

        private bool IsTrue(Term formula) => solver.ValueOf(formula) == "true";
    }
}
