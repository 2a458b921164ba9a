using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Manet.Smt;

/// <summary>
/// The blocks that a step could run with the protocol's present options. A branch that depends on nothing else goes
/// the same way in every network, so what lies the other way is no gap in an audit.
/// </summary>
internal sealed class LiveCode
{
    private const int DeepestExpression = 32;

    private readonly CallGraph calls;
    private readonly ProbedCopy copy;
    private readonly HashSet<object?> changing;
    private readonly HashSet<Block> settled = [];

    public LiveCode(CallGraph calls, ProbedCopy copy)
    {
        this.calls = calls;
        this.copy = copy;
        changing = [.. calls.Methods.SelectMany(Changes).Select(FlowGraph.Variable)];
        for (int known = -1; known != settled.Count; )
        {
            known = settled.Count;
            Blocks = Block.Closure(calls.Roots.Select(root => root.Blocks[0]), Next);
            settled.UnionWith(Blocks.Where(IsFixedBranch));
        }
    }

    public HashSet<Block> Blocks { get; } = [];

    public bool CanTake(Block block, Block next) => !settled.Contains(block) || copy.Ran(block, next);

    private static IEnumerable<Instruction> Changes(FlowGraph graph) =>
        graph.Code.Where(one =>
            one.OpCode.Code is Code.Stfld or Code.Stsfld or Code.Starg
            || graph.Users(one).Any(user => graph.WritesThrough(one, user))
        );

    private bool IsFixedBranch(Block block) =>
        block.IsBranch && copy.Ran(block) && AreFixed(block.Graph, block.Code[^1], hasFixedArguments: false, depth: 0);

    private IEnumerable<Block> Next(Block block)
    {
        if (block.OnlyThrows)
        {
            return [];
        }

        // A block that never ran is judged whole, with all that it calls.
        var callees = copy.Ran(block) ? block.Code.SelectMany(calls.Targets) : [];
        var entries = callees
            .Select(graph => graph.Blocks[0])
            .Where(entry => !calls.IsCallback(entry.Graph) || copy.Ran(entry));
        return [.. block.Jumps.Where(next => CanTake(block, next)), .. block.Handlers, .. entries];
    }

    private bool AreFixed(FlowGraph graph, Instruction user, bool hasFixedArguments, int depth) =>
        depth < DeepestExpression
        && graph
            .Operands(user)
            .All(makers => Only(graph, makers) is { } maker && IsFixed(graph, maker, hasFixedArguments, depth + 1));

    private Instruction? Only(FlowGraph graph, IEnumerable<Instruction> instructions) =>
        instructions.Where(one => Blocks.Contains(graph.BlockOf(one))).ToList() is [var only] ? only : null;

    private Instruction? OnlyStore(FlowGraph graph, object local) =>
        Only(graph, graph.Code.Where(one => FlowGraph.Assigns(one) && one.Operand == local));

    private bool IsFixed(FlowGraph graph, Instruction value, bool hasFixedArguments, int depth)
    {
        object? variable = FlowGraph.Variable(value);
        return variable switch
        {
            FieldDefinition { Name: "<>4__this" } self => calls.ProtocolTypes.Contains(self.FieldType.Resolve()),

            // The compiler asks so whether a type parameter is a struct.
            VariableDefinition when value is { Previous.OpCode.Code: Code.Initobj, Next.OpCode.Code: Code.Box } => true,
            not null when changing.Contains(variable) => false,
            ParameterDefinition parameter => hasFixedArguments
                || (parameter == graph.Method.Body.ThisParameter && IsProtocols(graph)),
            VariableDefinition => OnlyStore(graph, variable) is { } store
                && AreFixed(graph, store, hasFixedArguments, depth),
            _ when value.Operand is MethodReference => IsFixedCall(graph, value, hasFixedArguments, depth),

            // An array's elements can change, and so can what an address points to.
            _ => !value.OpCode.Name.StartsWith("ldelem", StringComparison.Ordinal)
                && !value.OpCode.Name.StartsWith("ldind", StringComparison.Ordinal)
                && value.OpCode != OpCodes.Ldobj
                && AreFixed(graph, value, hasFixedArguments, depth),
        };
    }

    private bool IsProtocols(FlowGraph graph) => calls.ProtocolTypes.Contains(graph.Method.DeclaringType);

    private bool IsFixedCall(FlowGraph graph, Instruction value, bool hasFixedArguments, int depth)
    {
        bool areFixed = AreFixed(graph, value, hasFixedArguments, depth);
        if (calls.Targets(value) is [var callee] && (areFixed || IsProtocols(callee)))
        {
            return Only(callee, callee.Code.Where(one => one.OpCode == OpCodes.Ret)) is { } exit
                && value.OpCode != OpCodes.Newobj
                && AreFixed(callee, exit, areFixed, depth);
        }

        // Other libraries have clocks and collections that change.
        var type = ((MethodReference)value.Operand).DeclaringType;
        return areFixed
            && calls.Targets(value) is []
            && (
                type.Namespace.StartsWith("Manet.", StringComparison.Ordinal)
                || type is { Namespace: "System", Name: "Nullable`1" or "String" or "Enum" or "Math" }
            );
    }
}
