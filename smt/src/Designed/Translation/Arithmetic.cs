using System.Numerics;

namespace Manet.Smt.Designed;

/// <summary>
/// The machine's arithmetic as linear integer terms, exact in overflow. Each result gets a name, so that a term which
/// is used twice is written once.
/// </summary>
internal sealed class Arithmetic
{
    private readonly Dictionary<Term, Term> names = [];
    private readonly List<string> definitions = [];

    /// <summary>The commands that define every name so far.</summary>
    public IReadOnlyList<string> Definitions => definitions;

    public static Term Not(Term truth) =>
        truth switch
        {
            _ when truth == Term.True => Term.False,
            _ when truth == Term.False => Term.True,
            _ => !truth,
        };

    public Term And(Term one, Term another) =>
        one == Term.False || another == Term.False ? Term.False : Name(one & another, Vocabulary.Bool);

    public Term Or(Term one, Term another) =>
        one == Term.True || another == Term.True ? Term.True : Name(one | another, Vocabulary.Bool);

    public Term IsNonZero(Integer value) => value.Truth ?? Not(AreEqual(value, Integer.Of(0, value.Width)));

    public Term AreEqual(Integer one, Integer another)
    {
        if (one.Truth is { } truth && another.Constant == 0)
        {
            return Not(truth);
        }

        bool isSigned = one.Least < 0 || another.Least < 0;
        var left = Reduce(one, isSigned);
        var right = Reduce(another, isSigned);
        return left switch
        {
            _ when left.Most < right.Least || right.Most < left.Least => Term.False,
            _ when left.Term == right.Term => Term.True,
            _ => left.Term.Is(right.Term),
        };
    }

    public Term IsLess(Integer one, Integer another, bool isSigned)
    {
        var left = Reduce(one, isSigned);
        var right = Reduce(another, isSigned);
        return left switch
        {
            _ when left.Most < right.Least => Term.True,
            _ when left.Least >= right.Most => Term.False,
            _ => left.Term < right.Term,
        };
    }

    /// <summary>The number that the bits stand for, read with or without a sign.</summary>
    public Integer Reduce(Integer value, bool isSigned) => Wrap(value, new(value.Width, isSigned));

    /// <summary>The value of the type that has the same low bits.</summary>
    public Integer Wrap(Integer value, IntegerType type)
    {
        if (value.Least >= type.Least && value.Most <= type.Most)
        {
            return value with { Width = type.Width };
        }

        if (value.Constant is { } constant)
        {
            return Integer.Of(constant - (Floor(constant - type.Least, type.Modulus) * type.Modulus), type.Width);
        }

        var modulus = Integer.Literal(type.Modulus);
        var least = Integer.Literal(type.Least);
        var term = value.Term;
        bool wrapsOnce = value.Least >= type.Least - type.Modulus && value.Most <= type.Most + type.Modulus;
        var wrapped = wrapsOnce
            ? Term.If(term < least, term + modulus, Term.If(term > Integer.Literal(type.Most), term - modulus, term))
            : Term.Call("mod", term - least, modulus) + least;
        return Make(wrapped, type.Least, type.Most, type.Width);
    }

    public Integer Add(Integer left, Integer right) =>
        Make(left.Term + right.Term, left.Least + right.Least, left.Most + right.Most, left.Width);

    public Integer Subtract(Integer left, Integer right) =>
        Make(left.Term - right.Term, left.Least - right.Most, left.Most - right.Least, left.Width);

    public Integer Multiply(Integer left, Integer right) =>
        (left.Constant, right.Constant) switch
        {
            (_, { } factor) => Scale(left, factor),
            ({ } factor, _) => Scale(right, factor),
            _ => throw new UntranslatableException("multiplies two variables"),
        };

    /// <summary>Rounds towards zero. Both are reduced.</summary>
    public Integer Divide(Integer left, Integer right)
    {
        if (right.Constant is not { Sign: > 0 } divisor)
        {
            throw new UntranslatableException("divides by something other than a positive constant");
        }

        var down = DivideDown(left, divisor);
        return left.Least >= 0 ? down : Choose(left.Term >= 0, down, Scale(DivideDown(Scale(left, -1), divisor), -1));
    }

    public Integer Shift(Integer value, Integer count, bool isLeft)
    {
        var places = count.Constant ?? throw new UntranslatableException("shifts by a variable");
        var factor = BigInteger.One << (int)(places & (value.Width - 1));
        return isLeft ? Scale(value, factor) : DivideDown(value, factor);
    }

    public Integer BitAnd(Integer left, Integer right) =>
        (left, right) switch
        {
            ({ IsBit: true }, { IsBit: true }) => Integer.OfTruth(And(IsNonZero(left), IsNonZero(right))),
            (_, { Constant: { } mask }) => Mask(left, mask),
            ({ Constant: { } mask }, _) => Mask(right, mask),
            _ => throw new UntranslatableException("combines the bits of two variables"),
        };

    public Integer BitOr(Integer left, Integer right) =>
        left.IsBit && right.IsBit
            ? Integer.OfTruth(Or(IsNonZero(left), IsNonZero(right)))
            : Subtract(Add(left, right), BitAnd(left, right));

    public Integer BitXor(Integer left, Integer right) =>
        left.IsBit && right.IsBit
            ? Integer.OfTruth(Not(AreEqual(left, right)))
            : Subtract(Add(left, right), Scale(BitAnd(left, right), 2));

    /// <summary>One value where the condition is true, and the other elsewhere.</summary>
    public Value Choose(Term condition, Value then, Value otherwise) =>
        (then, otherwise) switch
        {
            _ when then == otherwise => then,
            (Integer one, Integer another) => Choose(condition, one, another),
            (Struct one, Struct another) => one with
            {
                Fields = [.. one.Fields.Zip(another.Fields, (left, right) => Choose(condition, left, right))],
            },
            _ => new Opaque("a reference that depends on the arguments"),
        };

    private static BigInteger Floor(BigInteger value, BigInteger divisor) =>
        (value < 0 ? value - divisor + 1 : value) / divisor;

    private Integer Choose(Term condition, Integer then, Integer otherwise) =>
        then.IsBit && otherwise.IsBit
            ? Integer.OfTruth(Name(Term.If(condition, IsNonZero(then), IsNonZero(otherwise)), Vocabulary.Bool)) with
            {
                Width = then.Width,
            }
            : Make(
                Term.If(condition, then.Term, otherwise.Term),
                BigInteger.Min(then.Least, otherwise.Least),
                BigInteger.Max(then.Most, otherwise.Most),
                then.Width
            );

    private Integer Scale(Integer value, BigInteger factor) =>
        Make(
            Term.Call("*", Integer.Literal(factor), value.Term),
            factor * (factor < 0 ? value.Most : value.Least),
            factor * (factor < 0 ? value.Least : value.Most),
            value.Width
        );

    private Integer DivideDown(Integer value, BigInteger divisor) =>
        Make(
            Term.Call("div", value.Term, Integer.Literal(divisor)),
            Floor(value.Least, divisor),
            Floor(value.Most, divisor),
            value.Width
        );

    /// <summary>Adds up what lies under each run of ones in the mask.</summary>
    private Integer Mask(Integer value, BigInteger mask)
    {
        var sum = Integer.Of(0, value.Width);
        for (int low = 0, high = 0; low < value.Width; low = ++high)
        {
            while (high < value.Width && !(mask >> high).IsEven)
            {
                high++;
            }

            if (high > low)
            {
                var run = Wrap(DivideDown(value, BigInteger.One << low), new(high - low, IsSigned: false));
                sum = Add(sum, Scale(run, BigInteger.One << low));
            }
        }

        return sum;
    }

    private Integer Make(Term term, BigInteger least, BigInteger most, int width) =>
        least == most ? Integer.Of(least, width) : new(Name(term, Vocabulary.Int), least, most, width);

    private Term Name(Term term, string sort)
    {
        if (!term.Text.StartsWith('('))
        {
            return term;
        }

        if (!names.TryGetValue(term, out var name))
        {
            name = names[term] = new($"t{names.Count}");
            definitions.Add($"(define-fun {name} () {sort} {term})");
        }

        return name;
    }
}
