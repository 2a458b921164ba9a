namespace Manet.Smt.Designed;

/// <summary>Makes values of which nothing is known but their types.</summary>
internal sealed class Unknowns
{
    private readonly List<Field> fields = [];
    private readonly List<Term> ranges = [];

    public IReadOnlyList<Field> Fields => fields;

    public Clause Typed => new("types", "each field holds a value of its type", Term.All(ranges));

    /// <exception cref="UntranslatableException">Some part of the type has no formula.</exception>
    public Value Of(Type type, string name) => Of(type, name, Term.True);

    public Term Of(string sort, string name)
    {
        // A name is the user's text, so only its plain characters go into a script.
        string plain = string.Concat(name.Where(letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '-'));
        fields.Add(new($"{plain}!{fields.Count}", sort));
        return fields[^1];
    }

    private Value Of(Type type, string name, Term isPresent)
    {
        if (IntegerType.Of(type) is { } size)
        {
            // The fields inside a null are zero.
            var term = Of(Vocabulary.Int, name);
            ranges.Add(
                Term.If(isPresent, term.Within(Integer.Literal(size.Least), Integer.Literal(size.Most)), term.Is(0))
            );
            return new Integer(term, size.Least, size.Most, size.Width);
        }

        if (Nullable.GetUnderlyingType(type) is { } inner)
        {
            var exists = Of(Vocabulary.Bool, name + ".exists") & isPresent;
            return new Struct(type, [Integer.OfTruth(exists), Of(inner, name, exists)]);
        }

        return Struct.IsPlain(type)
            ? Struct.Of(type, field => Of(field.FieldType, $"{name}.{Struct.NameOf(field)}", isPresent))
            : throw new UntranslatableException(
                $"{name} is a {type.Name}; use integers, bools, enums, and structs of them"
            );
    }
}
