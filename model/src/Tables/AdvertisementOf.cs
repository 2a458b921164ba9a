namespace Manet.Model;

/// <summary>
/// An advertisement that a <see cref="TableProtocol{TState, TSummary, TAdvertisement}"/>'s table has issued. It counts
/// only in a message that its issuer sends in the same step.
/// </summary>
/// <typeparam name="TAdvertisement">As in the rules.</typeparam>
public readonly record struct Advertisement<TAdvertisement>
    where TAdvertisement : struct, IEquatable<TAdvertisement>
{
    internal Advertisement(NodeId destination, TAdvertisement value)
    {
        Destination = destination;
        Value = value;
    }

    /// <summary>The node that it leads to.</summary>
    public NodeId Destination { get; }

    /// <summary>What the rules gave.</summary>
    public TAdvertisement Value { get; }

    /// <summary>Its destination and value, for a trace.</summary>
    public string Describe(NodeNames names) => $"{names[Destination]} {RuleText.Of(Value)}";
}

/// <summary>
/// What the engine writes on a message as it leaves a node, in place of whatever was written there before.
/// </summary>
internal abstract record Stamp(NodeId Issuer);

/// <summary>The advertisements that a table issued in the step that sent the message.</summary>
internal sealed record Stamp<TAdvertisement>(NodeId Issuer, ValueList<Advertisement<TAdvertisement>> Issued)
    : Stamp(Issuer)
    where TAdvertisement : struct, IEquatable<TAdvertisement>;

internal static class RuleText
{
    /// <summary>A record's fields without the name of its type, as in <c>(Number 1, Metric 2)</c>.</summary>
    public static string Of<T>(T value)
        where T : struct
    {
        string text = value.ToString() ?? "";
        string opening = typeof(T).Name + " { ";
        return text.StartsWith(opening, StringComparison.Ordinal) && text.EndsWith(" }", StringComparison.Ordinal)
            ? $"({text[opening.Length..^1].TrimEnd().Replace(" = ", " ", StringComparison.Ordinal)})"
            : text;
    }
}
