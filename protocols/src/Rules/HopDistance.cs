namespace Manet.Protocols.Rules;

/// <summary>A destination's sequence number and a hop count.</summary>
internal readonly record struct HopDistance(SeqNo Number, int Hops)
{
    /// <summary>A hop count has one byte on the wire.</summary>
    public const int Infinity = 255;
}
