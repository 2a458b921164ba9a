namespace Manet.Model;

/// <summary>A heading for this option and those that its record declares after it, up to the next heading.</summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class OptionGroupAttribute(string name) : Attribute
{
    /// <summary>The subject that the options share.</summary>
    public string Name { get; } = name;
}
