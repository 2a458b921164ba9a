namespace Manet.Smt;

/// <summary>
/// A part of the network's state: a function of a node or an advertisement, or a constant if <paramref name="Of"/> is
/// null.
/// </summary>
internal sealed record Field(string Name, string Sort, string? Of = null)
{
    public string Declaration => $"(declare-fun {Name} ({Of}) {Sort})";

    /// <summary>A constant's value before the step.</summary>
    public static implicit operator Term(Field constant) => new(constant.Name);

    public Update Set(Term at, Term value) => new(this, at, value);

    public Update Set(Term value) => new(this, default, value);
}

/// <summary>A field's new value at one place.</summary>
internal sealed record Update(Field Field, Term At, Term Value);

/// <summary>The state after some updates. With none, it is the state before the step.</summary>
internal sealed class State(IReadOnlyList<Update> updates)
{
    public static State Before { get; } = new([]);

    /// <summary>One definition for each field that changes.</summary>
    public IEnumerable<string> Definitions => updates.GroupBy(update => update.Field, Define);

    public Term this[Field constant] => new(NameOf(constant));

    public Term this[Field field, Term at] => Term.Call(NameOf(field), at);

    private string NameOf(Field field) =>
        updates.Any(update => update.Field == field) ? field.Name + "-after" : field.Name;

    private string Define(Field field, IEnumerable<Update> changes)
    {
        if (field.Of is null)
        {
            return $"(define-fun {NameOf(field)} () {field.Sort} {changes.Single().Value})";
        }

        var place = new Term("x");
        var value = changes.Aggregate(Before[field, place], (rest, change) =>
            Term.If(place.Is(change.At), change.Value, rest)
        );
        return $"(define-fun {NameOf(field)} (({place} {field.Of})) {field.Sort} {value})";
    }
}
