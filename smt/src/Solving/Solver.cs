using System.Globalization;
using System.Numerics;

namespace Manet.Smt;

/// <summary>Z3 reported an error, or could not decide. Nothing follows from the query.</summary>
internal sealed class SolverException(string message) : Exception(message);

/// <summary>
/// One Z3 context, spoken to in SMT-LIB text. Unlike the package's object API, that works with any version of the
/// native library.
/// </summary>
internal sealed class Solver : IDisposable
{
    private readonly nint context;
    private readonly CancellationToken cancellation;
    private readonly CancellationTokenRegistration interruption;

    public Solver(TimeSpan limit, CancellationToken cancellation = default)
    {
        if (Z3Library.Fault is { } fault)
        {
            throw new SolverException(fault);
        }

        context = Z3Library.Bindings.NewContext();
        this.cancellation = cancellation;
        Run($"(set-option :timeout {(long)Math.Clamp(limit.TotalMilliseconds, 1, int.MaxValue)})");
        interruption = cancellation.Register(() => Z3Library.Bindings.Interrupt(context));
    }

    /// <summary>Runs commands, and gives what they print.</summary>
    /// <exception cref="SolverException">
    /// One of them failed. Z3 goes on after an error, so what else it printed means nothing.
    /// </exception>
    public string Run(string commands)
    {
        string output = cancellation.IsCancellationRequested
            ? throw new SolverException("the proof was cancelled")
            : Z3Library.Bindings.Evaluate(context, commands).Trim();
        return output.Contains("(error", StringComparison.Ordinal)
            ? throw new SolverException($"Z3 reported an error: {output.ReplaceLineEndings(" ")}")
            : output;
    }

    /// <summary>Runs commands that end in one <c>(check-sat)</c>.</summary>
    /// <exception cref="SolverException">The answer is anything but sat or unsat.</exception>
    public bool IsSatisfiable(string commands) =>
        Run(commands) switch
        {
            "sat" => true,
            "unsat" => false,
            "unknown" => throw new SolverException($"Z3 answered unknown {Run("(get-info :reason-unknown)")}"),
            var other => throw new SolverException($"Z3 answered '{other}'"),
        };

    /// <summary>Adds an assertion, unless that would leave no model.</summary>
    public bool TryAssume(Term wish)
    {
        bool possible = IsSatisfiable($"(push)(assert {wish})(check-sat)");
        Run(possible ? "" : "(pop)");
        return possible;
    }

    /// <summary>Whether a formula has a model, which <paramref name="read"/> may look at. It is not kept.</summary>
    public bool Finds(Term formula, Action? read = null)
    {
        if (!TryAssume(formula))
        {
            return false;
        }

        read?.Invoke();
        Run("(pop)");
        return true;
    }

    /// <summary>A term's value in the last model.</summary>
    public string ValueOf(Term term) => Run($"(eval {term} :completion true)");

    public BigInteger NumberOf(Term term) =>
        BigInteger.Parse(
            ValueOf(term).Trim('(', ')').Replace(" ", "", StringComparison.Ordinal),
            CultureInfo.InvariantCulture
        );

    public bool IsTrue(Term formula) => ValueOf(formula) == "true";

    public void Dispose()
    {
        interruption.Dispose();
        Z3Library.Bindings.DeleteContext(context);
    }
}
