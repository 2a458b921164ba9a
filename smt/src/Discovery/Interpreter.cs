using System.Globalization;
using System.Text.RegularExpressions;

namespace Manet.Smt.Discovery;

/// <summary>
/// Evaluates SMT-LIB terms in one finite network, so that real states are judged by the very text that Z3 is given,
/// and far sooner than Z3 would. A node is its index, and true is 1.
/// </summary>
internal sealed partial class Interpreter
{
    /// <summary>The most parameters and bound variables that a term has at once.</summary>
    public const int FrameSize = 5;

    private readonly Dictionary<string, Code> functions = new() { ["true"] = _ => 1, ["false"] = _ => 0 };
    private int nodes;
    private long epoch = 1;

    /// <summary>A term or a function. The frame holds the arguments, and then the bound variables.</summary>
    public delegate long Code(Span<long> frame);

    public Code this[string function] => functions[function];

    public static long Truth(bool value) => value ? 1 : 0;

    /// <summary>Must be called whenever a declared function has changed.</summary>
    public void Reset(int nodeCount)
    {
        nodes = nodeCount;
        epoch++;
    }

    public void Declare(string name, Code meaning) => functions[name] = meaning;

    /// <summary>Reads the <c>define-fun</c> commands of a script.</summary>
    public void Define(string script)
    {
        foreach (var command in Parse(script).Where(command => command.Head == "define-fun"))
        {
            string[] parameters = command.Parts[2].Variables;
            var body = Compile(command.Parts[4], parameters);
            functions[command.Parts[1].Atom!] = parameters.Length == 0 ? Remembered(body) : body;
        }
    }

    public Func<bool> Compile(Term formula)
    {
        var code = Compile(Parse(formula.Text).Single(), []);
        return () => code(stackalloc long[FrameSize]) != 0;
    }

    private static List<Expression> Parse(string text)
    {
        var open = new Stack<List<Expression>>([
            [],
        ]);
        foreach (string token in Tokens().Matches(text).Select(match => match.Value).Where(token => token[0] != ';'))
        {
            if (token == "(")
            {
                open.Push([]);
                continue;
            }

            Expression done = token == ")" ? new(null, [.. open.Pop()]) : new(token, []);
            open.Peek().Add(done);
        }

        return open.Single();
    }

    [GeneratedRegex(@";.*|[()]|[^\s()]+")]
    private static partial Regex Tokens();

    /// <summary>A relation that holds between each argument and the next.</summary>
    private static Code Chain(Code[] parts, Func<long, long, bool> holds) =>
        Until(
            false,
            [.. parts.Zip(parts.Skip(1), Code (left, right) => frame => Truth(holds(left(frame), right(frame))))]
        );

    /// <summary>A conjunction, which false decides, or a disjunction, which true does.</summary>
    private static Code Until(bool decisive, Code[] parts) =>
        frame =>
        {
            foreach (var part in parts)
            {
                if (part(frame) == Truth(decisive))
                {
                    return Truth(decisive);
                }
            }

            return Truth(!decisive);
        };

    private static Code Call(Code function, Code[] arguments) =>
        frame =>
        {
            Span<long> inner = stackalloc long[FrameSize];
            for (int at = 0; at < arguments.Length; at++)
            {
                inner[at] = arguments[at](frame);
            }

            return function(inner);
        };

    private Code Compile(Expression term, string[] scope)
    {
        if (term.Atom is { } atom)
        {
            int slot = Array.LastIndexOf(scope, atom);
            if (slot >= 0)
            {
                return frame => frame[slot];
            }

            return long.TryParse(atom, CultureInfo.InvariantCulture, out long number)
                ? _ => number
                : Call(functions[atom], []);
        }

        if (term.Head == "!")
        {
            return Compile(term.Parts[1], scope);
        }

        if (term.Head is "forall" or "exists")
        {
            string[] bound = term.Parts[1].Variables;
            return Enumerable
                .Range(scope.Length, bound.Length)
                .Aggregate(Compile(term.Parts[2], [.. scope, .. bound]), (body, slot) =>
                    OverNodes(decisive: term.Head == "exists", slot, body)
                );
        }

        Code[] parts = [.. term.Parts.Skip(1).Select(part => Compile(part, scope))];
        return (term.Head, parts) switch
        {
            ("and", _) => Until(false, parts),
            ("or", _) => Until(true, parts),
            ("not", [var only]) => frame => 1 - only(frame),
            ("=>", [var premise, var then]) => frame => premise(frame) == 0 ? 1 : then(frame),
            ("ite", [var test, var then, var otherwise]) => frame => test(frame) != 0 ? then(frame) : otherwise(frame),
            ("=", [var left, var right]) => frame => Truth(left(frame) == right(frame)),
            ("distinct", [var left, var right]) => frame => Truth(left(frame) != right(frame)),
            ("<", _) => Chain(parts, (left, right) => left < right),
            ("<=", _) => Chain(parts, (left, right) => left <= right),
            (">", _) => Chain(parts, (left, right) => left > right),
            (">=", _) => Chain(parts, (left, right) => left >= right),
            ("+", [var left, var right]) => frame => left(frame) + right(frame),
            ("-", [var left, var right]) => frame => left(frame) - right(frame),
            ("-", [var only]) => frame => -only(frame),
            _ => Call(functions[term.Head!], parts),
        };
    }

    private Code OverNodes(bool decisive, int slot, Code body) =>
        frame =>
        {
            for (int node = 0; node < nodes; node++)
            {
                frame[slot] = node;
                if (body(frame) == Truth(decisive))
                {
                    return Truth(decisive);
                }
            }

            return Truth(!decisive);
        };

    private Code Remembered(Code constant)
    {
        long value = 0;
        long validIn = 0;
        return frame =>
        {
            if (validIn != epoch)
            {
                value = constant(frame);
                validIn = epoch;
            }

            return value;
        };
    }

    private sealed record Expression(string? Atom, Expression[] Parts)
    {
        public string? Head => Parts.FirstOrDefault()?.Atom;

        /// <summary>The names in a list of sorted variables.</summary>
        public string[] Variables => [.. Parts.Select(variable => variable.Head!)];
    }
}
