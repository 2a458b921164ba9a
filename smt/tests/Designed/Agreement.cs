using System.Numerics;
using System.Reflection;
using FsCheck;
using FsCheck.Fluent;
using Manet.Smt.Designed;

namespace Manet.Smt.Tests.Designed;

/// <summary>
/// Holds a method's formula to the running method: the same result, and an obstacle exactly if it throws.
/// </summary>
internal static class Agreement
{
    public static void Check(MethodInfo method, object target, int cases)
    {
        var translator = new Translator();
        var unknowns = new Unknowns();
        Type[] types = [.. method.GetParameters().Select(parameter => parameter.ParameterType)];
        Value[] inputs = [.. types.Select(type => unknowns.Of(type, "x"))];
        var formula = translator.Call(method, [new Reference(target), .. inputs]);
        using var solver = new Solver(TimeSpan.FromMinutes(1));
        solver.Run(
            string.Concat(unknowns.Fields.Select(field => field.Declaration).Concat(translator.Arithmetic.Definitions))
        );
        solver.Run($"(assert {unknowns.Typed.Formula})");

        Prop.ForAll(Each(types).ToArbitrary(), Agrees)
            .Label(method.Name)
            .Check(Config.QuickThrowOnFailure.WithMaxTest(cases).WithReplay(42, 43).WithQuietOnSuccess(true));

        bool Agrees(object?[] arguments)
        {
            var given = Term.All(inputs.Select((input, at) => Same(input, Value.Of(arguments[at], types[at]))));
            var expected = Expected(arguments);
            bool agrees = false;
            solver.Finds(given, () => agrees = solver.IsTrue(expected));
            return agrees;
        }

        Term Expected(object?[] arguments)
        {
            try
            {
                return formula.Returns
                    & Same(formula.Result, Value.Of(method.Invoke(target, arguments), method.ReturnType));
            }
            catch (TargetInvocationException)
            {
                return !formula.Returns;
            }
        }
    }

    private static Term Same(Value one, Value another) =>
        one is Struct whole
            ? Term.All(whole.Fields.Zip(another.AsStruct.Fields, Same))
            : one.AsInteger.Term.Is(another.AsInteger.Term);

    private static Gen<object?[]> Each(IEnumerable<Type> types) =>
        types.Aggregate(Gen.Constant<object?[]>([]), (earlier, type) =>
            earlier.SelectMany(_ => Any(type), (values, value) => (object?[])[.. values, value])
        );

    /// <summary>Mostly small numbers, and otherwise those beside the edges at which arithmetic wraps.</summary>
    private static Gen<object?> Any(Type type)
    {
        if (Nullable.GetUnderlyingType(type) is { } inner)
        {
            return Gen.Frequency((1, Gen.Constant<object?>(null)), (4, Any(inner)));
        }

        if (IntegerType.Of(type) is { } size)
        {
            return from bits in Gen.Elements(0, 0, 0, 0, 0, 4, 7, 8, 15, 16, 31, 32, 63)
                from offset in Gen.Choose(-2, 2)
                let number = Integer.Of((bits == 0 ? 0 : BigInteger.One << bits) + offset)
                select Boxed((decimal)new Arithmetic().Wrap(number, size).Least, type);
        }

        var fields = Struct.FieldsOf(type);
        return Each(fields.Select(field => field.FieldType))
            .Select(values =>
            {
                object? made = Activator.CreateInstance(type);
                foreach (var (field, value) in fields.Zip(values))
                {
                    field.SetValue(made, value);
                }

                return made;
            });
    }

    private static object? Boxed(decimal number, Type type) =>
        type.IsEnum ? Enum.ToObject(type, (long)number) : Convert.ChangeType(number, type, null);
}
