namespace Manet.Checker.Timed;

/// <summary>
/// Numbers the bounds that a search's zones have. They are sums of a few durations, so there are few different ones.
/// </summary>
internal sealed class BoundCodes(int mostCodes = ushort.MaxValue + 1)
{
    private readonly Dictionary<long, ushort> codes = [];

    /// <summary>The bound of each code.</summary>
    public long[] Bounds { get; } = new long[mostCodes];

    /// <summary>False if the bound is new, and no code is left.</summary>
    public bool TryEncode(long bound, out ushort code)
    {
        if (codes.TryGetValue(bound, out code))
        {
            return true;
        }

        if (codes.Count == Bounds.Length)
        {
            return false;
        }

        code = (ushort)codes.Count;
        Bounds[code] = bound;
        codes.Add(bound, code);
        return true;
    }
}

/// <summary>
/// A zone as a search keeps it: two bytes for each bound in place of eight, and still exact. Once the codes have run
/// out, a zone that needs another is kept plain. Every zone that it is given comes from <see cref="Zone.Keep"/>.
/// </summary>
internal sealed class PackedZone
{
    private readonly BoundCodes table;
    private readonly int count;
    private ushort[] codes;
    private Zone? plain;

    public PackedZone(BoundCodes table, Zone zone)
    {
        this.table = table;
        count = zone.Count;
        var bounds = zone.Bounds;
        codes = new ushort[bounds.Length];
        for (int at = 0; at < bounds.Length; at++)
        {
            if (!table.TryEncode(bounds[at], out codes[at]))
            {
                KeepPlain(zone.Copy());
                return;
            }
        }
    }

    public Zone Unpack()
    {
        if (plain is not null)
        {
            return plain.Copy();
        }

        long[] bounds = new long[codes.Length];
        for (int at = 0; at < bounds.Length; at++)
        {
            bounds[at] = table.Bounds[codes[at]];
        }

        return new(count, bounds);
    }

    /// <summary>Whether this holds all of a zone of the same instants.</summary>
    public bool Includes(Zone other) => plain?.Includes(other) ?? !HasDifference(other, sign: -1);

    /// <summary>Whether a zone of the same instants holds all of this.</summary>
    public bool IsWithin(Zone other) => plain is null ? !HasDifference(other, sign: 1) : other.Includes(plain);

    /// <summary>Grows to the smallest zone that also holds another.</summary>
    public void Widen(Zone other)
    {
        var bounds = other.Bounds;
        for (int at = 0; at < codes.Length; at++)
        {
            if (bounds[at] <= table.Bounds[codes[at]])
            {
                continue;
            }

            if (table.TryEncode(bounds[at], out ushort code))
            {
                codes[at] = code;
            }
            else
            {
                KeepPlain(Unpack());
            }
        }

        plain?.Widen(other);
    }

    /// <summary>Whether a bound, less the other zone's, has this sign.</summary>
    private bool HasDifference(Zone other, int sign)
    {
        var bounds = other.Bounds;
        long[] decoded = table.Bounds;
        for (int at = 0; at < codes.Length; at++)
        {
            if ((decoded[codes[at]] - bounds[at]) * sign > 0)
            {
                return true;
            }
        }

        return false;
    }

    private void KeepPlain(Zone zone)
    {
        plain = zone;
        codes = [];
    }
}
