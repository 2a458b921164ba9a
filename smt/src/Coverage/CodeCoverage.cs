using Mono.Cecil;

namespace Manet.Smt;

/// <summary>
/// Finds the user's code that could break an audit and that no run reached. The runs use <see cref="Protocol"/>, a copy
/// with a probe on every block and branch. The code of manet's own libraries is not measured.
/// </summary>
internal sealed class CodeCoverage : IDisposable
{
    private UserCode? code;
    private CallGraph? calls;
    private ProbedCopy? copy;

    private CodeCoverage(Protocol protocol) => Protocol = protocol;

    /// <summary>What to run. Any number of threads may run it.</summary>
    public Protocol Protocol { get; private set; }

    /// <summary>Why the code cannot be measured, or null. <see cref="Protocol"/> is then the original.</summary>
    public string? Obstacle { get; private set; }

    /// <summary>Whether there is code of the user's, and it has its probes.</summary>
    public bool IsMeasured => copy is not null && Obstacle is null;

    public static CodeCoverage Of(Protocol protocol)
    {
        var coverage = new CodeCoverage(protocol);
        try
        {
            if (UserCode.Owns(protocol.GetType()))
            {
                coverage.Instrument();
            }
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // Cecil, the loader and the user's static constructors have no exception type in common.
            coverage.Obstacle = failure.GetBaseException().Message.Trim();
        }

        return coverage;
    }

    /// <summary>Each method in which the runs so far have left such code: <c>Type.Method (File.cs:12)</c>.</summary>
    public IReadOnlyList<string> Unreached()
    {
        if (!IsMeasured)
        {
            return [];
        }

        var live = new LiveCode(calls!, copy!);
        var relevance = new Relevance(calls!, isTimed: Protocol.Timing is not null);
        var gaps = live.Blocks.Where(block => IsHandWritten(block.Graph.Method)).Where(IsGap);
        return [.. gaps.GroupBy(block => Name(block.Graph.Method)).Select(Describe).Order(StringComparer.Ordinal)];

        bool IsGap(Block block) =>
            !copy!.Ran(block)
                ? relevance.Counts(block)
                : block.Jumps.Any(next =>
                    !copy.Ran(block, next) && live.CanTake(block, next) && relevance.Counts(block, next)
                );
    }

    public void Dispose()
    {
        copy?.Unload();
        code?.Dispose();
    }

    /// <summary>Leaves out what the compiler adds to records, iterators and collection expressions.</summary>
    private static bool IsHandWritten(MethodDefinition method)
    {
        bool isLambdaOrLocal = method.Name.StartsWith('<') && !method.Name.EndsWith('$');
        bool isGenerated =
            method.DeclaringType.Name.StartsWith('<')
            || method.CustomAttributes.Any(attribute => attribute.AttributeType.Name == "CompilerGeneratedAttribute");
        return isLambdaOrLocal || CallGraph.IsIteratorBody(method) || !isGenerated;
    }

    /// <summary>A lambda, local function or iterator goes by the method that it is written in.</summary>
    private static string Name(MethodDefinition method)
    {
        var type = method.DeclaringType;
        string name = CallGraph.IsIteratorBody(method) ? type.Name : method.Name;
        while (type.Name.StartsWith('<') && type.IsNested)
        {
            type = type.DeclaringType;
        }

        name = name.StartsWith('<') ? name.TrimStart('<').Split('>')[0] : name;
        return type.Name.Split('`')[0] + (name.StartsWith('.') ? "" : "." + name.Split('.')[^1]);
    }

    private string Describe(IGrouping<string, Block> blocks)
    {
        var points = blocks
            .Select(block => block.Graph.Source(copy!.Ran(block) ? block.Code[^1] : block.Code[0]))
            .OfType<Mono.Cecil.Cil.SequencePoint>()
            .ToList();
        string lines = string.Join(", ", points.Select(point => point.StartLine).Distinct().Order());
        return points.Count == 0 ? blocks.Key : $"{blocks.Key} ({points[0].Document.Url.Split('/', '\\')[^1]}:{lines})";
    }

    private void Instrument()
    {
        code = new UserCode(Protocol.GetType().Assembly);
        calls = new CallGraph(code, Protocol);
        copy = new ProbedCopy(code, calls);
        Protocol = copy.Of(Protocol);
    }
}
