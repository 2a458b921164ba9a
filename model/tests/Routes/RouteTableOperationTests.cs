using FsCheck;
using FsCheck.Fluent;

namespace Manet.Model.Tests.Routes;

public class RouteTableOperationTests
{
    private static readonly NodeNames Names = new(["S", "A", "B", "D"]);
    private static readonly NodeId Self = new(0);
    private static readonly NodeId A = new(1);
    private static readonly NodeId B = new(2);
    private static readonly NodeId D = new(3);

    // No two rules act alike under it, so an operation that runs the wrong one shows.
    private static readonly RouteReading Reading = new()
    {
        Hello = InstallRule.Overwrite,
        UnconfirmedYields = true,
        Unnumbered = UnnumberedRule.KeepNumber,
        Error = ErrorRule.Copy,
        Expiry = ExpiryRule.Lapse,
        DeletesInvalid = true,
    };

    private static readonly Gen<Step[]> Histories = (
        from rule in Gen.Elements(Enum.GetValues<Rule>())
        from destination in Gen.Elements(Self, A, D)
        from sender in Gen.Elements(A, B)
        from number in Gen.Choose(1, 4)
        from hops in Gen.Choose(0, 2)
        select new Step(
            rule,
            rule is Rule.Hello or Rule.Unnumbered ? destination : sender,
            Advert(destination, (uint)number, hops)
        )
    ).ArrayOf(12);

    private static RouteTable Empty => new(Self, Reading);

    [Fact]
    public void An_operation_applies_its_rule_to_one_entry_and_keeps_the_precursors() =>
        ForEachStep(
            (before, step, after) =>
            {
                var destination = step.Heard.Destination;
                var entry = before.EntryFor(step.Heard.Destination);
                var expected =
                    destination == Self
                        ? entry
                        : RouteRules<Execution, bool, SeqNo, int, NodeId>.Apply(
                            step.Rule,
                            Reading,
                            entry,
                            step.Heard.AdvertisedDistance,
                            step.From
                        );

                Assert.Equal(expected, after.EntryFor(destination));
                Assert.Equal(expected.Exists, after[destination] is not null);
                Assert.Equal(expected == entry, ReferenceEquals(before, after));
                Assert.Equal(before.Entries.Remove(destination), after.Entries.Remove(destination));
                Assert.Equal(
                    expected.Exists ? before[destination]?.Precursors ?? default : default,
                    after[destination]?.Precursors ?? default
                );
            }
        );

    [Fact]
    public void Every_view_of_a_table_shows_its_valid_routes_and_no_others() =>
        ForEachStep(
            (before, _, table) =>
            {
                NodeId[] valid = [.. Names.Ids.Where(node => table.EntryFor(node).Valid)];
                List<NodeId> changed = [];
                table.AddChangesSince(before, changed);

                Assert.Equal(
                    valid.Select(node => KeyValuePair.Create(node, new Hop(table[node]!.NextHop, table[node]!.Hops))),
                    table.Hops
                );
                Assert.Equal(
                    Names.Ids.Where(node => before.NextHop(node) != table.NextHop(node)),
                    changed.OrderBy(node => node.Index)
                );
                foreach (var node in Names.Ids)
                {
                    var entry = table.EntryFor(node);
                    Assert.Equal(entry.Valid ? entry.Next : NodeId.None, table.NextHop(node));
                    Assert.Equal(valid.Where(destination => table[destination]!.NextHop == node), table.Through(node));
                    Assert.Equal(
                        entry is { Valid: true, Numbered: true } ? Advert(node, entry.Number.Value, entry.Hops) : null,
                        table.Advertise(node)
                    );
                }
            }
        );

    [Fact]
    public void What_was_heard_is_passed_on_only_by_a_table_that_stands_behind_it()
    {
        var table = Empty.Accept(A, Advert(D, 5, 1));

        Assert.Equal(Advert(D, 4, 8), table.Relay(Advert(D, 4, 7)));
        Assert.Equal(Advert(D, 4, 2), table.Restate(Advert(D, 4, 7)));
        Assert.Null(table.Relay(Advert(D, 6, 7)));
        Assert.Null(table.Restate(Advert(D, 6, 7)));
        Assert.Equal(Advert(Self, 1, 3), table.Relay(Advert(Self, 1, 2)));
    }

    [Fact]
    public void A_route_to_the_node_itself_is_stored_if_the_reading_allows() =>
        Assert.Equal(A, new RouteTable(Self, new() { SelfRoutes = true }).Accept(A, Advert(Self, 1, 1)).NextHop(Self));

    [Fact]
    public void The_own_number_starts_at_one_and_only_rises()
    {
        var table = new RouteTable(Self, Reading, new SeqNo(7));

        Assert.Equal(Advert(Self, 1, 0), Empty.AdvertiseSelf());
        Assert.Same(table, table.RaiseOwnNumber(new(6)));
        Assert.Equal(Advert(Self, 9, 0), table.RaiseOwnNumber(new(9)).AdvertiseSelf());
    }

    [Fact]
    public void Precursors_belong_to_an_entry()
    {
        var table = Empty.Accept(A, Advert(D, 5, 1)).AddPrecursors(D, [A]).AddPrecursors(D, [B]);

        Assert.Equal([A, B], table[D]!.Precursors);
        Assert.Equal([B], table.SetPrecursors(D, [B])[D]!.Precursors);
        Assert.Same(table, table.AddPrecursors(D, [A]).AddPrecursors(B, [A]).SetPrecursors(B, [A]));
    }

    [Fact]
    public void Tables_are_equal_by_node_number_and_entries()
    {
        RouteTable[] Different() => [Empty, new(A, Reading), Empty.RaiseOwnNumber(new(2)), Empty.HearUnnumbered(A)];

        Assert.All(Different(), (table, at) =>
            Assert.Equal(
                Different().Select((_, other) => other == at),
                Different().Select(other => table.Equals((object)other))
            )
        );
        Assert.Equal(
            Different().Select(table => table.GetHashCode()),
            Different().Select(table => table.GetHashCode())
        );
        Assert.False(Empty.Equals(null));
    }

    [Fact]
    public void A_row_says_all_that_an_entry_holds()
    {
        var table = Empty
            .HearUnnumbered(A)
            .HearHello(Advert(B, 3, 0))
            .HearUnnumbered(B)
            .Accept(A, Advert(D, 5, 1))
            .AddPrecursors(D, [B]);

        Assert.Equal(
            [
                new("own number", "", "1"),
                new("route", "A", "via A, 1 hop, no number"),
                new("route", "B", "via B, 1 hop, seq 3 unconfirmed"),
                new StateRow("route", "D", "via A, 2 hops, seq 5, precursors {B}"),
            ],
            table.Describe(Names)
        );
        Assert.Equal("invalid, infinite hops, seq 6, precursors {B}", table.Invalidate(D).Describe(Names).Last().Value);
    }

    private static Advertisement Advert(NodeId destination, uint number, int hops) =>
        new(destination, new(new(number), hops));

    private static void ForEachStep(Action<RouteTable, Step, RouteTable> assert) => Seeded.ForAll(Histories, history =>
        {
            var table = Empty;
            foreach (var step in history)
            {
                var after = step.On(table);
                assert(table, step, after);
                table = after.AddPrecursors(step.Heard.Destination, [step.From]);
            }
        });

    private sealed record Step(Rule Rule, NodeId From, Advertisement Heard)
    {
        public RouteTable On(RouteTable table) =>
            Rule switch
            {
                Rule.Accept => table.Accept(From, Heard),
                Rule.Reverse => table.AcceptReverse(From, Heard),
                Rule.Hello => table.HearHello(Heard),
                Rule.Unnumbered => table.HearUnnumbered(Heard.Destination),
                Rule.Invalidate => table.Invalidate(Heard.Destination),
                Rule.Error => table.HearError(Heard.Destination, Heard.Number),
                Rule.Expire => table.Expire(Heard.Destination),
                _ => table.Delete(Heard.Destination),
            };
    }
}
