namespace Manet.Model;

/// <summary>A 16-bit sequence number that wraps around.</summary>
public readonly record struct SeqNo16(ushort Value)
{
    /// <summary>The number after this one.</summary>
    public SeqNo16 Next => new(unchecked((ushort)(Value + 1)));

    /// <summary>The low 16 bits of a 32-bit number.</summary>
    public static SeqNo16 Of(SeqNo number) => new(unchecked((ushort)number.Value));

    /// <summary>The newer of two numbers.</summary>
    public static SeqNo16 Newest(SeqNo16 first, SeqNo16 second) => second.IsNewerThan(first) ? second : first;

    /// <summary>Compares by signed 16-bit difference (RFC 8966, 3.2.1).</summary>
    public bool IsNewerThan(SeqNo16 other) => unchecked((short)(Value - other.Value)) > 0;

    /// <inheritdoc/>
    public override string ToString() => $"{Value}";
}
