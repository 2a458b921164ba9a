using System.Collections.Immutable;
using System.Numerics;
using System.Reflection;

namespace Manet.Smt.Designed;

/// <summary>Code with no formula, or an exception, and when the method gets there.</summary>
internal sealed record Obstacle(Term When, string What);

/// <summary>What a method returns, unless it meets one of the obstacles.</summary>
internal sealed record Translation(Value Result, IReadOnlyList<Obstacle> Obstacles)
{
    public Term Returns => !Term.Any(Obstacles.Select(obstacle => obstacle.When));
}

/// <summary>The paths that reach one instruction, merged: when they are taken, and what they have computed.</summary>
internal sealed record Paths(Term When, ImmutableStack<Value> Stack, ImmutableDictionary<int, Value> Variables);

/// <summary>Turns methods into terms by interpreting their IL. All of its terms share one set of definitions.</summary>
internal sealed class Translator
{
    private const int MostInstructions = 100_000;

    private readonly List<MethodBase> calls = [];
    private readonly Dictionary<MethodBase, MethodCode?> codes = [];
    private List<Obstacle> obstacles = [];
    private int instructions;
    private int variables;

    public Arithmetic Arithmetic { get; } = new();

    /// <summary>The numbers that the code mentions.</summary>
    public SortedSet<BigInteger> Constants { get; } = [];

    /// <summary>Translates a call. An instance method takes its object or struct first.</summary>
    public Translation Call(MethodInfo method, params Value[] arguments)
    {
        obstacles = [];
        instructions = 0;
        var paths = new Paths(Term.True, [], []);
        if (!method.IsStatic && arguments[0] is Reference { Target: { } target })
        {
            method = Members.Override(method, target);
        }
        else if (!method.IsStatic)
        {
            var self = NewVariable(method.DeclaringType!);
            paths = paths with { Variables = paths.Variables.Add(self.Index, arguments[0]) };
            arguments = [self, .. arguments[1..]];
        }

        return new(Run(method, arguments, paths)?.Stack.Peek() ?? Value.Default(method.ReturnType), obstacles);
    }

    /// <summary>The paths that return, with any result alone on the stack. Null if none does.</summary>
    public Paths? Run(MethodBase method, IReadOnlyList<Value> arguments, Paths paths)
    {
        if (!codes.TryGetValue(method, out var code))
        {
            code = codes[method] = MethodCode.Of(method);
        }

        string? refusal = code switch
        {
            null => "has no IL",
            { HasHandlers: true } => "has a try, lock, using or foreach",
            _ when calls.Contains(method) => "is recursive",
            _ when instructions > MostInstructions || calls.Count > 64 => "is too large",
            _ => null,
        };
        calls.Add(method);
        instructions += code?.Instructions.Count ?? 0;
        Paths? returned = null;
        if (refusal is null)
        {
            returned = new Frame(this, method, code!).Run(arguments, paths);
        }
        else
        {
            Stop(paths.When, refusal);
        }

        calls.RemoveAt(calls.Count - 1);
        return returned;
    }

    public Address NewVariable(Type type) => new(variables++, type);

    /// <summary>Records an obstacle. One in .NET's own code is blamed on the call that led there.</summary>
    public void Stop(Term when, string what)
    {
        if (when == Term.False)
        {
            return;
        }

        int own = Math.Max(1, calls.TakeWhile(method => !Members.IsLibrary(method)).Count());
        string path = string.Join(", in ", calls.Take(own).Reverse().Select(Members.NameOf));
        string cause = what.StartsWith("can throw", StringComparison.Ordinal) ? what : "is not a pure calculation";
        obstacles.Add(
            new(
                when,
                own < calls.Count ? $"{path} calls {Members.NameOf(calls[own])}, which {cause}" : $"{path} {what}"
            )
        );
    }

    public Paths Merge(Paths? one, Paths another) =>
        one is null
            ? another
            : new(
                Arithmetic.Or(one.When, another.When),
                ImmutableStack.CreateRange(
                    one.Stack.Zip(another.Stack, (left, right) => Arithmetic.Choose(one.When, left, right)).Reverse()
                ),
                another.Variables.SetItems(
                    from variable in one.Variables
                    orderby variable.Key
                    let other = another.Variables.GetValueOrDefault(variable.Key, variable.Value)
                    select KeyValuePair.Create(variable.Key, Arithmetic.Choose(one.When, variable.Value, other))
                )
            );
}
