using Mono.Cecil;
using Mono.Cecil.Cil;
using static Manet.Smt.FlowGraph;

namespace Manet.Smt;

/// <summary>Whether code could make a step break the audit. It could, unless it is plain that it cannot.</summary>
internal sealed class Relevance(CallGraph calls, bool isTimed)
{
    private readonly SideEffects effects = new(calls, isTimed);

    /// <summary>A block counts if it has a lasting effect, or picks a value for code that has one.</summary>
    public bool Counts(Block block) =>
        !block.OnlyThrows
        && !IsSharedReturn(block)
        && block.Code.Any(one =>
            effects.Has(block.Graph, one, Impact.Lasting)
            || (HandsOn(block, one) && Matters(block.Graph, one, []) && !KeepsState(block, one))
        );

    /// <summary>A branch counts by what it skips: a timer, the choice of a node, or the storing of a table.</summary>
    public bool Counts(Block block, Block next)
    {
        var graph = block.Graph;
        var skipped = block
            .Jumps.SelectMany(other => other.Onward(end: block))
            .Except(next.Onward(end: block))
            .Where(other => other != block && !other.OnlyThrows)
            .SelectMany(other => other.Code)
            .ToList();
        return !next.OnlyThrows && (Coalesces(block, next) || skipped.Exists(one => SetsTimer(one) || IsMissed(one)));

        bool SetsTimer(Instruction one) =>
            one.OpCode.FlowControl == FlowControl.Call && effects.Has(graph, one, Impact.SetsTimer);

        bool IsMissed(Instruction store) =>
            Assigns(store)
            && IsReadFrom(next, Variable(store))
            && TypeOf(store) switch
            {
                { Name: nameof(NodeId) or nameof(Route) or nameof(Advertisement) } => Matters(graph, store, []),
                var type => HoldsTable(type) && MayLoseTable(block, next) && skipped.Exists(ReadsEarlierTable),
            };

        // To skip `state = Change(state)` loses nothing that was made before.
        bool ReadsEarlierTable(Instruction read) =>
            read.OpCode.Code is Code.Ldloc or Code.Ldloca or Code.Ldarg
                ? TypeOf(read) is not { Name: ['<', ..] } && IsOtherTable(read)
                : NameOf(read.Operand) is not null && IsOtherTable(read);

        bool IsOtherTable(Instruction read) =>
            HoldsTable(TypeOf(read)) && !skipped.Exists(one => Assigns(one) && Variable(one) == Variable(read));
    }

    private static bool HoldsTable(TypeReference? type) => SideEffects.Holds(type, nameof(RouteTable));

    private static TypeReference Plain(TypeReference type) =>
        type is GenericInstanceType { Name: "Nullable`1" } nullable ? nullable.GenericArguments[0] : type;

    private static TypeReference? TypeOf(Instruction access) =>
        access.Operand switch
        {
            VariableReference local => local.VariableType,
            ParameterReference parameter => parameter.ParameterType,
            FieldReference field => field.FieldType,
            _ => null,
        };

    /// <summary>A local or parameter that a lambda uses lives in a field of the same name.</summary>
    private static string? NameOf(object? variable) =>
        variable switch
        {
            ParameterReference parameter => parameter.Name,
            FieldReference { DeclaringType.Name: ['<', ..], Name: not ['<', ..] } captured => captured.Name,
            _ => null,
        };

    private static bool IsReadFrom(Block start, object? variable)
    {
        return variable is FieldReference
            ? NameOf(variable) is not null
            : Block
                .Closure([start], block => FirstUse(block) is null ? block.Next : [])
                .Any(block => FirstUse(block) is { } use && !Assigns(use));

        Instruction? FirstUse(Block block) => block.Code.Find(one => one.Operand == variable);
    }

    /// <summary>A Debug build returns through a local. The blocks that set it are the ones to judge.</summary>
    private static bool IsSharedReturn(Block block) =>
        block.Code is [{ OpCode.Code: Code.Ldloc, Operand: var result }, { OpCode.Code: Code.Ret }]
        && block
            .Graph.Blocks.Where(other => other != block && other.Code.Exists(one => one.Operand == result))
            .All(other => other.Jumps.SequenceEqual([block]));

    /// <summary>Whether an instruction gives a value to a variable, to another block or to the caller.</summary>
    private static bool HandsOn(Block block, Instruction value)
    {
        var graph = block.Graph;
        return value.OpCode.Code is Code.Stloc or Code.Starg
            || graph
                .Users(value)
                .Any(user =>
                    user.OpCode == OpCodes.Ret || graph.BlockOf(user) != block || graph.WritesThrough(value, user)
                );
    }

    /// <summary>The parameters that bring a table. <c>this</c> can be one: a state, or a lambda's closure.</summary>
    private static List<ParameterDefinition> Tables(MethodDefinition method) =>
        [.. method.Parameters.Append(method.Body.ThisParameter).Where(one => HoldsTable(one?.ParameterType))];

    private static IEnumerable<Instruction> Before(Block block) =>
        block.Graph.Blocks.Where(other => other.Onward().Contains(block)).SelectMany(other => other.Code);

    /// <summary>The left side of <c>a ?? b</c> has no block of its own. A cached delegate looks the same.</summary>
    private bool Coalesces(Block block, Block next) =>
        block.Code is [.., var value, { OpCode.Code: Code.Dup }, { OpCode.Code: Code.Brtrue } jump]
        && jump.Operand == next.Code[0]
        && block.Graph.Blocks.Count(other => other.Jumps.Contains(next)) > 1
        && value.Operand is not FieldReference { Name: ['<', '>', '9', ..] or ['<', >= '0' and <= '9', ..] }
        && Matters(block.Graph, value, []);

    /// <summary>Whether a value is the state that the method was given, and nothing rests on a later one.</summary>
    private bool KeepsState(Block block, Instruction instruction)
    {
        var graph = block.Graph;
        bool isCopy = instruction.OpCode == OpCodes.Stloc && graph.Operands(instruction) is [{ Count: 1 }];
        var value = isCopy ? graph.Operands(instruction)[0].Single() : instruction;
        return Tables(graph.Method) is [var given]
            && value.OpCode.Code is Code.Ldarg or Code.Ldfld
            && NameOf(value.Operand) == given.Name
            && !Before(block).Any(Replaces)
            && !MayLoseTable(block, block);

        bool Replaces(Instruction one) =>
            NameOf(one.Operand) == given.Name
            && (
                Assigns(one)
                    ? one.Previous.Operand != given
                    : graph.Users(one).Any(user => graph.WritesThrough(one, user))
            );
    }

    /// <summary>Whether a path through two blocks can have a newer table, and advertise from it.</summary>
    private bool MayLoseTable(Block block, Block next)
    {
        var graph = block.Graph;
        var path = Before(block).Concat(next.Onward().SelectMany(other => other.Code));
        return Tables(graph.Method).Count > 1
            || (
                Before(block).Any(one => effects.Has(graph, one, Impact.MakesTable))
                && path.Any(one => effects.Has(graph, one, Impact.Sends | Impact.MakesAdvertisement))
            );
    }

    /// <summary>Whether a value can get further than a condition, a note, a drop or an exception.</summary>
    private bool Matters(FlowGraph graph, Instruction value, HashSet<Instruction> seen)
    {
        if (!seen.Add(value) || graph.BlockOf(value).OnlyThrows)
        {
            return false;
        }

        bool isVariable = value.OpCode.Code is Code.Stloc or Code.Starg or Code.Ldloca or Code.Ldarga;
        var reads = graph.Code.Where(one => isVariable && one.Operand == value.Operand && !Assigns(one));
        return effects.Has(graph, value, Impact.Stores)
            || reads.Any(read => Matters(graph, read, seen))
            || graph.Users(value).Any(user => user.OpCode == OpCodes.Ret ? ResultMatters(graph) : PassesOn(user));

        // A value also goes into the array or the local that its user fills.
        bool PassesOn(Instruction user) =>
            effects.Has(graph, user, Impact.Lasting)
            || Matters(graph, user, seen)
            || graph
                .Operands(user)
                .SelectMany(makers => makers)
                .Any(target =>
                    (target.OpCode == OpCodes.Newarr || graph.WritesThrough(target, user))
                    && Matters(graph, target, seen)
                );
    }

    /// <summary>A condition's result is judged at the branch that it decides, unless that is a library's.</summary>
    private bool ResultMatters(FlowGraph graph) =>
        Plain(graph.Method.ReturnType).Name switch
        {
            nameof(String) or nameof(DropCause) => false,
            nameof(Boolean) => calls.Roots.Contains(graph)
                || graph.Method.Name.Contains(">b__", StringComparison.Ordinal),
            nameof(Duration) or nameof(TimerId) => isTimed,
            _ => true,
        };
}
