namespace Manet.Protocols.SourceRouting;

/// <summary>A message or header that names paths. Sizes are those of RFC 4728, section 6.</summary>
internal abstract record PathMessage : Message
{
    public const int AddressBytes = 4;

    /// <summary>The fixed part of the DSR options header.</summary>
    public const int OptionsHeaderBytes = 4;

    /// <summary>The IP header and the options header. There is no UDP header.</summary>
    public const int HeaderBytes = 20 + OptionsHeaderBytes;

    /// <summary>Every hop-by-hop path that it states, for <see cref="SourceRoutingProperties.SourceRoutes"/>.</summary>
    public abstract IEnumerable<ValueList<NodeId>> Paths { get; }
}

/// <summary>The source route option (6.7). On a data packet it is the header.</summary>
/// <param name="Path">The whole route, from the node that chose it.</param>
/// <param name="Position">The index of the node that this hop is addressed to.</param>
internal sealed record SourceRoute(ValueList<NodeId> Path, int Position = 1) : PathMessage
{
    /// <summary>MAX_SALVAGE_COUNT.</summary>
    public const int MostSalvages = 15;

    /// <summary>How often the packet has been given a new route on its way.</summary>
    public int Salvages { get; init; }

    /// <summary>
    /// The nodes that the packet passed on its earlier routes. It is not on the wire: only
    /// <see cref="SourceRoutingProperties.NoRevisit"/> acts on it.
    /// </summary>
    public NodeSet Passed { get; init; }

    public NodeId Addressee => Path[Position];

    /// <summary>Whether the packet has yet to leave its source.</summary>
    public bool IsAtSource => Position == 1 && Salvages == 0;

    public bool IsAtEnd => Position == Path.Count - 1;

    /// <summary>The nodes up to the one that sends this hop.</summary>
    public ValueList<NodeId> Travelled => Path[..Position];

    public SourceRoute Next => this with { Position = Position + 1 };

    /// <summary>
    /// The IP header holds the two ends, so one hop needs no option. A salvaging node lists itself (8.3.6).
    /// </summary>
    public int OptionBytes =>
        Path.Count - (Salvages == 0 ? 2 : 1) is var listed and > 0 ? 4 + (AddressBytes * listed) : 0;

    public override string Kind => "ROUTE";

    public override int Bytes => OptionBytes == 0 ? 0 : OptionsHeaderBytes + OptionBytes;

    public override IEnumerable<ValueList<NodeId>> Paths => [Path];

    public override string Describe(NodeNames names) =>
        $"by {Path.Describe(names)}{(Salvages == 0 ? "" : $", salvage {Salvages}")}";
}

/// <summary>A routing message that follows a source route.</summary>
internal abstract record RoutedMessage(SourceRoute Route) : PathMessage;

/// <summary>
/// A route error (6.4), on its way back to the node that chose the broken route, or on to a target (8.2.3).
/// </summary>
internal sealed record RouteError(SourceRoute Route, Link Broken) : RoutedMessage(Route)
{
    public const int OptionBytes = 16;

    /// <summary>The route that the packet took instead, if the sender of the error repaired it.</summary>
    public ValueList<NodeId> Repaired { get; init; }

    public override string Kind => "RERR";

    public override int Bytes => HeaderBytes + Route.OptionBytes + OptionBytes + (AddressBytes * Repaired.Count);

    public override IEnumerable<ValueList<NodeId>> Paths => [Route.Path, Repaired];

    public override string Describe(NodeNames names) =>
        $"RERR({Broken.Describe(names)}, {Route.Describe(names)}"
        + (Repaired.IsEmpty ? ")" : $", repaired {Repaired.Describe(names)})");
}
