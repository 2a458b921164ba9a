using System.Reflection;
using Manet.Protocols.Rules;

namespace Manet.Runner;

/// <summary>Finds the protocols in a user's assembly.</summary>
internal static class UserProtocols
{
    /// <summary>
    /// Each public static <see cref="ProtocolPreset"/> or list of them, and each public class of a protocol or of
    /// rules that needs no arguments.
    /// </summary>
    public static IReadOnlyList<ProtocolPreset> Load(string path)
    {
        try
        {
            var types = Assembly
                .LoadFrom(
                    File.Exists(path)
                        ? path
                        : throw new InputException($"{path}: no such file; build the project first")
                )
                .GetExportedTypes()
                .Where(type => !type.ContainsGenericParameters)
                .OrderBy(type => type.FullName, StringComparer.Ordinal)
                .ToList();

            // A class and its own preset often share a name, and then the preset is meant.
            ProtocolPreset[] presets =
            [
                .. OnePerName(types.SelectMany(Declared))
                    .UnionBy(OnePerName(types.Where(IsPlain).Select(Plain)), preset => preset.Name),
            ];
            return presets.Length > 0
                ? presets
                : throw new InputException(
                    $"{path} has no protocol. It needs a public class derived from Protocol<TState>, TableProtocol or "
                        + "RoutingRules with no constructor arguments, or a public static ProtocolPreset"
                );
        }
        catch (BadImageFormatException)
        {
            throw new InputException($"{path} is not a .NET assembly");
        }
        catch (Exception failure)
            when (failure
                    is IOException
                        or TypeLoadException
                        or ReflectionTypeLoadException
                        or UnauthorizedAccessException
            )
        {
            throw new InputException(
                $"{path} cannot be loaded; was it built for this version of manet, "
                    + $"with its dependencies beside it? {failure.Message.Trim()}"
            );
        }
    }

    /// <summary>
    /// A name that two protocols share is refused when it is used, since a verdict could be about the other.
    /// </summary>
    private static IEnumerable<ProtocolPreset> OnePerName(IEnumerable<ProtocolPreset> presets) =>
        presets
            .GroupBy(preset => preset.Name, StringComparer.OrdinalIgnoreCase)
            .Select(named => named.All(named.First().IsSameAs) ? named.First() : Ambiguous(named));

    private static ProtocolPreset Ambiguous(IGrouping<string, ProtocolPreset> named)
    {
        string which = string.Join(" and ", named.Select(preset => $"\"{preset.Summary}\""));
        return named.First().RefusedBecause($"more than one protocol is named '{named.Key}': {which}; rename one");
    }

    private static IEnumerable<ProtocolPreset> Declared(Type type) =>
        type.GetMembers(BindingFlags.Public | BindingFlags.Static)
            .OrderBy(member => member.MetadataToken)
            .Select(member =>
                member switch
                {
                    PropertyInfo property when HoldsPresets(property.PropertyType) => property.GetValue(null),
                    FieldInfo field when HoldsPresets(field.FieldType) => field.GetValue(null),
                    _ => null,
                }
            )
            .SelectMany(value => value is ProtocolPreset preset ? [preset] : value as IEnumerable<ProtocolPreset> ?? [])
            .Select(preset =>
                preset
                ?? throw new InputException(
                    $"a list of presets in {type.FullName} holds null; declare each preset before the list"
                )
            );

    private static bool HoldsPresets(Type type) =>
        type == typeof(ProtocolPreset) || type.IsAssignableTo(typeof(IEnumerable<ProtocolPreset>));

    private static bool IsPlain(Type type) =>
        (type.IsSubclassOf(typeof(Protocol)) || type.IsSubclassOf(typeof(RoutingRules)))
        && !type.IsAbstract
        && type.GetConstructor(Type.EmptyTypes) is not null;

    private static ProtocolPreset Plain(Type type) =>
        type.IsSubclassOf(typeof(RoutingRules))
            ? ProtocolPreset.Of(
                Spelling.Kebab(type.Name),
                $"the rules {type.FullName}, with periodic updates",
                new PeriodicOptions(),
                options => Periodic((RoutingRules)Activator.CreateInstance(type)!, options)
            )
            : ProtocolPreset.Of(Spelling.Kebab(type.Name), $"the class {type.FullName}", new object(), _ =>
                (Protocol)Activator.CreateInstance(type)!
            );

    private static Protocol Periodic(RoutingRules rules, PeriodicOptions options) =>
        (Protocol)
            typeof(PeriodicProtocol)
                .GetMethod(nameof(PeriodicProtocol.Of))!
                .MakeGenericMethod(rules.SummaryType, rules.AdvertisementType)
                .Invoke(null, BindingFlags.DoNotWrapExceptions, binder: null, [rules, options], culture: null)!;
}
