namespace Manet.Runner;

/// <summary>How many values a flag takes.</summary>
public enum FlagKind
{
    /// <summary>Present or absent.</summary>
    Switch,

    /// <summary>Takes one value.</summary>
    Value,

    /// <summary>Takes one value each time that it is given.</summary>
    Repeated,
}

/// <summary>
/// An option of a command: <c>--name</c> on the command line, and <c>name:</c> in a claim of a suite.
/// </summary>
/// <param name="Name">Its name, without dashes.</param>
/// <param name="Kind">How many values it takes.</param>
/// <param name="ValueName">What the help calls its value.</param>
/// <param name="Summary">What the help and the suite's schema say of it.</param>
public sealed record Flag(string Name, FlagKind Kind, string ValueName, string Summary)
{
    /// <summary>Its usual name in YAML, if a plural reads better there.</summary>
    internal string Key { get; init; } = Name;

    /// <summary>A flag with no value.</summary>
    public static Flag Switch(string name, string summary) => new(name, FlagKind.Switch, "", summary);

    /// <summary>A flag with one value.</summary>
    public static Flag Value(string name, string valueName, string summary) =>
        new(name, FlagKind.Value, valueName, summary);

    /// <summary>A flag that may be given many times.</summary>
    public static Flag Repeated(string name, string valueName, string summary) =>
        new(name, FlagKind.Repeated, valueName, summary);

    /// <summary>A flag whose value is a member of an enum.</summary>
    public static Flag Choice<TEnum>(string name, string summary)
        where TEnum : struct, Enum => Value(name, string.Join("|", Spelling.Choices(typeof(TEnum))), summary);
}
