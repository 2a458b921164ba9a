namespace Manet.Smt;

/// <summary>
/// The logic of terms, with which the route rules give their formulas. Numbers wrap around at 32 bits, as
/// <see cref="SeqNo"/> does.
/// </summary>
internal readonly struct Symbolic : ILogic<Term, Term, Term, Term>
{
    /// <summary>What the terms below refer to.</summary>
    public const string Definitions = """
        (declare-sort Node 0)
        (declare-const nobody Node)
        ; A sequence number is an integer from 0 to 2^32 - 1, compared by signed 32-bit difference.
        (define-fun ahead ((a Int) (b Int)) Int (ite (< a b) (+ (- a b) 4294967296) (- a b)))
        (define-fun newer ((a Int) (b Int)) Bool (< 0 (ahead a b) 2147483648))
        (define-fun successor ((a Int)) Int (ite (= a 4294967295) 0 (+ a 1)))
        ; A hop count is a natural number or infinity.
        (define-fun infinity () Int (- 1))
        (define-fun fewer ((a Int) (b Int)) Bool (and (distinct a infinity) (or (= b infinity) (< a b))))
        (define-fun further ((a Int)) Int (ite (= a infinity) a (+ a 1)))
        """;

    public static Term NoNumber => 0;

    public static Term NoHops => 0;

    public static Term Infinity => new("infinity");

    public static Term NoNode => new("nobody");

    public static Term Truth(bool value) => value ? Term.True : Term.False;

    public static Term Not(Term value) => !value;

    public static Term And(Term left, Term right) => left & right;

    public static Term Or(Term left, Term right) => left | right;

    public static Term Newer(Term left, Term right) => Term.Call("newer", left, right);

    public static Term Same(Term left, Term right) => left.Is(right);

    public static Term Next(Term number) => Term.Call("successor", number);

    public static Term Fewer(Term left, Term right) => Term.Call("fewer", left, right);

    public static Term Further(Term hops) => Term.Call("further", hops);

    public static Term IfTruth(Term condition, Term then, Term otherwise) => Term.If(condition, then, otherwise);

    public static Term IfNumber(Term condition, Term then, Term otherwise) => Term.If(condition, then, otherwise);

    public static Term IfHops(Term condition, Term then, Term otherwise) => Term.If(condition, then, otherwise);

    public static Term IfNode(Term condition, Term then, Term otherwise) => Term.If(condition, then, otherwise);
}
