using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Manet.Smt;

/// <summary>
/// The user's methods that a step can run, by rapid type analysis: a virtual call leads to the types that a step makes,
/// and to those of the objects in the fields that it reads.
/// </summary>
internal sealed class CallGraph
{
    private static readonly string[] OfRecords = ["ToString", "PrintMembers", "Equals", "GetHashCode"];
    private static readonly string[] ForEngines = ["Describe", "Encode", "get_Kind", "get_Bytes"];

    private readonly UserCode code;
    private readonly Type protocolType;
    private readonly Dictionary<MethodDefinition, FlowGraph> graphs = [];
    private readonly Dictionary<Instruction, FlowGraph[]> targets = [];
    private readonly Dictionary<FieldDefinition, HashSet<object>> held = [];
    private readonly HashSet<FieldDefinition> walked = [];
    private readonly HashSet<TypeDefinition> made = [];
    private readonly HashSet<MethodDefinition> called = [];

    public CallGraph(UserCode code, Protocol protocol)
    {
        this.code = code;
        protocolType = protocol.GetType();
        var type = code.Definition<TypeDefinition>(protocolType);
        ProtocolTypes = [.. Lineage(type)];
        made.Add(type);
        Walk(protocol, holder: null);
        var hooks = ProtocolTypes.Where(one => !code.Owns(one)).SelectMany(one => one.Methods);
        Roots = [.. Graphs(Called(hooks.Where(hook => IsStep(hook, protocol)).Select(hook => Dispatch(type, hook))))];
        for (int known = -1; known != graphs.Count + made.Count + walked.Count; )
        {
            known = graphs.Count + made.Count + walked.Count;
            foreach (var instruction in graphs.Values.SelectMany(graph => graph.Code).ToList())
            {
                targets[instruction] = [.. Graphs(Follow(instruction))];
            }
        }
    }

    public FlowGraph[] Roots { get; }

    public IEnumerable<FlowGraph> Methods => graphs.Values;

    /// <summary>The protocol's class and its bases.</summary>
    public TypeDefinition[] ProtocolTypes { get; }

    /// <summary>The types whose static fields a step reads.</summary>
    public HashSet<Type> Statics { get; } = [];

    public static bool IsIteratorBody(MethodDefinition method) =>
        method.Name == "MoveNext" && method.DeclaringType.Name.Contains(">d", StringComparison.Ordinal);

    public static IEnumerable<TypeDefinition> Lineage(TypeDefinition? type) =>
        type is null ? [] : Lineage(type.BaseType?.Resolve()).Prepend(type);

    public FlowGraph[] Targets(Instruction instruction) => targets.GetValueOrDefault(instruction, []);

    /// <summary>Whether no step names it, though a library might call it, as it does a comparer.</summary>
    public bool IsCallback(FlowGraph graph) => !called.Contains(graph.Method) && !IsIteratorBody(graph.Method);

    /// <summary>A handler, <c>Routes</c>, or a hook of a shipped class. Only a quiet time admits reboots.</summary>
    private static bool IsStep(MethodDefinition hook, Protocol protocol) =>
        hook.IsNewSlot
        && hook.Name switch
        {
            "Restart" => protocol.Timing?.QuietTime is not null,
            "OnOverhear" => protocol.Overhears,
            "Routes" => true,
            _ when hook.DeclaringType.Namespace is not ("System" or "Manet.Model") => true,
            _ => hook.IsFamily && hook.Parameters.Any(one => one.ParameterType.Name == nameof(NodeContext)),
        };

    private static MethodDefinition? Dispatch(TypeDefinition type, MethodDefinition slot)
    {
        var lineage = Lineage(type).ToList();
        var owner = slot.DeclaringType;
        bool derives =
            lineage.Contains(owner)
            || lineage.SelectMany(one => one.Interfaces).Any(one => one.InterfaceType.Resolve() == owner);
        return derives ? lineage.SelectMany(one => one.Methods).FirstOrDefault(Overrides) ?? slot : null;

        bool Overrides(MethodDefinition method) => method.IsVirtual && (IsExplicit(method) || IsImplicit(method));

        bool IsExplicit(MethodDefinition method) => method.Overrides.Any(one => one.Resolve() == slot);

        bool IsImplicit(MethodDefinition method) =>
            (method == slot || !method.IsNewSlot || owner.IsInterface) && Matches(method, slot);
    }

    private static bool Matches(MethodDefinition method, MethodDefinition slot) =>
        method.Name == slot.Name
        && method.Parameters.Count == slot.Parameters.Count
        && slot.Parameters.All(one => Fits(one.ParameterType, method.Parameters[one.Index].ParameterType));

    private static bool Fits(TypeReference declared, TypeReference given) =>
        declared.ContainsGenericParameter || declared.FullName == given.FullName;

    /// <summary>
    /// It only compares or shows a value. A helper of the user's that has such a name is another matter.
    /// </summary>
    private bool IsNoPartOfAStep(MethodDefinition method)
    {
        var inherited = Lineage(method.DeclaringType).Where(type => !code.Owns(type)).SelectMany(type => type.Methods);
        return method.IsVirtual
            && (
                OfRecords.Contains(method.Name)
                || (ForEngines.Contains(method.Name) && inherited.Any(slot => Matches(method, slot)))
            );
    }

    private IEnumerable<FlowGraph> Graphs(IEnumerable<MethodDefinition?> methods) =>
        methods
            .OfType<MethodDefinition>()
            .Where(method => code.Owns(method) && method.HasBody && !IsNoPartOfAStep(method))
            .Distinct()
            .Select(method => graphs.TryGetValue(method, out var graph) ? graph : graphs[method] = new(method));

    private List<MethodDefinition> Called(IEnumerable<MethodDefinition?> methods)
    {
        var found = methods.OfType<MethodDefinition>().ToList();
        called.UnionWith(found);
        return found;
    }

    private IEnumerable<MethodDefinition?> Follow(Instruction instruction) =>
        instruction.Operand switch
        {
            MethodReference call when call.Resolve() is { } method => instruction.OpCode.Code switch
            {
                Code.Newobj => [.. Called([method]), .. Make(method.DeclaringType)],
                _ when method is { IsVirtual: true, IsStatic: true } => Called(StaticImplementations(method)),
                Code.Callvirt or Code.Ldvirtftn when method.IsVirtual => Called(
                    made.Select(type => Dispatch(type, method))
                ),
                _ => Called([method]),
            },
            FieldReference field when !FlowGraph.Assigns(instruction) => Held(field.Resolve()).SelectMany(Use),
            TypeReference { IsValueType: true } type => Make(type.Resolve()),
            _ => [],
        };

    /// <summary>A static abstract member has no object to go by, so it leads to each type that implements it.</summary>
    private IEnumerable<MethodDefinition> StaticImplementations(MethodDefinition slot) =>
        !code.Owns(slot)
            ? []
            : made.Select(type => type.Module)
                .Append(slot.Module)
                .Distinct()
                .SelectMany(module => module.GetTypes())
                .SelectMany(type => type.Methods)
                .Where(method => method.Overrides.Any(one => one.Resolve() == slot));

    /// <summary>Notes that objects of a type exist, and gives the methods that a library could call on them.</summary>
    private IEnumerable<MethodDefinition> Make(TypeDefinition? type)
    {
        if (!code.Owns(type) || ProtocolTypes.Contains(type))
        {
            return [];
        }

        made.Add(type!);
        return Lineage(type).TakeWhile(code.Owns).SelectMany(one => one.Methods).Where(method => method.IsVirtual);
    }

    private IEnumerable<MethodDefinition?> Use(object value)
    {
        if (value is not Delegate function)
        {
            return Make(code.Definition<TypeDefinition>(value.GetType()));
        }

        var methods = function
            .GetInvocationList()
            .Select(one => one.Method)
            .Where(one => UserCode.Owns(one.Module.Assembly));
        return Called(methods.Select(code.Definition<MethodDefinition>));
    }

    private object[] Held(FieldDefinition? field)
    {
        if (!code.Owns(field))
        {
            return [];
        }

        if (field!.IsStatic && !field.DeclaringType.Name.StartsWith('<') && walked.Add(field))
        {
            var type = code.Loaded(field.DeclaringType);
            var closed = ObjectGraph.Lineage(protocolType).FirstOrDefault(type.HasSameMetadataDefinitionAs) ?? type;
            if (!closed.ContainsGenericParameters)
            {
                Statics.Add(closed);
                Walk(closed.GetField(field.Name, ObjectGraph.Declared)!.GetValue(null), field);
            }
        }

        return [.. held.GetValueOrDefault(field, [])];
    }

    /// <summary>Files each object and delegate under the last of the user's fields on the way to it.</summary>
    private void Walk(object? start, FieldDefinition? holder)
    {
        var seen = new HashSet<object>(ReferenceEqualityComparer.Instance);
        for (var open = new Stack<(object?, FieldDefinition?)>([(start, holder)]); open.TryPop(out var item); )
        {
            var (value, field) = item;
            if (value is null)
            {
                continue;
            }

            bool hasCode = value is Delegate || (value is not Array && UserCode.Owns(value.GetType().Assembly));
            if (field is not null && hasCode)
            {
                held.TryAdd(field, new(ReferenceEqualityComparer.Instance));
                held[field].Add(value);
            }

            if (seen.Add(value))
            {
                foreach (var (through, part) in ObjectGraph.Parts(value))
                {
                    bool isUsers = through is not null && UserCode.Owns(through.Module.Assembly);
                    open.Push((part, isUsers ? code.Definition<FieldDefinition>(through!) : field));
                }
            }
        }
    }
}
