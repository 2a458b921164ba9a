using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Manet.Smt;

/// <summary>What an instruction can do that an audit looks at.</summary>
[Flags]
internal enum Impact
{
    None = 0,
    MakesTable = 1,
    MakesAdvertisement = 2,
    Sends = 4,
    SetsTimer = 8,
    Stores = 16,

    /// <summary>The others only give a value, which matters by where it goes.</summary>
    Lasting = Sends | SetsTimer | Stores,
}

/// <summary>
/// The impact of each instruction and of all that it calls. Only the timed theorem has timers.
/// </summary>
internal sealed class SideEffects(CallGraph calls, bool isTimed)
{
    private readonly Dictionary<Instruction, Impact> known = [];

    private Impact Timer => isTimed ? Impact.SetsTimer : Impact.None;

    /// <summary>Whether a type is or contains the one with this name. A type parameter may be anything.</summary>
    public static bool Holds(TypeReference? type, string name) =>
        type is not null && (type.IsGenericParameter || Block.Closure([type], Parts).Any(part => part.Name == name));

    public bool Has(FlowGraph graph, Instruction instruction, Impact kinds)
    {
        if (!known.TryGetValue(instruction, out var impact))
        {
            impact = Own(graph, instruction);
            foreach (var callee in Block.Closure(Callees(instruction), other => other.Code.SelectMany(Callees)))
            {
                // What a constructor or an iterator stores stays in the value that is made.
                var inner = callee.Method.IsConstructor || CallGraph.IsIteratorBody(callee.Method) ? Impact.Stores : 0;
                impact |= callee.Code.Aggregate(Impact.None, (sum, one) => sum | Own(callee, one)) & ~inner;
            }

            known[instruction] = impact;
        }

        return (impact & kinds) != 0;
    }

    private static IEnumerable<TypeReference> Parts(TypeReference type) =>
        type switch
        {
            GenericInstanceType generic => [generic.ElementType, .. generic.GenericArguments],
            TypeSpecification wrapper => [wrapper.ElementType],
            _ when type.IsGenericParameter || type.Namespace.StartsWith("System", StringComparison.Ordinal) => [],

            // It lends the engine's table, which no handler can lose.
            { Name: nameof(NodeContext) } => [],
            _ => CallGraph
                .Lineage(type.Resolve())
                .SelectMany(one => one.Fields)
                .Where(field => !field.IsStatic)
                .Select(field => field.FieldType),
        };

    /// <summary>Text, a cached delegate, or an iterator's own state.</summary>
    private static bool IsInert(Instruction access) =>
        access.Operand is FieldReference field
        && (
            field.FieldType.MetadataType == MetadataType.String
            || field.Name is ['<', '>', '1' or '4' or '9', ..] or ['<', >= '0' and <= '9', ..]
            || (field.Name.StartsWith('<') && field.FieldType.Name.Contains("Enumerator", StringComparison.Ordinal))
        );

    private static bool IsInert(MethodReference call) =>
        call.DeclaringType.Namespace is "System.Diagnostics" or "System.Text"
        || call.DeclaringType.Name is "Console" or "DefaultInterpolatedStringHandler"
        || call.Name is "Dispose" or "Deconstruct"
        || call.Name.StartsWith("Throw", StringComparison.Ordinal);

    private static bool Stores(FlowGraph graph, Instruction instruction) =>
        instruction.OpCode.Code switch
        {
            Code.Stfld or Code.Stsfld => !IsInert(instruction),
            Code.Initobj => Targets(graph, instruction).Any(one => one.OpCode != OpCodes.Ldloca && !IsInert(one)),
            Code.Stobj or (>= Code.Stind_Ref and <= Code.Stind_R8) => true,
            Code.Stelem_Any or (>= Code.Stelem_I and <= Code.Stelem_Ref) => !FillsNewArray(graph, instruction),
            _ => false,
        };

    /// <summary>The instructions that can have made the address or the array that a store writes to.</summary>
    private static HashSet<Instruction> Targets(FlowGraph graph, Instruction store) => graph.Operands(store)[0];

    private static bool FillsNewArray(FlowGraph graph, Instruction store) =>
        Targets(graph, store).All(array => array.OpCode == OpCodes.Newarr);

    /// <summary>Whether a library's method changes something: a list, a field, or whatever it is called for.</summary>
    private static bool Stores(FlowGraph graph, Instruction instruction, MethodReference call)
    {
        var written = graph.Operands(instruction).Skip(call.HasThis && call.Name != ".ctor" ? 1 : 0);
        return instruction.OpCode != OpCodes.Newobj
            && !IsInert(call)
            && (
                written.SelectMany(makers => makers).Any(maker => maker.OpCode.Code is Code.Ldflda or Code.Ldelema)
                || (call.Name != ".ctor" && graph.Users(instruction).All(user => user.OpCode == OpCodes.Pop))
            );
    }

    private static bool CarriesNoRoute(Instruction message) =>
        message is { OpCode.Code: Code.Newobj, Operand: MethodReference { DeclaringType: var type } }
        && !Holds(type, nameof(Advertisement))
        && !Holds(type, nameof(RouteTable))
        && !Holds(type, nameof(DataPacket))
        && !Holds(type, nameof(Message));

    private IEnumerable<FlowGraph> Callees(Instruction instruction) =>
        calls.Targets(instruction).Where(callee => !calls.IsCallback(callee));

    private Impact Own(FlowGraph graph, Instruction instruction)
    {
        if (instruction.Operand is not MethodReference call)
        {
            return Stores(graph, instruction) ? Impact.Stores : Impact.None;
        }

        bool takesNode =
            call.Parameters.Any(parameter => parameter.ParameterType.Name == nameof(NodeContext))
            || (call.Name == "Invoke" && Holds(call.DeclaringType, nameof(NodeContext)));
        return call.DeclaringType.Name switch
        {
            nameof(NodeContext) => OnNode(call.Name, graph.Operands(instruction)),
            nameof(EngineRoutes) when call.Name != "get_Table" => Impact.MakesTable | Impact.Stores,
            nameof(RouteTable) when call.Name == ".ctor" || call.ReturnType.Name == nameof(RouteTable) =>
                Impact.MakesTable,
            nameof(RouteTable) when Holds(call.ReturnType, nameof(Advertisement)) => Impact.MakesAdvertisement,

            // The user's own method is judged by its body. A shipped handler may do anything.
            _ when calls.Targets(instruction).Length > 0 => Impact.None,
            _ when takesNode => Impact.MakesTable | Impact.Sends | Timer,
            _ => Stores(graph, instruction, call) ? Impact.Stores : Impact.None,
        };
    }

    private Impact OnNode(string method, HashSet<Instruction>[] operands) =>
        (method, operands) switch
        {
            ("Note" or "Drop" or "Deliver" or "Recall" or ['g', 'e', 't', '_', ..], _) => Impact.None,
            ("Broadcast", [_, var messages, ..]) when !isTimed && messages.All(CarriesNoRoute) => Impact.None,
            ("Unicast", [_, _, var messages, ..]) when !isTimed && messages.All(CarriesNoRoute) => Impact.None,
            _ => method.EndsWith("Timer", StringComparison.Ordinal) ? Timer : Impact.Sends,
        };
}
