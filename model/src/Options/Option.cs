using System.Globalization;
using System.Reflection;

namespace Manet.Model;

/// <summary>One named, typed setting of an options record.</summary>
internal sealed class Option(PropertyInfo property, OptionAttribute attribute, string? group)
{
    public string Name { get; } = Spelling.Kebab(property.Name);

    public string Summary => attribute.Summary;

    /// <summary>The heading that it stands under, if any.</summary>
    public string? Group => group;

    /// <summary>What may be given, in words.</summary>
    public string Values =>
        Type switch
        {
            { IsEnum: true } => string.Join("|", Spelling.Choices(Type)),
            _ when Type == typeof(bool) => "on|off",
            _ when Type == typeof(Duration) => "duration",
            _ when Type == typeof(Duration?) => "duration|off",
            _ when Type == typeof(int) => "integer",
            _ => "number",
        };

    private Type Type => property.PropertyType;

    public static IReadOnlyList<Option> Of(object options)
    {
        List<Option> found = [];
        Dictionary<Type, string> headings = [];
        foreach (var property in options.GetType().GetProperties().OrderBy(property => property.MetadataToken))
        {
            if (property.GetCustomAttribute<OptionGroupAttribute>() is { } heading)
            {
                headings[property.DeclaringType!] = heading.Name;
            }

            if (property.GetCustomAttribute<OptionAttribute>() is { } attribute)
            {
                found.Add(new(property, attribute, headings.GetValueOrDefault(property.DeclaringType!)));
            }
        }

        return found;
    }

    /// <summary>
    /// A copy of a record with each <c>option=value</c> applied, and those settings as we spell them.
    /// </summary>
    public static (T Options, ValueList<string> Settings) Apply<T>(T preset, IEnumerable<string> settings, string owner)
        where T : class
    {
        string[] given = [.. settings];
        if (given.Length == 0)
        {
            return (preset, default);
        }

        var known = Of(preset);
        var copy = (T)
            typeof(object)
                .GetMethod(nameof(MemberwiseClone), BindingFlags.Instance | BindingFlags.NonPublic)!
                .Invoke(preset, null)!;
        foreach (string setting in given)
        {
            if (setting.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, var value])
            {
                throw new InputException($"'{setting}' is not of the form option=value");
            }

            var option = known.FirstOrDefault(candidate =>
                candidate.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
            ) ?? throw InputException.Unknown($"{owner} option", name, known.Select(candidate => candidate.Name));
            option.Write(copy, value);
        }

        return (
            copy,
            [
                .. known
                    .Where(option => option.Read(copy) != option.Read(preset))
                    .Select(option => $"{option.Name}={option.Read(copy)}"),
            ]
        );
    }

    public string Read(object options) =>
        property.GetValue(options) switch
        {
            null => "off",
            bool flag => flag ? "on" : "off",
            Enum choice => Spelling.Of(choice),
            var value => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        };

    private void Write(object options, string text)
    {
        object? value = Parse(text);
        if (!property.CanWrite || (value is not null && !Type.IsInstanceOfType(value)))
        {
            throw new InputException(
                $"{Name} cannot be set: {property.DeclaringType!.Name}.{property.Name} needs an init "
                    + "accessor, and must be a bool, an int, a double, a Duration or an enum"
            );
        }

        property.SetValue(options, value);
    }

    private object? Parse(string text)
    {
        if (Type.IsEnum)
        {
            return Spelling.Parse(Type, $"value of {Name}", text);
        }

        if (Type == typeof(bool))
        {
            return text.ToLowerInvariant() switch
            {
                "on" or "true" or "yes" => true,
                "off" or "false" or "no" => false,
                _ => throw InputException.Unknown($"value of {Name}", text, ["on", "off"]),
            };
        }

        if (Type == typeof(Duration?) && text.Equals("off", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        if (Type == typeof(Duration) || Type == typeof(Duration?))
        {
            return Duration.TryParse(text, out var duration) && InRange(duration.TotalSeconds)
                ? duration
                : throw Refuse(text, "a duration such as 3s or 40ms, in seconds");
        }

        if (Type == typeof(int))
        {
            return int.TryParse(text, CultureInfo.InvariantCulture, out int whole) && InRange(whole)
                ? whole
                : throw Refuse(text, "a whole number");
        }

        return
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && InRange(number)
            ? number
            : throw Refuse(text, "a number");
    }

    private bool InRange(double value) => value >= attribute.Min && value <= attribute.Max;

    private InputException Refuse(string text, string wanted) =>
        new(
            string.Create(
                CultureInfo.InvariantCulture,
                $"{Name} cannot be '{text}': it takes {wanted} from {attribute.Min} to {attribute.Max}"
            )
        );
}
