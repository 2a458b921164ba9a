using System.Reflection;

namespace Manet.Smt.Designed;

/// <summary>
/// One call of one method, interpreted over terms. Each instruction is visited once, after all the paths that lead to
/// it have been merged.
/// </summary>
internal sealed partial class Frame(Translator translator, MethodBase method, MethodCode code)
{
    private readonly Arithmetic arithmetic = translator.Arithmetic;
    private readonly Dictionary<int, Paths> waiting = [];
    private readonly HashSet<int> visited = [];
    private readonly List<Address> parameters = [];
    private readonly List<Address> locals = [];
    private Paths paths = null!;
    private Paths? returned;

    /// <summary>The type that a <c>constrained.</c> prefix gave for the next call.</summary>
    private Type? constraint;

    public Paths? Run(IReadOnlyList<Value> arguments, Paths caller)
    {
        paths = caller with { Stack = [] };
        Type[] types =
        [
            .. method.IsStatic ? [] : (Type[])[typeof(object)],
            .. method.GetParameters().Select(parameter => parameter.ParameterType),
        ];
        parameters.AddRange(types.Zip(arguments, Declare));
        locals.AddRange(code.Locals.Select(type => Declare(type, Value.Default(type))));
        waiting[0] = paths;
        foreach (int offset in code.Order())
        {
            visited.Add(offset);
            if (waiting.Remove(offset, out var arrived))
            {
                paths = arrived;
                Visit(code.Instructions[offset]);
            }
        }

        return returned;
    }

    private void Visit(Instruction instruction)
    {
        if (code.ThrownFrom(instruction) is { } exception)
        {
            translator.Stop(paths.When, $"can throw {exception}");
            return;
        }

        try
        {
            Execute(instruction);
            if (instruction.Next is { } next)
            {
                Jump(next, Term.True);
            }
        }
        catch (UntranslatableException obstacle)
        {
            translator.Stop(paths.When, obstacle.Message);
        }
    }

    private void Execute(Instruction instruction)
    {
        switch (instruction.Name)
        {
            case "nop" or "readonly":
                break;
            case "dup":
                Push(paths.Stack.Peek());
                break;
            case "pop":
                Pop();
                break;
            case "ldarg" or "ldloc":
                Push(Load(VariableOf(instruction)));
                break;
            case "ldarga" or "ldloca":
                Push(VariableOf(instruction));
                break;
            case "starg" or "stloc":
                Store(VariableOf(instruction), Pop());
                break;
            case "ldobj" or "ldind":
                Push(Load(Pop().AsAddress));
                break;
            case "stobj" or "stind":
                var stored = Pop();
                Store(Pop().AsAddress, stored);
                break;
            case "initobj":
                Store(Pop().AsAddress, Value.Default(code.Resolve<Type>(instruction)));
                break;
            case "ldfld" or "ldsfld":
                Push(Load(AddressOf(code.Resolve<FieldInfo>(instruction))));
                break;
            case "ldflda" or "ldsflda":
                Push(AddressOf(code.Resolve<FieldInfo>(instruction)));
                break;
            case "stfld" or "stsfld":
                StoreField(code.Resolve<FieldInfo>(instruction));
                break;
            case "constrained":
                constraint = code.Resolve<Type>(instruction);
                break;
            case "call" or "callvirt":
                Call(code.Resolve<MethodBase>(instruction), isVirtual: instruction.Name == "callvirt");
                break;
            case "newobj":
                Construct(code.Resolve<ConstructorInfo>(instruction));
                break;
            case "ret":
                Return();
                break;
            case "br":
                Jump(instruction.Targets[0], Term.True);
                break;
            case "switch":
                Switch(Pop().AsInteger, instruction.Targets);
                break;
            case var _ when instruction.Targets is [var target]:
                Branch(target, Test(instruction));
                break;
            default:
                Push(Calculate(instruction));
                break;
        }
    }

    private void Push(Value value) => paths = paths with { Stack = paths.Stack.Push(value) };

    private Value Pop()
    {
        paths = paths with { Stack = paths.Stack.Pop(out var top) };
        return top;
    }

    private Value[] Pop(int count) => [.. Enumerable.Range(0, count).Select(_ => Pop()).Reverse()];

    private void Jump(int target, Term condition)
    {
        var when = arithmetic.And(paths.When, condition);
        if (visited.Contains(target))
        {
            translator.Stop(when, "has a loop");
        }
        else if (when != Term.False)
        {
            waiting[target] = translator.Merge(waiting.GetValueOrDefault(target), paths with { When = when });
        }
    }

    private void Branch(int target, Term condition)
    {
        Jump(target, condition);
        Exclude(condition);
    }

    private void Switch(Integer value, int[] targets)
    {
        for (int at = 0; at < targets.Length; at++)
        {
            Branch(targets[at], arithmetic.AreEqual(value, Integer.Of(at)));
        }
    }

    private void Exclude(Term condition) =>
        paths = paths with { When = arithmetic.And(paths.When, Arithmetic.Not(condition)) };

    private void Return()
    {
        if (method is MethodInfo { ReturnType: var type } && type != typeof(void))
        {
            Push(Narrow(Pop(), type));
        }

        // A reference to one of these cannot outlive the call.
        var own = parameters.Concat(locals).Select(variable => variable.Index);
        returned = translator.Merge(returned, paths with { Variables = paths.Variables.RemoveRange(own) });
    }

    private Address VariableOf(Instruction instruction) =>
        (instruction.Name.Contains("arg", StringComparison.Ordinal) ? parameters : locals)[(int)instruction.Operand];

    private Address Declare(Type type, Value value)
    {
        var address = translator.NewVariable(type);
        Store(address, value);
        return address;
    }

    private Value Load(Address address) =>
        address.Parent is { } parent ? Load(parent).AsStruct.Fields[address.Index] : paths.Variables[address.Index];

    /// <summary>
    /// The type of the place decides what it holds. The instruction's does not: <c>stind.i2</c> stores a ushort too.
    /// </summary>
    private void Store(Address address, Value value)
    {
        value = Narrow(value, address.Type);
        if (address.Parent is { } parent)
        {
            var whole = Load(parent).AsStruct;
            Store(parent, whole with { Fields = whole.Fields.SetItem(address.Index, value) });
        }
        else
        {
            paths = paths with { Variables = paths.Variables.SetItem(address.Index, value) };
        }
    }

    /// <summary>A field of an object never changes, so a copy of it will do.</summary>
    private Address AddressOf(FieldInfo field)
    {
        var owner = field.IsStatic ? null : Pop();
        if (owner is not null && field.DeclaringType!.IsValueType)
        {
            var whole = owner as Address ?? Declare(field.DeclaringType, owner);
            return field.DeclaringType.IsPrimitive ? whole : whole.Of(field);
        }

        object? target = owner is null ? null : TargetOf(owner);
        if (!Members.IsFixed(field))
        {
            throw new UntranslatableException($"reads the mutable field {Members.NameOf(field)}");
        }

        var value = Value.Of(field.GetValue(target), field.FieldType);
        Mention(value);
        return Declare(field.FieldType, value);
    }

    private void Mention(Value value)
    {
        if (value is Integer { Constant: { } constant })
        {
            translator.Constants.Add(constant);
        }

        foreach (var part in (value as Struct)?.Fields ?? [])
        {
            Mention(part);
        }
    }

    private void StoreField(FieldInfo field)
    {
        if (field.IsStatic || !field.DeclaringType!.IsValueType)
        {
            throw new UntranslatableException($"writes the mutable field {Members.NameOf(field)}");
        }

        var value = Pop();
        Store(Pop().AsAddress.Of(field), value);
    }

    private static object TargetOf(Value value) =>
        value is Reference reference
            ? reference.Target ?? throw new UntranslatableException("can throw NullReferenceException")
            : throw value.Misused();

    private void Call(MethodBase callee, bool isVirtual)
    {
        var type = constraint;
        constraint = null;
        var arguments = Pop(callee.GetParameters().Length + (callee.IsStatic ? 0 : 1));
        if (callee.Name == "EnumEquals" && Members.IsLibrary(callee))
        {
            // The runtime replaces this method's body.
            Push(Integer.OfTruth(arithmetic.AreEqual(arguments[0].AsInteger, arguments[1].AsInteger)));
        }
        else if (type is not null && (type.IsValueType || callee.IsStatic))
        {
            Enter(Members.Implementation((MethodInfo)callee, type), arguments);
        }
        else if (isVirtual)
        {
            Dispatch(
                (MethodInfo)callee,
                TargetOf(type is null ? arguments[0] : Load(arguments[0].AsAddress)),
                arguments[1..]
            );
        }
        else
        {
            Enter(callee, arguments);
        }
    }

    private void Dispatch(MethodInfo callee, object target, Value[] arguments)
    {
        if (target is Delegate { HasSingleTarget: true } function && callee.Name == nameof(Action.Invoke))
        {
            Value[] self = function.Target is null ? [] : [new Reference(function.Target)];
            bool isPlain = function.Method.IsStatic ? self is [] : function.Target is not (null or ValueType);
            Enter(isPlain ? function.Method : callee, [.. self, .. arguments]);
        }
        else if (target is ValueType)
        {
            throw Opaque.Box.Misused();
        }
        else
        {
            Enter(callee.IsVirtual ? Members.Override(callee, target) : callee, [new Reference(target), .. arguments]);
        }
    }

    private void Construct(ConstructorInfo constructor)
    {
        var type = constructor.DeclaringType!;
        if (!type.IsValueType)
        {
            throw new UntranslatableException($"creates an object, {type.Name}");
        }

        var arguments = Pop(constructor.GetParameters().Length);
        var made = Declare(type, Value.Default(type));
        Enter(constructor, [made, .. arguments]);
        Push(Load(made));
    }

    private void Enter(MethodBase callee, Value[] arguments) =>
        paths = translator.Run(callee, arguments, paths) is { } after
            ? after with
            {
                Stack = after.Stack.IsEmpty ? paths.Stack : paths.Stack.Push(after.Stack.Peek()),
            }
            : paths with
            {
                When = Term.False,
            };
}
