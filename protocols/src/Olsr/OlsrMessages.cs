namespace Manet.Protocols.Olsr;

/// <summary>A 16-bit sequence number that wraps around.</summary>
internal readonly record struct OlsrNumber(ushort Value)
{
    public OlsrNumber Next => new(unchecked((ushort)(Value + 1)));

    /// <summary>Section 19.</summary>
    public bool IsNewerThan(OlsrNumber other) =>
        Value > other.Value ? Value - other.Value <= ushort.MaxValue / 2 : other.Value - Value > ushort.MaxValue / 2;

    public override string ToString() => $"{Value}";
}

/// <summary>Section 6.1. With one interface there are four link codes, and each link has one of them.</summary>
internal sealed record OlsrHello(int Willingness)
{
    /// <summary>SYM_LINK, with SYM_NEIGH or MPR_NEIGH.</summary>
    public NodeSet Symmetric { get; init; }

    /// <summary>Those of <see cref="Symmetric"/> that have MPR_NEIGH.</summary>
    public NodeSet Mprs { get; init; }

    /// <summary>ASYM_LINK with NOT_NEIGH.</summary>
    public NodeSet Asymmetric { get; init; }

    /// <summary>LOST_LINK with NOT_NEIGH.</summary>
    public NodeSet Lost { get; init; }

    /// <summary>Whether links of one code share a header.</summary>
    public bool IsGrouped { get; init; } = true;

    public int Bytes =>
        OlsrPacket.MessageHeaderBytes
        + 4
        + LinkBytes(Symmetric.Count - Mprs.Count)
        + LinkBytes(Mprs.Count)
        + LinkBytes(Asymmetric.Count)
        + LinkBytes(Lost.Count);

    public string Describe(NodeNames names)
    {
        (string Code, NodeSet Nodes)[] links =
        [
            ("sym", Symmetric.Except(Mprs)),
            ("mpr", Mprs),
            ("asym", Asymmetric),
            ("lost", Lost),
        ];
        var listed = links.Where(link => !link.Nodes.IsEmpty).Select(link => $"{link.Code} {names.Set(link.Nodes)}");
        return $"HELLO({string.Join(", ", listed)})";
    }

    private int LinkBytes(int links) => 4 * (links + (IsGrouped ? Math.Min(links, 1) : links));
}

/// <summary>
/// What a TC advertises, and the topology tuples with its originator as last hop (sections 9.1 and 4.4). All who hear
/// it keep the one object.
/// </summary>
internal sealed record AdvertisedLinks(OlsrNumber Ansn, NodeSet Destinations)
{
    /// <summary>The same nodes, in the form that route calculation reads fastest.</summary>
    public PackedNodes Packed { get; } = new(Destinations);

    public int Bytes => 4 + (4 * Packed.Count);
}

/// <summary>Section 9.1, with the fields of the message header that flooding uses (section 3.3.2).</summary>
internal sealed record OlsrTc(NodeId Originator, OlsrNumber Number, AdvertisedLinks Links, int Ttl = byte.MaxValue)
{
    public OlsrNumber Ansn => Links.Ansn;

    public NodeSet Advertised => Links.Destinations;

    public int Bytes => OlsrPacket.MessageHeaderBytes + Links.Bytes;

    public string Describe(NodeNames names) =>
        $"TC({names[Originator]}#{Number}, ansn {Ansn}, {names.Set(Advertised)})";
}

/// <summary>Section 3.3: the messages that share one transmission. It counts as a hello if it has one.</summary>
internal sealed record OlsrPacket(OlsrHello? Hello, ValueList<OlsrTc> Tcs = default) : Message
{
    public const int MessageHeaderBytes = 12;

    /// <summary>Those of IP, of UDP and of the packet itself.</summary>
    public const int HeaderBytes = DataPacket.IpAndUdpBytes + 4;

    public override string Kind => Hello is null ? "TC" : "HELLO";

    public override int Bytes
    {
        get
        {
            int bytes = HeaderBytes + (Hello?.Bytes ?? 0);
            foreach (var tc in Tcs)
            {
                bytes += tc.Bytes;
            }

            return bytes;
        }
    }

    public override string Describe(NodeNames names) =>
        string.Join(" + ", Tcs.Select(tc => tc.Describe(names)).Prepend(Hello?.Describe(names)).OfType<string>());
}
