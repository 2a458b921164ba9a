using System.Globalization;

namespace Manet.Smt;

/// <summary>An SMT-LIB term, as text. The same text goes to Z3 and into the exported files.</summary>
internal readonly record struct Term(string Text)
{
    public static Term True => new("true");

    public static Term False => new("false");

    public static implicit operator Term(long value) =>
        new(
            value < 0
                ? string.Create(CultureInfo.InvariantCulture, $"(- {-value})")
                : value.ToString(CultureInfo.InvariantCulture)
        );

    public static Term operator !(Term value) => Call("not", value);

    public static Term operator &(Term left, Term right) => All(left, right);

    public static Term operator |(Term left, Term right) => Any(left, right);

    public static Term operator +(Term left, Term right) => Call("+", left, right);

    public static Term operator -(Term left, Term right) => Call("-", left, right);

    public static Term operator <(Term left, Term right) => Call("<", left, right);

    public static Term operator >(Term left, Term right) => Call(">", left, right);

    public static Term operator <=(Term left, Term right) => Call("<=", left, right);

    public static Term operator >=(Term left, Term right) => Call(">=", left, right);

    public static Term Call(string function, params IEnumerable<Term> arguments) =>
        new($"({function} {string.Join(' ', arguments)})");

    public static Term All(params IEnumerable<Term> terms) => Join("and", True, terms);

    public static Term Any(params IEnumerable<Term> terms) => Join("or", False, terms);

    public static Term If(Term condition, Term then, Term otherwise) =>
        condition switch
        {
            _ when condition == True || then == otherwise => then,
            _ when condition == False => otherwise,
            _ => Call("ite", condition, then, otherwise),
        };

    public static Term ForAll(string variable, string sort, Func<Term, Term> body) =>
        new($"(forall (({variable} {sort})) {body(new(variable))})");

    public Term Is(Term other) => Call("=", this, other);

    public Term IsNot(Term other) => Call("distinct", this, other);

    public Term Implies(Term consequence) => Call("=>", this, consequence);

    public Term Within(Term least, Term most) => Call("<=", least, this, most);

    public override string ToString() => Text;

    private static Term Join(string connective, Term unit, IEnumerable<Term> terms) =>
        terms.Where(term => term != unit).ToArray() switch
        {
            [] => unit,
            [var only] => only,
            var several => Call(connective, several),
        };
}
