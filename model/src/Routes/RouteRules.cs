using System.Runtime.CompilerServices;

namespace Manet.Model;

/// <summary>Every way in which a route entry can change.</summary>
internal enum Rule
{
    Accept,
    Reverse,
    Hello,
    Unnumbered,
    Invalidate,
    Error,
    Expire,
    Delete,
}

/// <summary>
/// The route rules, for one node's entry for one destination. They are written once: over <see cref="Execution"/> they
/// are the code that protocols run, and over terms they are the formulas that Z3 proves.
/// </summary>
internal static class RouteRules<TLogic, TBool, TNumber, THops, TNode>
    where TLogic : ILogic<TBool, TNumber, THops, TNode>
{
    /// <summary>
    /// <c>Numbered</c> says that a number is stored; <c>Confirmed</c> is RFC 3561's "valid destination sequence number"
    /// flag.
    /// </summary>
    public readonly record struct Entry(
        TBool Exists,
        TBool Valid,
        TBool Numbered,
        TBool Confirmed,
        TNumber Number,
        THops Hops,
        TNode Next
    );

    /// <summary>A sender's statement of the destination's number and of its own distance.</summary>
    public readonly record struct AdvertisedDistance(TNumber Number, THops Hops);

    public static Entry Absent => new(False, False, False, False, TLogic.NoNumber, TLogic.Infinity, TLogic.NoNode);

    private static TBool True => TLogic.Truth(true);

    private static TBool False => TLogic.Truth(false);

    /// <summary>
    /// The entry after a rule. Accept, Reverse and Hello take an advertisement that <paramref name="from"/> sent; for
    /// Hello and Unnumbered, <paramref name="from"/> is the destination. Error uses only the distance's number, which
    /// may be any number.
    /// </summary>
    public static Entry Apply(Rule rule, RouteReading reading, Entry entry, AdvertisedDistance heard, TNode from) =>
        rule switch
        {
            Rule.Accept => If(TakesReply(reading, entry, heard), Install(heard, from), entry),
            Rule.Reverse => Take(reading.Reverse, reading, entry, heard, from),
            Rule.Hello => Take(reading.Hello, reading, entry, heard, from),
            Rule.Unnumbered => HearUnnumbered(reading, entry, from),
            Rule.Invalidate => Invalidate(reading, entry),
            Rule.Error => HearError(reading, entry, heard.Number),
            Rule.Expire => Expire(reading, entry),
            _ => reading.DeletesInvalid ? If(entry.Valid, entry, Absent) : entry,
        };

    /// <summary>Whether <see cref="Rule.Accept"/> installs a route. If not, it leaves the entry as it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TBool TakesReply(RouteReading reading, Entry entry, AdvertisedDistance heard) =>
        TLogic.Or(Accepts(reading, entry, heard), YieldsToAnyReply(reading, entry));

    /// <summary>The acceptance rule: no stored number, a newer number, or the same number and a better route.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TBool Accepts(RouteReading reading, Entry entry, AdvertisedDistance heard)
    {
        var better =
            reading.EqualNumber == EqualNumberRule.SenderCloser
                ? TLogic.Fewer(heard.Hops, entry.Hops)
                : TLogic.Or(TLogic.Not(entry.Valid), TLogic.Fewer(TLogic.Further(heard.Hops), entry.Hops));
        var fresher = TLogic.Or(
            TLogic.Newer(heard.Number, entry.Number),
            TLogic.And(TLogic.Same(heard.Number, entry.Number), better)
        );
        return TLogic.Or(TLogic.Not(entry.Numbered), fresher);
    }

    public static TBool CanAdvertise(Entry entry) => TLogic.And(entry.Valid, entry.Numbered);

    public static AdvertisedDistance Advertise(Entry entry) => new(entry.Number, entry.Hops);

    public static AdvertisedDistance AdvertiseSelf(TNumber own) => new(own, TLogic.NoHops);

    /// <summary>
    /// A node may pass on what it heard, one hop longer, once its own entry has nothing to gain from it.
    /// </summary>
    public static TBool CanRelay(RouteReading reading, Entry entry, AdvertisedDistance heard)
    {
        var hops =
            reading.EqualNumber == EqualNumberRule.ShorterOrInvalid
                ? TLogic.IfHops(entry.Valid, entry.Hops, TLogic.Infinity)
                : entry.Hops;
        var asShort = TLogic.And(
            TLogic.Same(entry.Number, heard.Number),
            TLogic.Not(TLogic.Fewer(TLogic.Further(heard.Hops), hops))
        );
        return TLogic.And(entry.Numbered, TLogic.Or(TLogic.Newer(entry.Number, heard.Number), asShort));
    }

    public static AdvertisedDistance Relay(AdvertisedDistance heard) => new(heard.Number, TLogic.Further(heard.Hops));

    /// <summary>
    /// A node may pass on a number that it heard with its own distance, if its valid entry is at least that new.
    /// </summary>
    public static TBool CanRestate(Entry entry, AdvertisedDistance heard) =>
        TLogic.And(CanAdvertise(entry), TLogic.Not(TLogic.Newer(heard.Number, entry.Number)));

    public static AdvertisedDistance Restate(Entry entry, AdvertisedDistance heard) => new(heard.Number, entry.Hops);

    public static TNumber RaiseOwn(TNumber own, TNumber atLeast) => Newest(own, atLeast);

    private static Entry Take(
        InstallRule how,
        RouteReading reading,
        Entry entry,
        AdvertisedDistance heard,
        TNode from
    ) => If(how == InstallRule.Overwrite ? True : Accepts(reading, entry, heard), Install(heard, from), entry);

    /// <summary>The entry that an advertisement gives, if it is taken.</summary>
    public static Entry Install(AdvertisedDistance heard, TNode from) =>
        new(True, True, True, True, heard.Number, TLogic.Further(heard.Hops), from);

    private static TBool YieldsToAnyReply(RouteReading reading, Entry entry) =>
        reading.UnconfirmedYields ? TLogic.Not(entry.Confirmed) : False;

    private static Entry HearUnnumbered(RouteReading reading, Entry entry, TNode from)
    {
        var direct = new Entry(True, True, False, False, TLogic.NoNumber, TLogic.Further(TLogic.NoHops), from);
        return reading.Unnumbered switch
        {
            UnnumberedRule.KeepNumber => direct with { Numbered = entry.Numbered, Number = entry.Number },
            UnnumberedRule.ForgetNumber => direct,
            _ => entry,
        };
    }

    private static Entry Invalidate(RouteReading reading, Entry entry)
    {
        // Where any route beats an invalid one, the hops can stay: an expanding ring search starts from them.
        bool keepsHops =
            reading.Broken == BrokenRule.Keep
            || (reading.Broken == BrokenRule.Bump && reading.EqualNumber == EqualNumberRule.ShorterOrInvalid);
        var number = reading.Broken == BrokenRule.Bump ? Bumped(entry) : entry.Number;
        return If(
            entry.Valid,
            entry with
            {
                Valid = False,
                Number = number,
                Hops = keepsHops ? entry.Hops : TLogic.Infinity,
            },
            entry
        );
    }

    private static Entry HearError(RouteReading reading, Entry entry, TNumber reported)
    {
        if (reading.Error == ErrorRule.AsBroken)
        {
            return Invalidate(reading, entry);
        }

        var obeyed = reading.Error switch
        {
            ErrorRule.CopyIfNewer => TLogic.Newer(reported, entry.Number),
            ErrorRule.CopyIfNotOlder or ErrorRule.BumpMaxIfNotOlder => TLogic.Not(TLogic.Newer(entry.Number, reported)),
            _ => True,
        };
        var number = reading.Error switch
        {
            ErrorRule.Max => Newest(entry.Number, reported),
            ErrorRule.BumpMax or ErrorRule.BumpMaxIfNotOlder => Newest(Bumped(entry), reported),
            _ => reported,
        };
        var withdrawn = entry with
        {
            Valid = False,
            Numbered = True,
            Number = TLogic.IfNumber(entry.Numbered, number, reported),
        };
        return If(TLogic.And(entry.Valid, TLogic.Or(obeyed, TLogic.Not(entry.Numbered))), withdrawn, entry);
    }

    private static Entry Expire(RouteReading reading, Entry entry) =>
        reading.Expiry switch
        {
            ExpiryRule.Delete => Absent,
            ExpiryRule.Lapse => entry with { Valid = False },
            _ => Invalidate(reading, entry),
        };

    private static TNumber Bumped(Entry entry) =>
        TLogic.IfNumber(entry.Numbered, TLogic.Next(entry.Number), entry.Number);

    private static TNumber Newest(TNumber first, TNumber second) =>
        TLogic.IfNumber(TLogic.Newer(second, first), second, first);

    private static Entry If(TBool condition, Entry then, Entry otherwise) =>
        new(
            TLogic.IfTruth(condition, then.Exists, otherwise.Exists),
            TLogic.IfTruth(condition, then.Valid, otherwise.Valid),
            TLogic.IfTruth(condition, then.Numbered, otherwise.Numbered),
            TLogic.IfTruth(condition, then.Confirmed, otherwise.Confirmed),
            TLogic.IfNumber(condition, then.Number, otherwise.Number),
            TLogic.IfHops(condition, then.Hops, otherwise.Hops),
            TLogic.IfNode(condition, then.Next, otherwise.Next)
        );
}
