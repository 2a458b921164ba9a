using System.Text.Json;

namespace Manet.Model;

/// <summary>How C# names are written on the command line and in files.</summary>
internal static class Spelling
{
    public static string Kebab(string name) => JsonNamingPolicy.KebabCaseLower.ConvertName(name);

    public static string Of(Enum value) => Kebab(value.ToString());

    public static string[] Choices(Type enumType) => [.. Enum.GetNames(enumType).Select(Kebab)];

    public static TEnum Parse<TEnum>(string what, string text)
        where TEnum : struct, Enum => (TEnum)Parse(typeof(TEnum), what, text);

    public static object Parse(Type enumType, string what, string text) =>
        Enum.GetValues(enumType)
            .Cast<Enum>()
            .FirstOrDefault(value => Of(value).Equals(text.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw InputException.Unknown(what, text, Choices(enumType));
}
