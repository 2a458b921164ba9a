namespace Manet.Smt;

/// <summary>A named formula: a part of the invariant, a premise or a goal.</summary>
internal sealed record Clause(string Name, string Meaning, Term Formula)
{
    /// <summary>The same demand, made only where the condition is true.</summary>
    public Clause If(Term condition) => this with { Formula = condition.Implies(Formula) };
}

/// <summary>One way in which the network's state can change.</summary>
/// <param name="Name">Its obligation's name.</param>
/// <param name="Meaning">What happens, in words.</param>
/// <param name="Guard">When it can happen.</param>
/// <param name="Updates">What it changes.</param>
/// <param name="Rule">The route rule that it applies, if it is one.</param>
internal sealed record Step(string Name, string Meaning, Term Guard, IReadOnlyList<Update> Updates, Rule? Rule = null)
{
    public State After { get; } = new(Updates);
}

/// <summary>One thing to prove: the premises and the step's guard imply every goal.</summary>
internal sealed record Obligation(
    Step Step,
    IReadOnlyList<Field> Fields,
    IReadOnlyList<Clause> Premises,
    IReadOnlyList<Clause> Goals
)
{
    public string Name => Step.Name;

    /// <summary>Commands after the declarations, which name the parts of large terms.</summary>
    public string Definitions { get; init; } = "";

    /// <summary>Commands that confine the search for an example to a small world. Never used to prove.</summary>
    public string SmallWorld { get; init; } = "";

    /// <summary>How a counterexample is shown, if one can be.</summary>
    public CounterexampleToInduction? Counterexample { get; init; }

    /// <summary>After the <see cref="Preamble"/>, asks for a state that meets the premises.</summary>
    public string Example => Lines(SmallWorld, "(check-sat)");

    /// <summary>Unsatisfiable exactly when the obligation is true.</summary>
    public string Script =>
        Lines($"; {Name}: {Step.Meaning}.", "; The obligation is true if this script is unsat.", Preamble, Denial);

    /// <summary>Satisfiable unless the obligation is true merely because nothing meets its premises.</summary>
    public string PremisesScript =>
        Lines(
            $"; The premises of {Name} can be met if this script is sat. cvc5 needs --finite-model-find.",
            Preamble,
            Example
        );

    /// <summary>After the <see cref="Preamble"/>, asks for a state in which some goal is false.</summary>
    public string Denial =>
        Lines([
            .. Goals.Select(goal => $"; {goal.Meaning}\n(define-fun goal-{goal.Name} () Bool {goal.Formula})"),
            $"(assert {!Term.All(Goals.Select(goal => new Term("goal-" + goal.Name)))})",
            "(check-sat)",
        ]);

    /// <summary>The declarations, the premises and the step.</summary>
    public string Preamble =>
        Lines([
            "(set-logic UFLIA)",
            Symbolic.Definitions,
            .. Fields
                .SelectMany(declared => $"{declared.Of} {declared.Sort}".Trim().Split(' '))
                .Except([Vocabulary.Bool, Vocabulary.Int, Vocabulary.Node])
                .Select(sort => $"(declare-sort {sort} 0)"),
            .. Fields.Select(declared => declared.Declaration),
            Definitions,
            .. Premises.Select(premise => $"; {premise.Name}: {premise.Meaning}\n(assert {premise.Formula})"),
            $"; {Step.Meaning}\n(assert {Step.Guard})",
            .. Step.After.Definitions,
        ]);

    private static string Lines(params IEnumerable<string> lines) => string.Join('\n', lines.Where(line => line != ""));
}
