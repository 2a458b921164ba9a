namespace Manet.Smt.Designed;

// The instructions that take values from the stack and give one (ECMA-335, partition III).
internal sealed partial class Frame
{
    /// <summary>The type in a suffix such as <c>u2</c>. Null for floating-point numbers and pointers.</summary>
    private static IntegerType? TypeIn(Instruction instruction) =>
        instruction.Suffixes.FirstOrDefault(suffix => suffix is ['i' or 'u', >= '1' and <= '8']) is { } type
            ? new(8 * (type[1] - '0'), IsSigned: type[0] == 'i')
            : null;

    private static UntranslatableException Unknown(Instruction instruction) =>
        new(
            instruction.Name switch
            {
                "newarr" or "ldlen" or "ldelem" or "ldelema" or "stelem" => "uses an array",
                "ldftn" or "ldvirtftn" => "creates a delegate",
                _ when instruction.Suffixes.Any(suffix => suffix is "r" or "r4" or "r8") => "uses floating point",
                _ => $"uses the instruction '{instruction.Name}'",
            }
        );

    private Value Calculate(Instruction instruction)
    {
        switch (instruction.Name)
        {
            case "ldc" when TypeIn(instruction) is { } type:
                translator.Constants.Add(instruction.Operand);
                return Integer.Of(instruction.Operand, type.Width);
            case "ldnull":
                return new Reference(null);
            case "ldstr":
                return new Opaque("a string");
            case "box":
                return Box(Pop(), code.Resolve<Type>(instruction));
            case "ceq" or "cgt" or "clt":
                return Integer.OfTruth(Test(instruction));
            case "conv" when TypeIn(instruction) is { } type:
                return Convert(Pop().AsInteger, type, instruction);
            case "neg" or "not":
                var operand = Pop().AsInteger;
                return arithmetic.Subtract(Integer.Of(instruction.Name == "neg" ? 0 : -1, operand.Width), operand);
            case "add" or "sub" or "mul" or "div" or "rem" or "and" or "or" or "xor" or "shl" or "shr":
                var right = Pop().AsInteger;
                return Combine(instruction, Pop().AsInteger, right);
            default:
                throw Unknown(instruction);
        }
    }

    private static Value Box(Value value, Type type) =>
        type switch
        {
            { IsValueType: false } => value,
            _ when Nullable.GetUnderlyingType(type) is null => Opaque.Box,
            _ => new Opaque("a boxed nullable"),
        };

    private Integer Combine(Instruction instruction, Integer left, Integer right)
    {
        bool isSigned = !instruction.IsUnsigned;
        if (instruction.IsChecked || instruction.Name is "div" or "rem" or "shr")
        {
            left = arithmetic.Reduce(left, isSigned);
            right = arithmetic.Reduce(right, isSigned);
        }

        var result = instruction.Name switch
        {
            "add" => arithmetic.Add(left, right),
            "sub" => arithmetic.Subtract(left, right),
            "mul" => arithmetic.Multiply(left, right),
            "div" => arithmetic.Divide(left, right),
            "rem" => arithmetic.Subtract(left, arithmetic.Multiply(arithmetic.Divide(left, right), right)),
            "and" => arithmetic.BitAnd(left, right),
            "or" => arithmetic.BitOr(left, right),
            "xor" => arithmetic.BitXor(left, right),
            _ => arithmetic.Shift(left, right, isLeft: instruction.Name == "shl"),
        };
        return instruction.IsChecked ? Checked(result, new(left.Width, isSigned)) : result with { Width = left.Width };
    }

    private Integer Convert(Integer value, IntegerType type, Instruction instruction) =>
        instruction switch
        {
            { IsChecked: true } => Checked(arithmetic.Reduce(value, !instruction.IsUnsigned), type),
            _ when type.Bits > value.Width => arithmetic.Wrap(arithmetic.Reduce(value, type.IsSigned), type),
            _ => arithmetic.Wrap(value, type),
        };

    private Integer Checked(Integer exact, IntegerType type)
    {
        if (exact.Least < type.Least || exact.Most > type.Most)
        {
            var overflows = !exact.Term.Within(Integer.Literal(type.Least), Integer.Literal(type.Most));
            translator.Stop(arithmetic.And(paths.When, overflows), "can throw OverflowException");
            Exclude(overflows);
        }

        return arithmetic.Wrap(exact, type);
    }

    /// <summary>What a variable of the type holds when the value is stored in it.</summary>
    private Value Narrow(Value value, Type type) =>
        value is Integer integer && IntegerType.Of(type) is { } narrow ? arithmetic.Wrap(integer, narrow) : value;

    /// <summary>When a branch is taken, or a comparison gives 1.</summary>
    private Term Test(Instruction instruction)
    {
        var right = Pop();
        if (instruction.Name is "brtrue" or "brfalse")
        {
            var isSet = right is Integer integer ? arithmetic.IsNonZero(integer) : Differ(right, new Reference(null));
            return instruction.Name == "brtrue" ? isSet : Arithmetic.Not(isSet);
        }

        var left = Pop();
        bool isSigned = !instruction.IsUnsigned;
        return instruction.Name[1..] switch
        {
            "eq" => Arithmetic.Not(Differ(left, right)),
            "ne" => Differ(left, right),
            "gt" when right is Reference { Target: null } => Differ(left, right),
            "lt" => arithmetic.IsLess(left.AsInteger, right.AsInteger, isSigned),
            "gt" => arithmetic.IsLess(right.AsInteger, left.AsInteger, isSigned),
            "ge" => Arithmetic.Not(arithmetic.IsLess(left.AsInteger, right.AsInteger, isSigned)),
            "le" => Arithmetic.Not(arithmetic.IsLess(right.AsInteger, left.AsInteger, isSigned)),
            _ => throw Unknown(instruction),
        };
    }

    private Term Differ(Value left, Value right) =>
        (left, right) switch
        {
            (Reference, Reference) => Symbolic.Truth(left != right),
            (_, Reference { Target: null }) when left == Opaque.Box => Term.True,
            _ => Arithmetic.Not(arithmetic.AreEqual(left.AsInteger, right.AsInteger)),
        };
}
