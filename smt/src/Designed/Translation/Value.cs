using System.Collections.Immutable;
using System.Numerics;
using System.Reflection;

namespace Manet.Smt.Designed;

/// <summary>The code does something that has no formula. The message says what, as a verb phrase.</summary>
internal sealed class UntranslatableException(string message) : Exception(message);

/// <summary>What a variable or a place on the IL stack holds while a method is translated.</summary>
internal abstract record Value
{
    public Integer AsInteger => this as Integer ?? throw Misused();

    public Struct AsStruct => this as Struct ?? throw Misused();

    public Address AsAddress => this as Address ?? throw Misused();

    /// <summary>A running program's value.</summary>
    public static Value Of(object? value, Type type)
    {
        if (IntegerType.Of(type) is { } integer)
        {
            return Integer.Of(IntegerType.ValueOf(value), integer.Width);
        }

        if (!type.IsValueType)
        {
            return new Reference(value);
        }

        if (Nullable.GetUnderlyingType(type) is { } inner)
        {
            return new Struct(type, [Integer.Of(value is null ? 0 : 1), Of(value, inner)]);
        }

        return Struct.IsPlain(type)
            ? Struct.Of(type, field => Of(value is null ? null : field.GetValue(value), field.FieldType))
            : new Opaque($"a {type.Name}");
    }

    public static Value Default(Type type) => Of(null, type);

    public UntranslatableException Misused() => new($"uses {(this as Opaque)?.What ?? "an object or a pointer"}");
}

/// <summary>
/// An integer, bool or enum. The term equals its bits modulo 2^<paramref name="Width"/>, and is reduced only where that
/// matters. It lies between <paramref name="Least"/> and <paramref name="Most"/>.
/// </summary>
internal sealed record Integer(Term Term, BigInteger Least, BigInteger Most, int Width = 32) : Value
{
    /// <summary>If it came from a comparison, the formula that says it is 1.</summary>
    public Term? Truth { get; init; }

    public BigInteger? Constant => Least == Most ? Least : null;

    public bool IsBit => Least >= 0 && Most <= 1;

    public static Integer Of(BigInteger value, int width = 32) => new(Literal(value), value, value, width);

    public static Integer OfTruth(Term truth) =>
        truth == Term.True || truth == Term.False
            ? Of(truth == Term.True ? 1 : 0)
            : new(Term.If(truth, 1, 0), 0, 1) { Truth = truth };

    public static Term Literal(BigInteger value) => value < 0 ? new($"(- {-value})") : new($"{value}");
}

/// <summary>A struct, tuple or nullable, with its fields in the order of their declaration.</summary>
internal sealed record Struct(Type Type, ImmutableArray<Value> Fields) : Value
{
    public static Struct Of(Type type, Func<FieldInfo, Value> value) => new(type, [.. FieldsOf(type).Select(value)]);

    /// <summary>Whether its fields are all that there is to it, and do not overlap.</summary>
    public static bool IsPlain(Type type) =>
        type is { IsValueType: true, IsPrimitive: false, IsExplicitLayout: false, IsByRefLike: false }
        && !type.IsDefined(typeof(System.Runtime.CompilerServices.InlineArrayAttribute));

    public static FieldInfo[] FieldsOf(Type type) =>
        [
            .. type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
                .OrderBy(field => field.MetadataToken),
        ];

    public static int IndexOf(FieldInfo field) =>
        Array.FindIndex(FieldsOf(field.DeclaringType!), other => other.MetadataToken == field.MetadataToken);

    /// <summary>A property's or captured parameter's name, where the compiler made the field.</summary>
    public static string NameOf(FieldInfo field) =>
        field.Name.StartsWith('<') ? field.Name[1..field.Name.LastIndexOf('>')] : field.Name;
}

/// <summary>A variable of a type, or a field of the struct at <paramref name="Parent"/>.</summary>
internal sealed record Address(int Index, Type Type, Address? Parent = null) : Value
{
    public Address Of(FieldInfo field) => new(Struct.IndexOf(field), field.FieldType, this);
}

/// <summary>An object that exists before the rules run, such as the rules themselves or their options.</summary>
internal sealed record Reference(object? Target) : Value
{
    public bool Equals(Reference? other) => other is not null && ReferenceEquals(Target, other.Target);

    public override int GetHashCode() => System.Runtime.CompilerServices.RuntimeHelpers.GetHashCode(Target);
}

/// <summary>A value that may be passed around but not looked into.</summary>
internal sealed record Opaque(string What) : Value
{
    /// <summary>All that is known of it is that it is not null.</summary>
    public static Opaque Box { get; } = new("a boxed value");
}

/// <summary>The size and sign of an integer, bool, char or enum type.</summary>
internal readonly record struct IntegerType(int Bits, bool IsSigned)
{
    /// <summary>Its size on the IL stack.</summary>
    public int Width => Math.Max(32, Bits);

    public BigInteger Modulus => BigInteger.One << Bits;

    public BigInteger Least => IsSigned ? -Modulus / 2 : 0;

    public BigInteger Most => Least + Modulus - 1;

    public static IntegerType? Of(Type type) =>
        Type.GetTypeCode(type) switch
        {
            TypeCode.Boolean => new(1, false),
            TypeCode.Byte => new(8, false),
            TypeCode.SByte => new(8, true),
            TypeCode.UInt16 or TypeCode.Char => new(16, false),
            TypeCode.Int16 => new(16, true),
            TypeCode.UInt32 => new(32, false),
            TypeCode.Int32 => new(32, true),
            TypeCode.UInt64 => new(64, false),
            TypeCode.Int64 => new(64, true),
            _ => null,
        };

    public static BigInteger ValueOf(object? value) =>
        value is char letter ? letter : (BigInteger)Convert.ToDecimal(value, null);
}
