using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Manet.Model;

/// <summary>Compares states and messages field by field, to say where their own <c>Equals</c> goes wrong.</summary>
internal static class FieldComparison
{
    private const int DeepestMember = 24;
    private const BindingFlags Declared =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private static readonly ConcurrentDictionary<Type, bool> HandWritten = new();

    /// <summary>
    /// Whether a value of a type may hold one whose <c>Equals</c> was written by hand. If not, it leaves nothing out.
    /// </summary>
    public static bool MayIgnoreFields(Type type) =>
        HandWritten.GetOrAdd(type, static type => ReachesOwnEquals(type, []));

    /// <summary>
    /// The member that makes two values unequal though they hold the same; null if what they hold differs.
    /// </summary>
    public static string? ComparedByReference(object? one, object? another, string path, int depth = 0)
    {
        if (
            one is null or string
            || one.GetType() != another?.GetType()
            || one.GetType().IsPrimitive
            || depth > DeepestMember
        )
        {
            return null;
        }

        var parts = Parts(one);
        var others = Parts(another);
        string?[] causes =
        [
            .. parts
                .Zip(others)
                .Where(pair => !Equals(pair.First.Value, pair.Second.Value))
                .Select(pair =>
                    ComparedByReference(pair.First.Value, pair.Second.Value, path + pair.First.Name, depth + 1)
                ),
        ];
        return parts.Count != others.Count || causes.Contains(null)
            ? null
            : causes.FirstOrDefault() ?? $"{path} is of the type {one.GetType().Name.Split('`')[0]}";
    }

    /// <summary>
    /// A member in which two values differ, or null. Caches do not count, and nor does the order of a collection.
    /// </summary>
    public static string? Difference(object? one, object? another, string path, int depth = 0)
    {
        if (ReferenceEquals(one, another) || depth > DeepestMember || one is Delegate)
        {
            return null;
        }

        if (
            one is null
            || another is null
            || (one.GetType() != another.GetType() && (one, another) is not (IEnumerable, IEnumerable))
        )
        {
            return path;
        }

        if (one is string or Enum || one.GetType().IsPrimitive)
        {
            return one.Equals(another) ? null : path;
        }

        if (!MayIgnoreFields(one.GetType()) && one.Equals(another))
        {
            return null;
        }

        return one is IEnumerable items
            ? Unmatched([.. items.Cast<object?>()], [.. ((IEnumerable)another).Cast<object?>()], path, depth + 1)
            : Fields(one.GetType())
                .Where(field => !IsCache(field))
                .Select(field =>
                    Difference(field.GetValue(one), field.GetValue(another), $"{path}.{NameOf(field)}", depth + 1)
                )
                .FirstOrDefault(found => found is not null);
    }

    private static string? Unmatched(List<object?> items, List<object?> others, string path, int depth)
    {
        if (items.Count != others.Count)
        {
            return path;
        }

        foreach (object? item in items)
        {
            int match = others.FindIndex(other => Difference(item, other, path, depth) is null);
            if (match < 0)
            {
                return Difference(item, others[0], path + "[]", depth);
            }

            others.RemoveAt(match);
        }

        return null;
    }

    // A private field that can be written, in a value that is immutable, keeps a result such as its hash.
    private static bool IsCache(FieldInfo field) =>
        field.FieldType.Name == typeof(Lazy<>).Name
        || (field is { IsPrivate: true, IsInitOnly: false } && !field.IsDefined(typeof(CompilerGeneratedAttribute)));

    private static bool ReachesOwnEquals(Type type, HashSet<Type> seen)
    {
        if (type.IsPrimitive || type.IsEnum || type == typeof(string) || !seen.Add(type))
        {
            return false;
        }

        if (type.HasElementType)
        {
            return ReachesOwnEquals(type.GetElementType()!, seen);
        }

        if (type.Assembly == typeof(FieldComparison).Assembly || type.Namespace?.Split('.')[0] == nameof(System))
        {
            // A member of the type Message holds what was sent, and that was checked then.
            return type == typeof(object)
                || type.GenericTypeArguments.Any(argument => ReachesOwnEquals(argument, seen));
        }

        var derived = type.IsSealed ? [] : type.Assembly.GetTypes().Where(type.IsAssignableFrom);
        return Lineage(type).Any(WritesEquals)
            || Fields(type).Select(field => field.FieldType).Concat(derived).Any(part => ReachesOwnEquals(part, seen));
    }

    private static bool WritesEquals(Type type) =>
        type != typeof(object)
        && type != typeof(ValueType)
        && type.GetMethods(Declared)
            .Any(method =>
                method.Name.EndsWith(nameof(Equals), StringComparison.Ordinal)
                && !method.IsDefined(typeof(CompilerGeneratedAttribute))
            );

    private static List<(string Name, object? Value)> Parts(object whole) =>
        whole is IEnumerable items
            ? [.. items.Cast<object?>().Select(item => ("[]", item))]
            : [.. Fields(whole.GetType()).Select(field => ("." + NameOf(field), field.GetValue(whole)))];

    private static IEnumerable<FieldInfo> Fields(Type type) =>
        Lineage(type).SelectMany(level => level.GetFields(Declared));

    private static IEnumerable<Type> Lineage(Type type)
    {
        for (var level = type; level is not null; level = level.BaseType)
        {
            yield return level;
        }
    }

    // The field behind a property is named <Property>k__BackingField.
    private static string NameOf(FieldInfo field) => field.Name.TrimStart('<').Split('>')[0];
}
