using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Manet.Smt;

/// <summary>
/// Copies objects into the types of the probed assemblies. What holds nothing of the user's is shared, and so keeps its
/// identity, as a <see cref="TimerKind"/> must.
/// </summary>
internal sealed class ObjectGraph(Func<Assembly, Assembly> copyOf)
{
    public const BindingFlags Declared =
        BindingFlags.Public
        | BindingFlags.NonPublic
        | BindingFlags.Instance
        | BindingFlags.Static
        | BindingFlags.DeclaredOnly;

    // Static constructors copy too, so a lock here could deadlock with the runtime's.
    private readonly ConcurrentDictionary<object, object> copies = new(ReferenceEqualityComparer.Instance);

    public static IEnumerable<Type> Lineage(Type? type) => type is null ? [] : Lineage(type.BaseType).Prepend(type);

    /// <summary>What an object refers to, each with its field if it has one.</summary>
    public static IEnumerable<(FieldInfo? Field, object? Value)> Parts(object value) =>
        value switch
        {
            string or MemberInfo or Assembly or Module or Pointer or Thread => [],
            Delegate function => function.GetInvocationList().Select(one => ((FieldInfo?)null, one.Target)),
            Array array when array.GetType().GetElementType()!.IsPrimitive => [],
            Array array => array.Cast<object?>().Select(item => ((FieldInfo?)null, item)),
            _ when value.GetType().IsPrimitive => [],
            _ => Fields(value.GetType()).Select(field => ((FieldInfo?)field, field.GetValue(value))),
        };

    /// <summary>The same type in other assemblies.</summary>
    public static Type Translate(Type type, Func<Assembly, Assembly> into) =>
        type switch
        {
            _ when !UserCode.Owns(type) => type,
            { IsSZArray: true } => Translate(type.GetElementType()!, into).MakeArrayType(),
            { IsArray: true } => Translate(type.GetElementType()!, into).MakeArrayType(type.GetArrayRank()),
            { IsConstructedGenericType: true } => Translate(type.GetGenericTypeDefinition(), into)
                .MakeGenericType([.. type.GenericTypeArguments.Select(argument => Translate(argument, into))]),
            _ => into(type.Assembly).GetType(type.FullName!, throwOnError: true)!,
        };

    public object? Copy(object? value) =>
        value switch
        {
            null => null,
            _ when copies.TryGetValue(value, out object? known) => known,
            _ when !HoldsUsers(value) => value,
            Type type => Translate(type, copyOf),
            MethodInfo method => Twin(method),
            MemberInfo member => throw new NotSupportedException(
                $"the protocol holds the reflected member {member.Name}"
            ),
            Delegate function => copies.GetOrAdd(
                value,
                Delegate.Combine([.. function.GetInvocationList().Select(Bind)])!
            ),
            Array array => CopyArray(array),
            _ => CopyFields(value),
        };

    private static IEnumerable<FieldInfo> Fields(Type type) =>
        Lineage(type)
            .SelectMany(one => one.GetFields(Declared & ~BindingFlags.Static).OrderBy(field => field.MetadataToken));

    private static bool HoldsUsers(object start)
    {
        var seen = new HashSet<object>(ReferenceEqualityComparer.Instance);
        for (var open = new Queue<object>([start]); open.TryDequeue(out object? value); )
        {
            var member = value is Delegate function ? function.Method : value as MemberInfo;
            if (
                UserCode.Owns(value.GetType())
                || (member is not null && UserCode.Owns(member.Module.Assembly))
                || (value is Type type && UserCode.Owns(type))
                || (value is Delegate { HasSingleTarget: false })
            )
            {
                return true;
            }

            foreach (object part in Parts(value).Select(part => part.Value).OfType<object>().Where(seen.Add))
            {
                open.Enqueue(part);
            }
        }

        return false;
    }

    /// <summary>A copied key can have another hash code, and would not be found where the original was filed.</summary>
    private static void Rehash<T>(ICollection<T> collection)
    {
        T[] items = [.. collection];
        if (items.All(collection.Contains))
        {
            return;
        }

        if (collection.IsReadOnly)
        {
            throw new NotSupportedException("the protocol holds an immutable hash table with keys of its own types");
        }

        collection.Clear();
        Array.ForEach(items, collection.Add);
    }

    private Delegate Bind(Delegate function) =>
        Twin(function.Method).CreateDelegate(Translate(function.GetType(), copyOf), Copy(function.Target));

    private MethodInfo Twin(MethodInfo method)
    {
        var owner = method.DeclaringType ?? throw new NotSupportedException("the protocol holds code made at run time");

        // Rewriting changes tokens, but not their order within a type.
        int rank = owner.GetMethods(Declared).Count(other => other.MetadataToken < method.MetadataToken);
        var twin = Translate(owner, copyOf).GetMethods(Declared).OrderBy(other => other.MetadataToken).ElementAt(rank);
        return method.IsConstructedGenericMethod
            ? twin.MakeGenericMethod([.. method.GetGenericArguments().Select(type => Translate(type, copyOf))])
            : twin;
    }

    private Array CopyArray(Array array)
    {
        int[] lengths = [.. Enumerable.Range(0, array.Rank).Select(array.GetLength)];
        var copy = Array.CreateInstanceFromArrayType(Translate(array.GetType(), copyOf), lengths);
        copies[array] = copy;
        int[] index = new int[array.Rank];
        foreach (object? item in array)
        {
            copy.SetValue(Copy(item), index);
            for (int axis = array.Rank - 1; axis >= 0 && ++index[axis] == lengths[axis]; axis--)
            {
                index[axis] = 0;
            }
        }

        return copy;
    }

    private object CopyFields(object value)
    {
        var type = Translate(value.GetType(), copyOf);
        object blank = RuntimeHelpers.GetUninitializedObject(type);
        object copy = copies.GetOrAdd(value, blank);
        if (!ReferenceEquals(copy, blank))
        {
            // The type's static constructor has just copied this very object.
            return copy;
        }

        bool isLibrarys = !UserCode.Owns(type.Assembly);
        foreach (var (field, twin) in Fields(value.GetType()).Zip(Fields(type)))
        {
            // A library's collection must not share its storage with the original.
            object? part = field.GetValue(value);
            twin.SetValue(copy, isLibrarys && part is Array storage ? CopyArray(storage) : Copy(part));
        }

        if (isLibrarys && (type.GetInterface("ISet`1") ?? type.GetInterface("IDictionary`2")) is not null)
        {
            typeof(ObjectGraph)
                .GetMethod(nameof(Rehash), Declared)!
                .MakeGenericMethod(type.GetInterface("ICollection`1")!.GenericTypeArguments)
                .Invoke(null, [copy]);
        }

        return copy;
    }
}
