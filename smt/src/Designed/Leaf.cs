namespace Manet.Smt.Designed;

/// <summary>An integer, bool or enum somewhere inside a summary or an advertisement.</summary>
/// <param name="Name">The path of fields that leads to it.</param>
/// <param name="Type">Its type.</param>
/// <param name="IsSequenceNumber">Whether it is the value of a number that wraps around.</param>
/// <param name="IsPresent">False if it is inside a null.</param>
/// <param name="Term">Its value.</param>
internal sealed record Leaf(string Name, Type Type, bool IsSequenceNumber, Term IsPresent, Term Term)
{
    public IntegerType Size => IntegerType.Of(Type)!.Value;

    public bool IsQuantity => !IsSequenceNumber && !Type.IsEnum && Type != typeof(bool);

    /// <summary>The same leaves, in the same order, for every value of one type.</summary>
    public static Leaf[] AllOf(Value value) => [.. Within(value, value.AsStruct.Type, "", Term.True)];

    /// <summary>Whether a value is not null.</summary>
    public static Term Exists(Value value) =>
        Nullable.GetUnderlyingType(value.AsStruct.Type) is null ? Term.True : IsSet(value.AsStruct.Fields[0].AsInteger);

    /// <summary>A value in the solver's model.</summary>
    public static string Show(Solver solver, Value value) =>
        solver.IsTrue(Exists(value))
            ? $"({string.Join(", ", AllOf(value).Select(leaf => leaf.Show(solver)))})"
            : "null";

    private static Term IsSet(Integer flag) => flag.Truth ?? flag.Term.Is(1);

    private static IEnumerable<Leaf> Within(Value value, Type type, string name, Term isPresent)
    {
        if (IntegerType.Of(type) is not null)
        {
            return [new(name, type, IsSequenceNumber: false, isPresent, value.AsInteger.Term)];
        }

        var parts = value.AsStruct.Fields;
        if (Nullable.GetUnderlyingType(type) is { } inner)
        {
            return Within(parts[1], inner, name, isPresent & Exists(value));
        }

        bool wraps = type == typeof(SeqNo) || type == typeof(SeqNo16);
        return Struct
            .FieldsOf(type)
            .SelectMany(
                (field, at) =>
                    Within(
                        parts[at],
                        field.FieldType,
                        wraps && name != "" ? name : $"{name}.{Struct.NameOf(field)}".TrimStart('.'),
                        isPresent
                    )
            )
            .Select(leaf => wraps ? leaf with { IsSequenceNumber = true } : leaf);
    }

    private string Show(Solver solver)
    {
        var number = solver.NumberOf(Term);
        string text = Type switch
        {
            _ when !solver.IsTrue(IsPresent) => "null",
            _ when Type == typeof(bool) => number.IsZero ? "false" : "true",
            { IsEnum: true } => $"{Enum.Parse(Type, $"{number}")}",
            _ => $"{number}",
        };
        return $"{Name} {text}";
    }
}
