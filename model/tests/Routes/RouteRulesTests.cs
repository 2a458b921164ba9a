using Entry = Manet.Model.RouteRules<Manet.Model.Execution, bool, Manet.Model.SeqNo, int, Manet.Model.NodeId>.Entry;
using Rules = Manet.Model.RouteRules<Manet.Model.Execution, bool, Manet.Model.SeqNo, int, Manet.Model.NodeId>;

namespace Manet.Model.Tests.Routes;

/// <summary>
/// Each rule against its documented meaning, for every entry and advertisement of a small world. A proof cannot do
/// this: a rule that is too strict is still loop-free. The world's numbers lie on both sides of the wrap-around.
/// </summary>
public class RouteRulesTests
{
    private const int Infinite = Route.InfiniteHops;

    private static readonly NodeId Old = new(1);
    private static readonly NodeId Sender = new(2);
    private static readonly Entry Absent = new(false, false, false, false, default, Infinite, NodeId.None);
    private static readonly bool[] Either = [false, true];
    private static readonly int[] Distances = [0, 1, 2, 3, Infinite];
    private static readonly int[] Ages = [-2, -1, 0, 1, 2];

    private static readonly Entry[] Entries =
    [
        Absent,
        .. from valid in Either
        from hops in Distances[1..]
        select new Entry(true, valid, false, false, default, hops, Old),
        .. from valid in Either
        from confirmed in Either
        from age in Ages
        from hops in Distances[1..]
        select new Entry(true, valid, true, confirmed, Number(age), hops, Old),
    ];

    private static readonly (Entry Entry, Rules.AdvertisedDistance Heard)[] World =
    [
        .. from entry in Entries
        from age in Ages
        from hops in Distances
        select (entry, new Rules.AdvertisedDistance(Number(age), hops)),
    ];

    [Theory]
    [InlineData(EqualNumberRule.SenderCloser)]
    [InlineData(EqualNumberRule.ShorterOrInvalid)]
    public void An_advertisement_is_installed_if_it_is_fresher_or_the_reading_waives_the_test(EqualNumberRule rule) =>
        ForAll(
            (entry, heard) =>
            {
                var reading = new RouteReading { EqualNumber = rule };
                bool isBetter =
                    rule == EqualNumberRule.SenderCloser
                        ? heard.Hops < entry.Hops
                        : !entry.Valid || Further(heard.Hops) < entry.Hops;
                var installed = new Entry(true, true, true, true, heard.Number, Further(heard.Hops), Sender);
                var tested =
                    !entry.Numbered
                    || Age(heard.Number) > Age(entry.Number)
                    || (heard.Number == entry.Number && isBetter)
                        ? installed
                        : entry;

                Assert.Equal((tested, tested, tested), Taken(reading));
                Assert.Equal((tested, installed, tested), Taken(reading with { Reverse = InstallRule.Overwrite }));
                Assert.Equal((tested, tested, installed), Taken(reading with { Hello = InstallRule.Overwrite }));
                Assert.Equal(
                    (entry.Confirmed ? tested : installed, tested, tested),
                    Taken(reading with { UnconfirmedYields = true })
                );

                (Entry, Entry, Entry) Taken(RouteReading by) =>
                    (
                        Rules.Apply(Rule.Accept, by, entry, heard, Sender),
                        Rules.Apply(Rule.Reverse, by, entry, heard, Sender),
                        Rules.Apply(Rule.Hello, by, entry, heard, Sender)
                    );
            }
        );

    [Theory]
    [InlineData(EqualNumberRule.SenderCloser)]
    [InlineData(EqualNumberRule.ShorterOrInvalid)]
    public void An_advertisement_may_be_relayed_once_offered_and_only_if_taking_it_would_gain_nothing(
        EqualNumberRule rule
    ) =>
        ForAll(
            (entry, heard) =>
            {
                var reading = new RouteReading { EqualNumber = rule };
                int hops = entry.Valid || rule == EqualNumberRule.SenderCloser ? entry.Hops : Infinite;
                bool gains =
                    !entry.Numbered
                    || Age(heard.Number) > Age(entry.Number)
                    || (heard.Number == entry.Number && Further(heard.Hops) < hops);

                Assert.Equal(!gains, Rules.CanRelay(reading, entry, heard));
                Assert.True(Rules.CanRelay(reading, Rules.Apply(Rule.Accept, reading, entry, heard, Sender), heard));
                Assert.Equal(heard with { Hops = Further(heard.Hops) }, Rules.Relay(heard));
            }
        );

    [Fact]
    public void Only_a_valid_numbered_entry_is_stated_and_never_as_newer_than_it_is() =>
        ForAll(
            (entry, heard) =>
            {
                Assert.Equal(entry is { Valid: true, Numbered: true }, Rules.CanAdvertise(entry));
                Assert.Equal(
                    entry is { Valid: true, Numbered: true } && Age(heard.Number) <= Age(entry.Number),
                    Rules.CanRestate(entry, heard)
                );
                Assert.Equal(new(entry.Number, entry.Hops), Rules.Advertise(entry));
                Assert.Equal(new(heard.Number, entry.Hops), Rules.Restate(entry, heard));
            }
        );

    [Theory]
    [InlineData(BrokenRule.Keep, EqualNumberRule.SenderCloser, 0, true)]
    [InlineData(BrokenRule.Keep, EqualNumberRule.ShorterOrInvalid, 0, true)]
    [InlineData(BrokenRule.Infinite, EqualNumberRule.SenderCloser, 0, false)]
    [InlineData(BrokenRule.Infinite, EqualNumberRule.ShorterOrInvalid, 0, false)]
    [InlineData(BrokenRule.Bump, EqualNumberRule.SenderCloser, 1, false)]
    [InlineData(BrokenRule.Bump, EqualNumberRule.ShorterOrInvalid, 1, true)]
    public void A_break_an_expiry_and_an_error_with_no_number_invalidate_alike_and_once(
        BrokenRule broken,
        EqualNumberRule rule,
        int bump,
        bool keepsHops
    ) =>
        ForAll(
            (entry, heard) =>
            {
                var reading = new RouteReading { Broken = broken, EqualNumber = rule };
                var invalid = entry with
                {
                    Valid = false,
                    Number = Number(Age(entry.Number) + (entry.Numbered ? bump : 0)),
                    Hops = keepsHops ? entry.Hops : Infinite,
                };

                foreach (var cause in (Rule[])[Rule.Invalidate, Rule.Expire, Rule.Error])
                {
                    Assert.Equal(entry.Valid ? invalid : entry, Rules.Apply(cause, reading, entry, heard, Sender));
                }
            }
        );

    [Theory]
    [InlineData(ErrorRule.Copy)]
    [InlineData(ErrorRule.CopyIfNotOlder)]
    [InlineData(ErrorRule.CopyIfNewer)]
    [InlineData(ErrorRule.Max)]
    [InlineData(ErrorRule.BumpMax)]
    [InlineData(ErrorRule.BumpMaxIfNotOlder)]
    public void An_error_withdraws_a_valid_route_with_the_number_that_its_reading_gives(ErrorRule rule) =>
        ForAll(
            (entry, heard) =>
            {
                var stored = Age(entry.Number);
                var reported = Age(heard.Number);
                int? left = !entry.Numbered
                    ? reported
                    : rule switch
                    {
                        ErrorRule.Copy => reported,
                        ErrorRule.CopyIfNotOlder when reported >= stored => reported,
                        ErrorRule.CopyIfNewer when reported > stored => reported,
                        ErrorRule.Max => Math.Max(stored, reported),
                        ErrorRule.BumpMax => Math.Max(stored + 1, reported),
                        ErrorRule.BumpMaxIfNotOlder when reported >= stored => Math.Max(stored + 1, reported),
                        _ => null,
                    };

                var expected =
                    entry.Valid && left is { } age
                        ? entry with
                        {
                            Valid = false,
                            Numbered = true,
                            Number = Number(age),
                        }
                        : entry;
                Assert.Equal(expected, Rules.Apply(Rule.Error, new() { Error = rule }, entry, heard, Sender));
            }
        );

    [Fact]
    public void An_entry_is_forgotten_only_where_the_reading_allows() =>
        ForAll(
            (entry, heard) =>
            {
                Assert.Equal(
                    Absent,
                    Rules.Apply(Rule.Expire, new() { Expiry = ExpiryRule.Delete }, entry, heard, Sender)
                );
                Assert.Equal(
                    entry with
                    {
                        Valid = false,
                    },
                    Rules.Apply(Rule.Expire, new() { Expiry = ExpiryRule.Lapse }, entry, heard, Sender)
                );
                Assert.Equal(entry, Rules.Apply(Rule.Delete, new(), entry, heard, Sender));
                Assert.Equal(
                    entry.Valid ? entry : Absent,
                    Rules.Apply(Rule.Delete, new() { DeletesInvalid = true }, entry, heard, Sender)
                );
            }
        );

    [Fact]
    public void A_neighbour_that_states_no_number_gives_an_unconfirmed_route_of_one_hop() =>
        ForAll(
            (entry, heard) =>
            {
                Assert.Equal(entry, Heard(UnnumberedRule.Unused));
                Assert.Equal(
                    new(true, true, entry.Numbered, false, entry.Number, 1, Sender),
                    Heard(UnnumberedRule.KeepNumber)
                );
                Assert.Equal(new(true, true, false, false, default, 1, Sender), Heard(UnnumberedRule.ForgetNumber));

                Entry Heard(UnnumberedRule rule) =>
                    Rules.Apply(Rule.Unnumbered, new() { Unnumbered = rule }, entry, heard, Sender);
            }
        );

    [Fact]
    public void A_nodes_own_number_never_goes_back() =>
        ForAll(
            (entry, heard) =>
                Assert.Equal(
                    Number(Math.Max(Age(entry.Number), Age(heard.Number))),
                    Rules.RaiseOwn(entry.Number, heard.Number)
                )
        );

    private static SeqNo Number(int age) => new(unchecked((uint)age));

    private static int Age(SeqNo number) => unchecked((int)number.Value);

    private static int Further(int hops) => (int)Math.Min(hops + 1L, Infinite);

    private static void ForAll(Action<Entry, Rules.AdvertisedDistance> assert)
    {
        foreach (var (entry, heard) in World)
        {
            assert(entry, heard);
        }
    }
}
