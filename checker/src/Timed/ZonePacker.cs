using System.Runtime.CompilerServices;

namespace Manet.Checker.Timed;

/// <summary>A zone as a search keeps it. Only the <see cref="ZonePacker"/> that made it can read it.</summary>
internal readonly record struct PackedZone(byte[] Bytes);

/// <summary>
/// Packs zones exactly. An instant that lies a fixed time from an earlier one, its leader, is stored as that time, so
/// only the leaders need a matrix. Bounds are sums of a few durations, so each is stored as its number among those met.
/// </summary>
internal sealed class ZonePacker
{
    private const int More = 0x80;

    private readonly Dictionary<long, int> codes = [];
    private readonly List<long> bounds = [];
    private readonly List<byte> bytes = [];
    private readonly List<int> leaders = [];

    public PackedZone Pack(Zone zone)
    {
        bytes.Clear();
        leaders.Clear();
        Write(zone.Count);
        for (int instant = 0; instant < zone.Count; instant++)
        {
            int leader = LeaderOf(zone, instant);
            Write(leader);
            if (leader != instant)
            {
                WriteBound(zone[instant, leader]);
                continue;
            }

            foreach (int other in leaders)
            {
                WriteBound(zone[instant, other]);
                WriteBound(zone[other, instant]);
            }

            leaders.Add(instant);
        }

        return new([.. bytes]);
    }

    public Zone Unpack(PackedZone packed)
    {
        var reader = new Reader(packed.Bytes, bounds);
        int count = reader.Number();
        var zone = Zone.Blank(count);
        Span<int> leaderOf = stackalloc int[count];
        for (int instant = 0; instant < count; instant++)
        {
            int leader = leaderOf[instant] = reader.Number();
            if (leader != instant)
            {
                long offset = reader.Bound();
                zone.Place(instant, leader, offset, offset);
                continue;
            }

            zone[instant, instant] = 0;
            for (int other = 0; other < instant; other++)
            {
                if (leaderOf[other] == other)
                {
                    zone[instant, other] = reader.Bound();
                    zone[other, instant] = reader.Bound();
                }
                else
                {
                    zone.Relate(instant, other, through: leaderOf[other]);
                }
            }
        }

        return zone;
    }

    /// <summary>
    /// Whether a packed zone holds all of another of the same instants. Its other bounds follow from these.
    /// </summary>
    public bool Includes(PackedZone packed, Zone zone)
    {
        var reader = new Reader(packed.Bytes, bounds);
        int count = reader.Number();
        leaders.Clear();
        for (int instant = 0; instant < count; instant++)
        {
            int leader = reader.Number();
            if (leader != instant)
            {
                long offset = reader.Bound();
                if (zone[instant, leader] > offset || zone[leader, instant] > -offset)
                {
                    return false;
                }

                continue;
            }

            foreach (int other in leaders)
            {
                if (zone[instant, other] > reader.Bound() || zone[other, instant] > reader.Bound())
                {
                    return false;
                }
            }

            leaders.Add(instant);
        }

        return true;
    }

    private int LeaderOf(Zone zone, int instant)
    {
        foreach (int leader in leaders)
        {
            if (zone[instant, leader] == -zone[leader, instant])
            {
                return leader;
            }
        }

        return instant;
    }

    private void WriteBound(long bound)
    {
        if (!codes.TryGetValue(bound, out int code))
        {
            code = codes[bound] = bounds.Count;
            bounds.Add(bound);
        }

        Write(code);
    }

    /// <summary>Seven bits to a byte, the lowest first.</summary>
    private void Write(int number)
    {
        for (; number >= More; number >>= 7)
        {
            bytes.Add((byte)(number | More));
        }

        bytes.Add((byte)number);
    }

    private struct Reader(byte[] bytes, List<long> bounds)
    {
        private int at;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public long Bound() => bounds[Number()];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Number()
        {
            int number = 0;
            for (int shift = 0; ; shift += 7)
            {
                int next = bytes[at++];
                number |= (next & ~More) << shift;
                if (next < More)
                {
                    return number;
                }
            }
        }
    }
}
