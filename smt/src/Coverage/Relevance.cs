using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Manet.Smt;

/// <summary>Whether code could make a step break the audit. It could, unless it is plain that it cannot.</summary>
internal sealed class Relevance(CallGraph calls, bool isTimed)
{
    private readonly Dictionary<Instruction, Acts> acts = [];

    [Flags]
    private enum Acts
    {
        None = 0,
        MakesTable = 1,
        MakesAdvertisement = 2,
        Sends = 4,
        SetsTimer = 8,
        Stores = 16,

        // The rest only give a value, which matters by where it goes.
        Lasting = Sends | SetsTimer | Stores,
    }

    /// <summary>A block counts if it has a lasting effect, or picks a value for code that has one.</summary>
    public bool Counts(Block block) => !block.OnlyThrows && block.Code.Any(one => Has(block.Graph, one, Acts.Lasting)
        || (HandsOn(block, one) && Matters(block.Graph, one, []) && !KeepsState(block, one)));

    /// <summary>A branch counts by what it leaves out: a timer, the choice of a node, or the storing of a table.</summary>
    public bool Counts(Block block, Block next)
    {
        var graph = block.Graph;
        var onward = next.Onward(end: block);
        var others = block.Jumps.Where(other => other != next).SelectMany(other => other.Onward(end: block));
        var skipped = others.Except(onward).Where(other => other != block).SelectMany(other => other.Code).ToList();
        bool makesItsTable = skipped.Any(one => Has(graph, one, Acts.MakesTable));
        return !next.OnlyThrows && (Coalesces(block, next) || skipped.Any(one =>
            (one.OpCode.FlowControl == FlowControl.Call && Has(graph, one, Acts.SetsTimer)) || (IsReadFrom(next, one)
                && (Holds(TypeOf(one), nameof(RouteTable)) ? !makesItsTable && MayLoseTable(block, next) : PicksNode(one)))));

        bool PicksNode(Instruction store) => TypeOf(store)?.Name is nameof(NodeId) or nameof(Route) or nameof(Advertisement)
            && Matters(graph, store, []);
    }

    private static TypeReference? TypeOf(Instruction access) => access.Operand switch
    {
        VariableReference local => local.VariableType,
        ParameterReference parameter => parameter.ParameterType,
        FieldReference field => field.FieldType,
        _ => null,
    };

    /// <summary>Whether a type is or contains the one with this name. A type parameter may be anything.</summary>
    private static bool Holds(TypeReference? type, string name) => type is not null && Block.Closure([type], Parts)
        .Any(part => part.Name == name || (part == type && part.IsGenericParameter));

    private static IEnumerable<TypeReference> Parts(TypeReference type) => type switch
    {
        GenericInstanceType generic => [generic.ElementType, .. generic.GenericArguments],
        TypeSpecification wrapper => [wrapper.ElementType],
        _ when type.IsGenericParameter || type.Namespace.StartsWith("System", StringComparison.Ordinal) => [],
        _ => CallGraph.Lineage(type.Resolve()).SelectMany(one => one.Fields).Where(field => !field.IsStatic)
            .Select(field => field.FieldType),
    };

    /// <summary>Text, a cached delegate, or an iterator's own state.</summary>
    private static bool IsInert(Instruction access) => access.Operand is FieldReference field
        && (field.FieldType.MetadataType == MetadataType.String
            || field.Name is ['<', '>', '1' or '4' or '9', ..] or ['<', >= '0' and <= '9', ..]
            || (field.Name.StartsWith("<>", StringComparison.Ordinal) && field.FieldType.Name.Contains("Enumerator")));

    private static bool IsText(MethodReference call) => call.DeclaringType.Namespace is "System.Diagnostics" or "System.Text"
        || call.DeclaringType.Name is "Console" or "DefaultInterpolatedStringHandler"
        || call.ReturnType.MetadataType == MetadataType.String;

    /// <summary>Whether the value that an assignment gives could be read from a block on.</summary>
    private static bool IsReadFrom(Block start, Instruction store)
    {
        if (!FlowGraph.Assigns(store) || FlowGraph.Variable(store) is not { } variable)
        {
            return false;
        }

        return variable is FieldDefinition field ? field.DeclaringType.Name.StartsWith('<') && !field.Name.StartsWith('<')
            : Block.Closure([start], block => FirstUse(block) is null ? block.Next : [])
                .Any(block => FirstUse(block) is { } use && !FlowGraph.Assigns(use));

        Instruction? FirstUse(Block block) => block.Code.Find(one => one.Operand == variable);
    }

    private static bool HandsOn(Block block, Instruction instruction) => instruction.OpCode.Code is Code.Stloc or Code.Starg
        || block.Graph.Users(instruction).Any(user => user.OpCode == OpCodes.Ret || block.Graph.BlockOf(user) != block)
        || (instruction.OpCode == OpCodes.Ldloca && block.Graph.Users(instruction).Any(user => Fills(user, instruction, block.Graph)));

    /// <summary>Whether an instruction writes to the local whose address it is given.</summary>
    private static bool Fills(Instruction user, Instruction address, FlowGraph graph) => user.OpCode == OpCodes.Initobj
        || (user.Operand is MethodReference call
            && (call.Name == ".ctor" || !call.HasThis || !graph.Operands(user)[0].Contains(address)));

    /// <summary>The left side of <c>a ?? b</c> has no block of its own. The compiler caches delegates in the same way.</summary>
    private bool Coalesces(Block block, Block next) => block.Code is [.., var value, { OpCode.Code: Code.Dup }, var jump]
        && jump.OpCode == OpCodes.Brtrue && jump.Operand == next.Code[0]
        && block.Graph.Blocks.Count(other => other.Jumps.Contains(next)) > 1
        && !(value.Operand is FieldReference field && field.Name.StartsWith('<') && !field.Name.EndsWith("Field", StringComparison.Ordinal))
        && Matters(block.Graph, value, []);

    /// <summary>Whether a value is only the state that the method was given, and nothing rests on a later one.</summary>
    private bool KeepsState(Block block, Instruction instruction)
    {
        var graph = block.Graph;
        var value = instruction.OpCode == OpCodes.Stloc && graph.Operands(instruction) is [{ Count: 1 } makers]
            ? makers.First() : instruction;
        if (value.OpCode == OpCodes.Ldloc && graph.Code.Count(one => one.Operand == value.Operand && !FlowGraph.Assigns(one)) == 1
            && graph.Users(value).All(user => user.OpCode == OpCodes.Ret) && block.Code[0] == value)
        {
            // A Debug build returns through a local. The blocks that set it are judged.
            return true;
        }

        // A parameter that a lambda uses lives in a field of the same name.
        string? name = value.OpCode.Code switch
        {
            Code.Ldarg => ((ParameterReference)value.Operand).Name,
            Code.Ldfld when value.Operand is FieldReference field && field.DeclaringType.Name.StartsWith('<') => field.Name,
            _ => null,
        };
        return Tables(graph) is [var given] && given.Name == name && !MayLoseTable(block, block);
    }

    private static List<ParameterDefinition> Tables(FlowGraph graph) =>
        [.. graph.Method.Parameters.Where(parameter => Holds(parameter.ParameterType, nameof(RouteTable)))];

    /// <summary>Whether a path through two blocks can have a newer table, and advertise from it.</summary>
    private bool MayLoseTable(Block block, Block next)
    {
        var graph = block.Graph;
        var before = graph.Blocks.Where(other => other.Onward().Contains(block)).SelectMany(other => other.Code).ToList();
        return Tables(graph).Count > 1 || (before.Any(one => Has(graph, one, Acts.MakesTable)) && before
            .Concat(next.Onward().SelectMany(other => other.Code)).Any(one => Has(graph, one, Acts.Sends | Acts.MakesAdvertisement)));
    }

    /// <summary>Whether a value can get further than a condition, a note, a drop or an exception.</summary>
    private bool Matters(FlowGraph graph, Instruction value, HashSet<Instruction> seen)
    {
        if (!seen.Add(value) || graph.BlockOf(value).OnlyThrows)
        {
            return false;
        }

        bool isVariable = value.OpCode.Code is Code.Stloc or Code.Starg or Code.Ldloca;
        var reads = isVariable ? graph.Code.Where(one => one.Operand == value.Operand && !FlowGraph.Assigns(one)) : [];
        return value.OpCode == OpCodes.Stfld || reads.Any(read => Matters(graph, read, seen)) || graph.Users(value).Any(user =>
            user.OpCode == OpCodes.Ret ? ResultMatters(graph) : Has(graph, user, Acts.Lasting) || Matters(graph, user, seen)
                || (user.OpCode.Name.StartsWith("stelem", StringComparison.Ordinal) && Filled(user, OpCodes.Newarr))
                || (user.Operand is MethodReference && Filled(user, OpCodes.Ldloca)));

        bool Filled(Instruction user, OpCode maker) => graph.Operands(user).SelectMany(makers => makers)
            .Any(target => target.OpCode == maker && Matters(graph, target, seen));
    }

    /// <summary>A condition's result is judged at the branch that it decides, unless that branch is a library's.</summary>
    private bool ResultMatters(FlowGraph graph) => graph.Method.ReturnType.Name switch
    {
        nameof(String) or nameof(DropCause) => false,
        nameof(Boolean) => calls.Roots.Contains(graph) || graph.Method.Name.Contains(">b__", StringComparison.Ordinal),
        nameof(Duration) or nameof(TimerId) => isTimed,
        _ => true,
    };

    private bool Has(FlowGraph graph, Instruction instruction, Acts kinds)
    {
        if (!acts.TryGetValue(instruction, out var all))
        {
            all = Own(graph, instruction);
            foreach (var callee in Block.Closure(Callees(instruction), other => other.Code.SelectMany(Callees)))
            {
                // A constructor's stores, and those to a closure or an iterator, stay in the value that is made.
                bool isInner = callee.Method.IsConstructor || CallGraph.IsIteratorBody(callee.Method);
                all |= callee.Code.Aggregate(Acts.None, (sum, one) => sum | Own(callee, one)) & ~(isInner ? Acts.Stores : 0);
            }

            acts[instruction] = all;
        }

        return (all & kinds) != 0;
    }

    private IEnumerable<FlowGraph> Callees(Instruction instruction) =>
        calls.Targets(instruction).Where(callee => !calls.IsCallback(callee));

    private Acts Own(FlowGraph graph, Instruction instruction) => instruction.OpCode.Code switch
    {
        Code.Call or Code.Callvirt or Code.Newobj or Code.Ldftn or Code.Ldvirtftn =>
            OfCall(graph, instruction, (MethodReference)instruction.Operand),
        Code.Stfld or Code.Stsfld => IsInert(instruction) ? Acts.None : Acts.Stores,
        Code.Initobj => graph.Operands(instruction)[0].All(place => place.OpCode == OpCodes.Ldloca || IsInert(place))
            ? Acts.None : Acts.Stores,
        Code.Stobj or (>= Code.Stind_Ref and <= Code.Stind_R8) => Acts.Stores,
        Code.Stelem_Any or (>= Code.Stelem_I and <= Code.Stelem_Ref) =>
            graph.Operands(instruction)[0].All(array => array.OpCode == OpCodes.Newarr) ? Acts.None : Acts.Stores,
        _ => Acts.None,
    };

    private Acts OfCall(FlowGraph graph, Instruction instruction, MethodReference call)
    {
        var timer = isTimed ? Acts.SetsTimer : Acts.None;
        bool takesNode = call.Parameters.Any(parameter => parameter.ParameterType.Name == nameof(NodeContext))
            || (call.Name == "Invoke" && Holds(call.DeclaringType, nameof(NodeContext)));
        bool isForEffect = call.Name != ".ctor" && graph.Users(instruction).All(user => user.OpCode == OpCodes.Pop);
        return (call.DeclaringType.Name, call.Name) switch
        {
            (nameof(NodeContext), "Note" or "Drop" or "Deliver" or "Recall" or "get_Id") => Acts.None,
            (nameof(NodeContext), "Broadcast" or "Unicast") when !isTimed && SendsNoRoute(graph, instruction) => Acts.None,
            (nameof(NodeContext), var name) => name.EndsWith("Timer", StringComparison.Ordinal) ? timer : Acts.Sends,
            (nameof(RouteTable), _) when call.Name == ".ctor" || call.ReturnType.Name == nameof(RouteTable) => Acts.MakesTable,
            (nameof(RouteTable), _) when Holds(call.ReturnType, nameof(Advertisement)) || call.Name is "Advertise" or "Relay" or "Restate" =>
                Acts.MakesAdvertisement,

            // The user's own method is judged by its body.
            _ when calls.Targets(instruction).Length > 0 => Acts.None,
            _ when takesNode => Acts.MakesTable | Acts.Sends | timer,
            _ when IsText(call) || call.Name is "Dispose" or "Deconstruct" || call.Name.StartsWith("Throw", StringComparison.Ordinal) =>
                Acts.None,
            _ => isForEffect ? Acts.Stores : Acts.None,
        };
    }

    private static bool SendsNoRoute(FlowGraph graph, Instruction send) =>
        graph.Operands(send).ElementAtOrDefault(((MethodReference)send.Operand).Name == "Unicast" ? 2 : 1)?.All(message =>
            message.OpCode == OpCodes.Newobj && ((MethodReference)message.Operand).DeclaringType is { Name: not nameof(DataPacket) } type
            && !Holds(type, nameof(Advertisement)) && !Holds(type, nameof(Message)) && !Holds(type, nameof(RouteTable))) == true;
}
