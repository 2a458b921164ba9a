using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;

namespace Manet.Smt;

/// <summary>A method's control flow, and which instructions hand values to which on the stack.</summary>
internal sealed class FlowGraph
{
    private readonly Dictionary<Instruction, Block> blockOf = [];
    private readonly Dictionary<Instruction, HashSet<Instruction>[]> operands = [];
    private readonly ILookup<Instruction, Instruction> users;

    public FlowGraph(MethodDefinition method)
    {
        Method = method;
        var body = method.Body;
        body.SimplifyMacros();
        HashSet<Instruction?> leaders =
        [
            .. body.Instructions.SelectMany(Targets),
            .. body.Instructions.Where(Ends).Select(last => last.Next),
            .. body.ExceptionHandlers.Select(handler => handler.TryStart),
        ];
        foreach (var instruction in body.Instructions)
        {
            if (Blocks.Count == 0 || leaders.Contains(instruction))
            {
                Blocks.Add(new(this));
            }

            Blocks[^1].Code.Add(instruction);
            blockOf[instruction] = Blocks[^1];
        }

        foreach (var block in Blocks)
        {
            var last = block.Code[^1];
            var next = block.IsBranch || !Ends(last) ? Targets(last).Append(last.Next) : Targets(last);
            block.Jumps.AddRange(next.Select(BlockOf).Distinct());
        }

        foreach (var handler in body.ExceptionHandlers)
        {
            var starts = new[] { handler.FilterStart, handler.HandlerStart }.OfType<Instruction>();
            blockOf[handler.TryStart].Handlers.AddRange(starts.Select(BlockOf));
        }

        FollowStack();
        users = Code.SelectMany(user => Operands(user).SelectMany(makers => makers), (user, maker) => (user, maker))
            .ToLookup(pair => pair.maker, pair => pair.user);
    }

    public MethodDefinition Method { get; }

    public List<Block> Blocks { get; } = [];

    public IEnumerable<Instruction> Code => Method.Body.Instructions;

    public static Instruction[] Targets(Instruction jump) =>
        jump.Operand as Instruction[] ?? (jump.Operand is Instruction target ? [target] : []);

    /// <summary>The local, parameter or field that an instruction names.</summary>
    public static object? Variable(Instruction instruction) =>
        instruction.Operand switch
        {
            FieldReference field => field.Resolve(),
            VariableReference or ParameterReference => instruction.Operand,
            _ => null,
        };

    public static bool Assigns(Instruction instruction) =>
        instruction.OpCode.Name is "stloc" or "starg" or "stfld" or "stsfld";

    public Block BlockOf(Instruction instruction) => blockOf[instruction];

    /// <summary>For each value that an instruction takes, the instructions that can have made it.</summary>
    public HashSet<Instruction>[] Operands(Instruction instruction) => operands.GetValueOrDefault(instruction, []);

    public IEnumerable<Instruction> Users(Instruction maker) => users[maker];

    /// <summary>Whether a value is a variable's address, and its user does more than read a member there.</summary>
    public bool WritesThrough(Instruction value, Instruction user) =>
        value.OpCode.Name is "ldloca" or "ldarga" or "ldflda" or "ldsflda"
        && user.OpCode.Name is not ("ldfld" or "ldflda")
        && !(
            user.Operand is MethodReference { HasThis: true } call
            && Pushes(user)
            && call.Name != ".ctor"
            && Operands(user)[0].Contains(value)
        );

    public SequencePoint? Source(Instruction instruction)
    {
        var points = Method.DebugInformation.SequencePoints.Where(point => !point.IsHidden);
        var block = blockOf[instruction];
        return points.LastOrDefault(point => point.Offset <= instruction.Offset && point.Offset >= block.Code[0].Offset)
            ?? points.LastOrDefault(point => point.Offset <= instruction.Offset)
            ?? points.FirstOrDefault();
    }

    private static bool Ends(Instruction instruction) =>
        instruction.OpCode.FlowControl
            is FlowControl.Branch
                or FlowControl.Cond_Branch
                or FlowControl.Return
                or FlowControl.Throw;

    private static int Pops(Instruction instruction, int depth) =>
        instruction.OpCode.StackBehaviourPop switch
        {
            StackBehaviour.Pop0 => 0,
            StackBehaviour.Varpop when instruction.Operand is IMethodSignature call => call.Parameters.Count
                + (call.HasThis && instruction.OpCode != OpCodes.Newobj ? 1 : 0)
                + (call is CallSite ? 1 : 0),
            StackBehaviour.Varpop or StackBehaviour.PopAll => depth,

            // The other names list what is taken, as in Popref_popi_popi.
            var listed => listed.ToString().Split('_').Length,
        };

    private static bool Pushes(Instruction instruction) =>
        instruction.OpCode.StackBehaviourPush switch
        {
            StackBehaviour.Varpush when instruction.Operand is IMethodSignature { ReturnType: var result } =>
                result.IsPointer || result.GetElementType().MetadataType != MetadataType.Void,
            var pushed => pushed != StackBehaviour.Push0,
        };

    /// <summary>One pass is enough: by ECMA-335 III.1.7.5 the stack follows from the instructions before.</summary>
    private void FollowStack()
    {
        Dictionary<Block, List<HashSet<Instruction>>> atEntry = [];
        foreach (var block in Blocks)
        {
            var stack = atEntry.GetValueOrDefault(block, []);
            foreach (var instruction in block.Code)
            {
                if (instruction.OpCode == OpCodes.Dup)
                {
                    stack.Add(stack.LastOrDefault([]));
                    continue;
                }

                // A handler starts with an exception that no instruction made.
                int taken = Math.Min(Pops(instruction, stack.Count), stack.Count);
                operands[instruction] = [.. stack[^taken..]];
                stack.RemoveRange(stack.Count - taken, taken);
                if (Pushes(instruction))
                {
                    stack.Add([instruction]);
                }
            }

            foreach (var next in block.Jumps)
            {
                var known = atEntry.GetValueOrDefault(next, []);
                atEntry[next] =
                [
                    .. stack.Select((makers, at) => makers.Union(known.ElementAtOrDefault(at) ?? []).ToHashSet()),
                ];
            }
        }
    }
}
