using Manet.Protocols.SourceRouting;

namespace Manet.Protocols.Cbrp;

internal enum ClusterRole
{
    Undecided,
    Member,
    Head,
}

internal sealed record CbrpState(Neighbourhood Neighbours) : SourceRoutingState
{
    public ClusterRole Role { get; init; }

    /// <summary>
    /// How many hellos the node has sent since it became undecided, up to the number that an election needs.
    /// </summary>
    public int UndecidedHellos { get; init; }
}
