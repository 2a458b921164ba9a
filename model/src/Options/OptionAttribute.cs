namespace Manet.Model;

/// <summary>
/// Marks a property of an options record as settable with <c>--set</c>, under its name in kebab case. It may be a
/// <see cref="bool"/>, an <see cref="int"/>, a <see cref="double"/>, a <see cref="Duration"/> (if nullable, it can be
/// <c>off</c>) or an enum.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class OptionAttribute(string summary) : Attribute
{
    /// <summary>What <c>manet list</c> says of it.</summary>
    public string Summary { get; } = summary;

    /// <summary>The least number allowed, in seconds for a duration.</summary>
    public double Min { get; set; }

    /// <summary>The greatest number allowed, in seconds for a duration.</summary>
    public double Max { get; set; } = 1e6;
}
