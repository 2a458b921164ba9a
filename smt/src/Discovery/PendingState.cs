using static Manet.Smt.Discovery.PendingFields;

namespace Manet.Smt.Discovery;

/// <summary>
/// The network's state as terms. A step changes it as a handler would, one assignment after another, and each
/// assignment defines a new function in terms of the last.
/// </summary>
internal sealed class PendingState
{
    private readonly Dictionary<Field, string> names = [];
    private readonly List<string> definitions = [];

    public string Definitions => string.Join('\n', definitions);

    public Term this[Field field, params Term[] at] =>
        at.Length == 0 ? new(NameOf(field)) : Term.Call(NameOf(field), at);

    public string NameOf(Field field) => names.GetValueOrDefault(field, field.Name);

    public PendingFormulas.Row Row(Term node, Term origin) =>
        new(
            this[Has, node, origin],
            this[Id, node, origin],
            this[Precursor, node, origin],
            new(this[Wants, node, origin], this[Wanted, node, origin]),
            this[Held, node, origin],
            this[Answered, node, origin],
            this[Joined, node, origin]
        );

    /// <summary>Gives a truth value a name, which keeps the terms that use it short.</summary>
    public Term Let(string name, Term value) => new(Define(name, [], Bool, value));

    /// <summary>The same for a set of nodes.</summary>
    public Func<Term, Term> Let(string name, Func<Term, Term> member)
    {
        Term[] place = [new("p0")];
        string function = Define(name, place, Bool, member(place[0]));
        return node => Term.Call(function, node);
    }

    /// <summary>Gives a field a new value wherever a condition is true.</summary>
    public void Set(Field field, Func<Term[], Term> where, Func<Term[], Term> value)
    {
        Term[] place = Place(field);
        Assign(field, place, Term.If(where(place), value(place), this[field, place]));
    }

    /// <summary>Gives a field a new value at one place, if a condition is true.</summary>
    public void Set(Term when, Field field, Term[] at, Term value) =>
        Set(field, place => when & Term.All(place.Zip(at, (left, right) => left.Is(right))), _ => value);

    /// <summary>Replaces some of the actor's tuples. Followers stay only on a tuple that is still joined.</summary>
    public void SetRows(Func<Term, Term> where, Func<Term, PendingFormulas.Row> rowOf)
    {
        Term[] place = Place(Has);
        var changed = place[0].Is(Actor) & where(place[1]);
        var row = rowOf(place[1]);
        (Field Field, Term Value)[] parts =
        [
            (Has, row.Exists),
            (Id, row.Id),
            (Precursor, row.Precursor),
            (Wants, row.Wanted.IsGiven),
            (Wanted, row.Wanted.Number),
            (Held, row.Held),
            (Answered, row.Answered),
            (Joined, row.Joined),
        ];
        foreach (var (field, value) in parts)
        {
            Assign(field, place, Term.If(changed, value, this[field, place]));
        }

        Set(Follower, _ => changed & !row.Joined, _ => Term.False);
    }

    private static Term[] Place(Field field) =>
        [.. Enumerable.Range(0, field.Arity()).Select(at => new Term($"p{at}"))];

    private void Assign(Field field, Term[] place, Term value)
    {
        if (value != this[field, place])
        {
            names[field] = Define(field.Name, place, field.Sort, value);
        }
    }

    private string Define(string stem, Term[] place, string sort, Term value)
    {
        string name = FormattableString.Invariant($"{stem}-{definitions.Count}");
        string parameters = string.Join(' ', place.Select(node => $"({node} {Node})"));
        definitions.Add($"(define-fun {name} ({parameters}) {sort} {value})");
        return name;
    }
}
