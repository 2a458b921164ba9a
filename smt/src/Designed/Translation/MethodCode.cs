using System.Reflection;
using System.Reflection.Emit;

namespace Manet.Smt.Designed;

/// <summary>One IL instruction, with its short forms written out: <c>ldloc.2</c> is <c>ldloc</c> of 2.</summary>
/// <param name="Name">What comes before the first dot, such as <c>conv</c>.</param>
/// <param name="Suffixes">What comes after, such as <c>ovf</c>, <c>u2</c> and <c>un</c>.</param>
/// <param name="Operand">A constant, a variable's index or a metadata token.</param>
/// <param name="Targets">The offsets that it may jump to.</param>
/// <param name="Next">The offset that it may fall through to.</param>
internal sealed record Instruction(string Name, string[] Suffixes, long Operand, int[] Targets, int? Next)
{
    public bool IsUnsigned => Suffixes.Contains("un");

    public bool IsChecked => Suffixes.Contains("ovf");

    public int[] Successors => Next is { } next ? [.. Targets, next] : Targets;
}

/// <summary>A method's IL. It is read by reflection, so the assembly needs no file.</summary>
internal sealed class MethodCode
{
    private static readonly Dictionary<short, OpCode> Codes = typeof(OpCodes)
        .GetFields()
        .Select(field => (OpCode)field.GetValue(null)!)
        .ToDictionary(code => code.Value);

    private readonly MethodBase method;

    private MethodCode(MethodBase method, MethodBody body)
    {
        this.method = method;
        Locals = [.. body.LocalVariables.Select(local => local.LocalType)];
        HasHandlers = body.ExceptionHandlingClauses.Count > 0;
        using var reader = new BinaryReader(new MemoryStream(body.GetILAsByteArray()!));
        while (reader.BaseStream.Position < reader.BaseStream.Length)
        {
            Instructions[(int)reader.BaseStream.Position] = Read(reader);
        }
    }

    /// <summary>By offset.</summary>
    public SortedList<int, Instruction> Instructions { get; } = [];

    public IReadOnlyList<Type> Locals { get; }

    public bool HasHandlers { get; }

    /// <summary>Null if it has no IL.</summary>
    public static MethodCode? Of(MethodBase method) =>
        method is not DynamicMethod && method.GetMethodBody() is { } body ? new(method, body) : null;

    /// <summary>The type, field or method that an instruction names.</summary>
    public T Resolve<T>(Instruction instruction)
        where T : MemberInfo =>
        (T)
            method.Module.ResolveMember(
                (int)instruction.Operand,
                method.DeclaringType?.GetGenericArguments(),
                method.IsGenericMethod ? method.GetGenericArguments() : null
            )!;

    /// <summary>
    /// The exception, if a throw follows with no branch between. Its message then need not be translated.
    /// </summary>
    public string? ThrownFrom(Instruction instruction)
    {
        string thrown = "an exception";
        while (instruction is { Targets: [], Next: { } next })
        {
            thrown = instruction.Name == "newobj" ? Resolve<MethodBase>(instruction).DeclaringType!.Name : thrown;
            instruction = Instructions[next];
        }

        return instruction.Name == "throw" ? thrown : null;
    }

    /// <summary>
    /// The offsets in reverse postorder, in which only a loop jumps back. The compiler's own order will not do, since
    /// a failed <c>when</c> jumps back too.
    /// </summary>
    public List<int> Order()
    {
        List<int> finished = [];
        HashSet<int> seen = [];
        Stack<(int Offset, bool IsDone)> stack = new([(0, false)]);
        while (stack.TryPop(out var top))
        {
            if (top.IsDone)
            {
                finished.Add(top.Offset);
            }
            else if (seen.Add(top.Offset))
            {
                stack.Push((top.Offset, true));
                foreach (int next in Instructions[top.Offset].Successors)
                {
                    stack.Push((next, false));
                }
            }
        }

        finished.Reverse();
        return finished;
    }

    private static Instruction Read(BinaryReader reader)
    {
        byte first = reader.ReadByte();
        var code = Codes[first == 0xFE ? unchecked((short)(0xFE00 | reader.ReadByte())) : first];
        string[] parts = code.Name!.Split('.');
        long operand = code.OperandType switch
        {
            OperandType.InlineNone when parts[^1] == "m1" => -1,
            OperandType.InlineNone => parts[^1] is [>= '0' and <= '8' and var digit] ? digit - '0' : 0,
            OperandType.ShortInlineBrTarget or OperandType.ShortInlineI => reader.ReadSByte(),
            OperandType.ShortInlineVar => reader.ReadByte(),
            OperandType.InlineVar => reader.ReadUInt16(),
            OperandType.InlineI8 or OperandType.InlineR => reader.ReadInt64(),
            _ => reader.ReadInt32(),
        };
        int[] jumps = code.OperandType switch
        {
            OperandType.InlineSwitch => [.. Enumerable.Range(0, (int)operand).Select(_ => reader.ReadInt32())],
            OperandType.InlineBrTarget or OperandType.ShortInlineBrTarget => [(int)operand],
            _ => [],
        };
        int end = (int)reader.BaseStream.Position;
        bool stops = code.FlowControl is FlowControl.Branch or FlowControl.Return or FlowControl.Throw;
        return new(parts[0], parts[1..], operand, [.. jumps.Select(jump => end + jump)], stops ? null : end);
    }
}
