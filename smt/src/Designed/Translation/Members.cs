using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Manet.Smt.Designed;

/// <summary>What reflection says of the fields and methods that rules use.</summary>
internal static class Members
{
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly
        | BindingFlags.Instance
        | BindingFlags.Static
        | BindingFlags.Public
        | BindingFlags.NonPublic;

    public static string NameOf(MemberInfo member) =>
        $"{member.DeclaringType?.Name.Split('`')[0]}."
        + (member is FieldInfo field ? Struct.NameOf(field) : member.Name);

    public static bool IsLibrary(MemberInfo member) =>
        member.Module.Assembly.GetName().Name?.StartsWith("System.", StringComparison.Ordinal) == true;

    /// <summary>The method that a virtual call on this object runs. The runtime itself is asked.</summary>
    public static MethodInfo Override(MethodInfo method, object target)
    {
        Type[] signature = [.. method.GetParameters().Select(parameter => parameter.ParameterType), method.ReturnType];
        return method.CreateDelegate(Expression.GetDelegateType(signature), target).Method;
    }

    /// <summary>A struct's own implementation of an interface's method.</summary>
    public static MethodInfo Implementation(MethodInfo method, Type type)
    {
        if (method is { DeclaringType.IsInterface: true, IsGenericMethod: false })
        {
            var map = type.GetInterfaceMap(method.DeclaringType);
            if (map.TargetMethods[Array.IndexOf(map.InterfaceMethods, method)] is var own && own.DeclaringType == type)
            {
                return own;
            }
        }

        throw new UntranslatableException($"calls {NameOf(method)} on a {type.Name}");
    }

    /// <summary>
    /// Whether a field of a class keeps its value once it is constructed. A primary constructor's parameter is not
    /// marked read-only, so the code that can see a private field is searched for a write.
    /// </summary>
    public static bool IsFixed(FieldInfo field) =>
        !field.IsDefined(typeof(ThreadStaticAttribute))
        && (field.IsStatic || !field.DeclaringType!.IsExplicitLayout)
        && (field.IsInitOnly || (field.IsPrivate && !IsLibrary(field) && !IsWritten(field, field.DeclaringType!)));

    private static bool IsWritten(FieldInfo field, Type type) =>
        type.GetNestedTypes(Declared).Any(nested => IsWritten(field, nested))
        || type.GetMethods(Declared)
            .Concat<MethodBase>(type.GetConstructors(Declared))
            .Any(method => MethodCode.Of(method) is { } code && Writes(method, code, field));

    private static bool Writes(MethodBase method, MethodCode code, FieldInfo field)
    {
        bool constructs = method is ConstructorInfo && method.DeclaringType == field.DeclaringType && !field.IsStatic;
        return code.Instructions.Values.Any(instruction =>
            instruction.Name is "stfld" or "stsfld" or "ldflda" or "ldsflda"
            && code.Resolve<FieldInfo>(instruction).HasSameMetadataDefinitionAs(field)
            && !constructs
            && !(instruction.Name.EndsWith('a') && OnlyReads(code, code.Instructions[instruction.Next!.Value]))
        );
    }

    /// <summary>Whether the instruction after one that takes a struct's address just looks at the struct.</summary>
    private static bool OnlyReads(MethodCode code, Instruction next) =>
        next.Name is "ldfld" or "ldobj"
        || (
            next.Name == "call"
            && code.Resolve<MethodBase>(next) is { IsStatic: false, DeclaringType: { } type } method
            && method.GetParameters().Length == 0
            && (
                IsLibrary(method)
                    ? Nullable.GetUnderlyingType(type) is not null
                    : IsReadOnly(method) || IsReadOnly(type)
            )
        );

    private static bool IsReadOnly(MemberInfo member) => member.IsDefined(typeof(IsReadOnlyAttribute));
}
