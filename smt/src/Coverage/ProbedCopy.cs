using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;
using Assembly = System.Reflection.Assembly;
using AssemblyName = System.Reflection.AssemblyName;

namespace Manet.Smt;

/// <summary>The user's assemblies, loaded again with a probe on each block and branch that a step can run.</summary>
internal sealed class ProbedCopy : AssemblyLoadContext
{
    private const string Hooks = "<Probes>";

    private readonly UserCode code;
    private readonly CallGraph calls;
    private readonly ObjectGraph objects;
    private readonly Dictionary<(Block Block, Block? Next), int> probes = [];
    private readonly Dictionary<Assembly, Assembly> copies = [];
    private readonly Lock loading = new();
    private readonly bool[] hits;

    public ProbedCopy(UserCode code, CallGraph calls)
        : base("probed", isCollectible: true)
    {
        this.code = code;
        this.calls = calls;
        objects = new(CopyOf);
        foreach (var block in calls.Methods.SelectMany(graph => graph.Blocks))
        {
            probes[(block, null)] = probes.Count;
            foreach (var next in block.IsBranch ? block.Jumps : [])
            {
                probes[(block, next)] = probes.Count;
            }
        }

        hits = new bool[probes.Count];
    }

    /// <summary>Whether a block ran, or went on to <paramref name="next"/>.</summary>
    public bool Ran(Block block, Block? next = null) => hits[probes[(block, block.IsBranch ? next : null)]];

    /// <summary>Loads and copies now all that steps need, so that none of it fails or races in a run.</summary>
    public Protocol Of(Protocol protocol)
    {
        foreach (var graph in calls.Methods.DistinctBy(graph => graph.Method.Module))
        {
            CopyOf(code.Loaded(graph.Method.DeclaringType).Assembly);
        }

        var copy = (Protocol)objects.Copy(protocol)!;
        foreach (var type in calls.Statics)
        {
            RuntimeHelpers.RunClassConstructor(ObjectGraph.Translate(type, CopyOf).TypeHandle);
        }

        return copy;
    }

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        lock (loading)
        {
            var original = code.Find(assemblyName.Name!);
            return original is not null && UserCode.Owns(original) ? CopyOf(original) : original;
        }
    }

    /// <summary>In place of its own static constructor, a type takes the values that the original has now.</summary>
    private static void ReplaceStaticConstructor(TypeDefinition type, FieldDefinition hook)
    {
        var module = type.Module;
        type.Methods.Remove(type.GetStaticConstructor());
        const MethodAttributes Special = MethodAttributes.SpecialName | MethodAttributes.RTSpecialName;
        var constructor = new MethodDefinition(".cctor", MethodAttributes.Static | Special, module.TypeSystem.Void);
        type.Methods.Add(constructor);
        foreach (var field in type.Fields.Where(field => field.IsStatic))
        {
            field.IsInitOnly = false;
        }

        var il = constructor.Body.GetILProcessor();
        il.Emit(OpCodes.Ldsfld, hook);
        TypeReference[] parameters = [.. type.GenericParameters];
        il.Emit(OpCodes.Ldtoken, parameters.Length > 0 ? type.MakeGenericInstanceType(parameters) : type);
        il.Emit(OpCodes.Callvirt, module.ImportReference(typeof(Action<RuntimeTypeHandle>).GetMethod("Invoke")));
        il.Emit(OpCodes.Ret);
    }

    private Assembly CopyOf(Assembly original)
    {
        lock (loading)
        {
            if (!copies.TryGetValue(original, out var copy))
            {
                using var image = Rewrite(original);
                copy = copies[original] = LoadFromStream(image);
                var hooks = copy.GetType(Hooks, throwOnError: true)!;
                hooks.GetField("Hits")!.SetValue(null, hits);
                hooks.GetField("CopyStatics")!.SetValue(null, (Action<RuntimeTypeHandle>)CopyStatics);
            }

            return copy;
        }
    }

    private void CopyStatics(RuntimeTypeHandle handle)
    {
        var type = Type.GetTypeFromHandle(handle)!;
        Type original;
        lock (loading)
        {
            original = ObjectGraph.Translate(type, copy => copies.First(pair => pair.Value == copy).Key);
        }

        foreach (var field in original.GetFields(ObjectGraph.Declared).Where(one => one.IsStatic && !one.IsLiteral))
        {
            type.GetField(field.Name, ObjectGraph.Declared)!.SetValue(null, objects.Copy(field.GetValue(null)));
        }
    }

    private MemoryStream Rewrite(Assembly original)
    {
        using var module = code.Read(original);
        const FieldAttributes Shared = FieldAttributes.Public | FieldAttributes.Static;
        var hitsField = new FieldDefinition("Hits", Shared, module.TypeSystem.Boolean.MakeArrayType());
        var action = module.ImportReference(typeof(Action<RuntimeTypeHandle>));
        var hook = new FieldDefinition("CopyStatics", Shared, action);
        foreach (var graph in calls.Methods.Where(graph => graph.Method.Module.Mvid == module.Mvid))
        {
            AddProbes(graph, ((MethodDefinition)module.LookupToken(graph.Method.MetadataToken)).Body, hitsField);
        }

        foreach (var type in module.GetTypes().Where(type => type.Fields.Any(one => one.IsStatic && !one.IsLiteral)))
        {
            if (
                !type.FullName.Contains("<PrivateImplementationDetails>", StringComparison.Ordinal)
                && !type.Name.StartsWith("<>", StringComparison.Ordinal)
            )
            {
                ReplaceStaticConstructor(type, hook);
            }
        }

        // Module initialisers have run in the original, and what they did is copied.
        var global = module.GetType("<Module>");
        global.Methods.Remove(global.GetStaticConstructor());
        module.Types.Add(
            new("", Hooks, TypeAttributes.Public, module.TypeSystem.Object) { Fields = { hitsField, hook } }
        );
        var image = new MemoryStream();
        module.Write(image);
        image.Position = 0;
        return image;
    }

    private void AddProbes(FlowGraph graph, MethodBody body, FieldDefinition hitsField)
    {
        body.SimplifyMacros();
        var twins = body.Instructions.ToDictionary(instruction => instruction.Offset);
        var entries = graph.Blocks.ToDictionary(block => twins[block.Code[0].Offset], block => Probe(block, null));
        body.Instructions.Clear();
        foreach (var block in graph.Blocks)
        {
            var last = twins[block.Code[^1].Offset];
            List<Instruction> instructions = [.. EntryOf(block), .. block.Code.Select(one => twins[one.Offset])];

            // A branch goes by way of a probe for each of its outcomes, the one that falls through first.
            var ways = block
                .Jumps.OrderBy(next => next.Code[0] != block.Code[^1].Next)
                .ToDictionary(next => next, next => block.IsBranch ? Detour(block, next) : EntryOf(next));
            var targets = FlowGraph.Targets(block.Code[^1]).Select(target => ways[graph.BlockOf(target)][0]).ToArray();
            last.Operand = last.Operand switch
            {
                Instruction[] => targets,
                Instruction => targets[0],
                var other => other,
            };
            instructions.AddRange(block.IsBranch ? ways.Values.SelectMany(way => way) : []);
            instructions.ForEach(body.Instructions.Add);
        }

        foreach (var handler in body.ExceptionHandlers)
        {
            handler.TryStart = Moved(handler.TryStart);
            handler.TryEnd = Moved(handler.TryEnd);
            handler.FilterStart = Moved(handler.FilterStart);
            handler.HandlerStart = Moved(handler.HandlerStart);
            handler.HandlerEnd = Moved(handler.HandlerEnd);
        }

        Instruction? Moved(Instruction? start) => start is null ? null : entries[start][0];

        Instruction[] EntryOf(Block block) => entries[twins[block.Code[0].Offset]];

        Instruction[] Detour(Block block, Block next) =>
            [.. Probe(block, next), Instruction.Create(OpCodes.Br, EntryOf(next)[0])];

        Instruction[] Probe(Block block, Block? next) =>
            [
                Instruction.Create(OpCodes.Ldsfld, hitsField),
                Instruction.Create(OpCodes.Ldc_I4, probes[(block, next)]),
                Instruction.Create(OpCodes.Ldc_I4_1),
                Instruction.Create(OpCodes.Stelem_I1),
            ];
    }
}
