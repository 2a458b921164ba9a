namespace Manet.Runner;

/// <summary>One claim of a suite: a question, and what its answer should be.</summary>
public sealed class Claim
{
    internal Claim(int number, string name, Engine engine, Invocation invocation, Outcome expected, DataNode source)
    {
        Number = number;
        Name = name;
        Engine = engine;
        Invocation = invocation;
        Expected = expected;
        Source = source;
    }

    /// <summary>Its place among all claims that were read together, from 1.</summary>
    public int Number { get; }

    /// <summary>What it claims, in words.</summary>
    public string Name { get; }

    /// <summary>The engine that answers it.</summary>
    public Engine Engine { get; }

    /// <summary>The verdict that it should have.</summary>
    public Outcome Expected { get; }

    /// <summary>Whether it runs only when slow claims are asked for.</summary>
    public bool IsSlow { get; internal init; }

    /// <summary>The command line that asks the same question.</summary>
    public string Command => Invocation.Spell();

    internal Invocation Invocation { get; }

    /// <summary>Where the suite states it.</summary>
    internal DataNode Source { get; }

    internal IReadOnlyList<PinnedFigure> Figures { get; init; } = [];

    /// <summary>Its question. The files that it names are read now, and not with the suite.</summary>
    /// <exception cref="InputException">A value, or a file that it names, is not valid.</exception>
    public Question ReadQuestion() => Engine.Read(Invocation.Copy());

    /// <summary>Asks its question. A failure is kept as the result, so that the claims after it still run.</summary>
    public ClaimResult Test(RunContext? context = null)
    {
        context ??= new();
        var own = context with
        {
            Progress = line => context.Progress?.Invoke($"claim {Number}, {Engine.Name}: {line}"),
            WriteFailed = null,
        };
        string otherVerdict = $"expected {Spelling.Of(Expected)}";
        try
        {
            var answer = Engine.Ask(Invocation, own);
            var mismatches = Figures.Select(figure => figure.Mismatch(answer.ToJson())).OfType<string>();
            return new(this, answer.Outcome == Expected ? mismatches.FirstOrDefault() : otherVerdict)
            {
                Answer = answer,
            };
        }
        catch (Exception failure) when (!context.CancellationToken.IsCancellationRequested)
        {
            var error = RunError.Of(failure);
            bool isLocated = error.Message.StartsWith(Source.File + ":", StringComparison.Ordinal);
            return new(this, otherVerdict)
            {
                Error = isLocated ? error : error with { Message = Source.Error(error.Message).Message },
            };
        }
    }
}
