using static Manet.Smt.Vocabulary;

namespace Manet.Smt;

/// <summary>
/// The clocks beside the <see cref="Vocabulary"/>. Times are whole numbers of any unit, however small.
/// </summary>
internal static class ClockFields
{
    public const string Packet = "Packet";

    // The durations. The theorem is true for all values that meet its inequality.
    public static readonly Field Lifetime = new("lifetime", Int);
    public static readonly Field Refresh = new("refresh", Int);
    public static readonly Field Outage = new("outage", Int);
    public static readonly Field Delay = new("delay", Int);
    public static readonly Field HoldDown = new("hold-down", Int);
    public static readonly Field QuietTime = new("quiet-time", Int);

    public static readonly Field Now = new("now", Int);

    /// <summary>A time that the step is free to choose.</summary>
    public static readonly Field AnyTime = new("any-time", Int);

    /// <summary>The data packet that the step sends or takes.</summary>
    public static readonly Field ThePacket = new("packet", Packet);

    /// <summary>When a route ends, unless it is prolonged.</summary>
    public static readonly Field Expires = new("expires", Int, RouteSort);

    /// <summary>Whether a node keeps its summary with no timer, and will start a hold-down when it stops.</summary>
    public static readonly Field Holding = new("holding", Bool, Node);

    /// <summary>When a node that is not holding its summary ends its hold-down or its quiet time.</summary>
    public static readonly Field WaitsUntil = new("waits-until", Int, Node);
    public static readonly Field Quiet = new("quiet", Bool, Node);
    public static readonly Field AdvertisedAt = new("advertised-at", Int, Advert);

    // Only packets that will arrive travel. For the others it is enough to know when a route's run of losses began.
    public static readonly Field Travels = new("travels", Bool, Packet);
    public static readonly Field Addressee = new("addressee", Node, Packet);
    public static readonly Field ForwardedAt = new("forwarded-at", Int, Packet);
    public static readonly Field Losing = new("losing", Bool, RouteSort);
    public static readonly Field LosingSince = new("losing-since", Int, RouteSort);

    /// <summary>
    /// Bookkeeping that no guard reads: the packet of a route that will make its next hop wait longer.
    /// </summary>
    public static readonly Field Reminder = new("reminder", Packet, RouteSort);

    public static IReadOnlyList<Field> Durations => [Lifetime, Refresh, Outage, Delay, HoldDown, QuietTime];

    public static IReadOnlyList<Field> All =>
        [
            .. Durations,
            Now,
            AnyTime,
            ThePacket,
            Expires,
            Holding,
            WaitsUntil,
            Quiet,
            AdvertisedAt,
            Travels,
            Addressee,
            ForwardedAt,
            Losing,
            LosingSince,
            Reminder,
        ];

    public static Term EveryPacket(this State state, Func<Term, Term> body) =>
        Term.ForAll("p", Packet, packet => state[Travels, packet].Implies(body(packet)));
}
