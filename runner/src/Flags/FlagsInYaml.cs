namespace Manet.Runner;

/// <summary>
/// How a claim or a scenario file gives flags: each key is a flag's name, so a new flag needs no code here.
/// </summary>
internal static class FlagsInYaml
{
    /// <summary>
    /// Gives an invocation the values of a map, except for flags that it has already. <paramref name="otherKeys"/> are
    /// the caller's to read.
    /// </summary>
    public static void GiveAll(
        this Invocation invocation,
        DataNode map,
        IReadOnlyList<Flag> flags,
        params IReadOnlyCollection<string> otherKeys
    )
    {
        foreach (
            var field in map.Fields.Where(field => !otherKeys.Contains(field.Key, StringComparer.OrdinalIgnoreCase))
        )
        {
            var flag = Find(flags, field.Key)
                ?? throw field.Error(
                    InputException
                        .Unknown("key", field.Key, otherKeys.Concat(flags.Select(known => known.Key)).Distinct())
                        .Message
                );
            if (flag.Key != flag.Name && map[flag.Key] is not null && map[flag.Name] is not null)
            {
                throw field.Error($"'{flag.Key}' and '{flag.Name}' are the same key; give one");
            }

            invocation.GiveIfAbsent(flag, field);
        }
    }

    public static Flag? Find(IEnumerable<Flag> flags, string key) =>
        flags.FirstOrDefault(flag =>
            key.Equals(flag.Name, StringComparison.OrdinalIgnoreCase)
            || key.Equals(flag.Key, StringComparison.OrdinalIgnoreCase)
        );

    public static void GiveIfAbsent(this Invocation invocation, Flag flag, DataNode field)
    {
        if (!field.IsNull && !invocation.Has(flag) && (flag.Kind != FlagKind.Switch || IsOn(field)))
        {
            invocation.Give(flag, Values(flag, field), field);
        }
    }

    private static IEnumerable<string> Values(Flag flag, DataNode field) =>
        flag.Kind switch
        {
            FlagKind.Repeated when field.IsMap && flag.ValueName.Contains('=') => field.Fields.Select(entry =>
                $"{entry.Key}={entry.Text}"
            ),
            FlagKind.Repeated when field.IsList => field.Items.Select(item => item.Text),
            FlagKind.Value when field.IsList && flag.ValueName.Contains(',') =>
            [
                string.Join(",", field.Items.Select(item => item.Text)),
            ],
            _ => [field.Text],
        };

    public static bool IsOn(DataNode field) =>
        field.Text.ToLowerInvariant() switch
        {
            "true" or "yes" or "on" => true,
            "false" or "no" or "off" => false,
            _ => throw field.Error($"'{field.Key}' takes true or false"),
        };
}
