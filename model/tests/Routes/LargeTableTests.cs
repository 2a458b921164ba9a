using Rules = Manet.Model.RouteRules<Manet.Model.Execution, bool, Manet.Model.SeqNo, int, Manet.Model.NodeId>;

namespace Manet.Model.Tests.Routes;

/// <summary>The tables that keep their routes side by side behave as those that keep them in a map.</summary>
public sealed class LargeTableTests
{
    private readonly Random random = new(1);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_table_that_takes_long_lists_equals_one_that_takes_each_advertisement_alone(bool isLenient)
    {
        var reading = new RouteReading
        {
            SelfRoutes = isLenient,
            UnconfirmedYields = isLenient,
            Expiry = ExpiryRule.Delete,
        };
        var plain = new RouteTable(new(7), reading);
        var large = plain;
        for (uint round = 0; round < 60; round++)
        {
            var plainBefore = plain;
            var largeBefore = large;
            var from = Any();
            Advertisement[] heard =
            [
                .. Enumerable
                    .Range(0, 80)
                    .Select(_ => new Advertisement(Any(), new(new SeqNo(round / 8), random.Next(5)))),
            ];
            plain = heard.Aggregate(plain, (table, advertisement) => table.Accept(from, advertisement));
            large = large.AcceptAll(from, heard);
            Assert.Same(large, large.AcceptAll(from, [.. heard.Where(one => large.Accept(from, one) == large)]));

            var broken = Any();
            var expired = Any();
            var used = Any();
            NodeSet precursors = round is 40 or 50 ? [from] : [];
            plain = plain.Invalidate(broken).Expire(expired).AddPrecursors(used, precursors);
            large = large.Invalidate(broken).Expire(expired).AddPrecursors(used, precursors);

            Assert.Equal((plain, plain.GetHashCode()), (large, large.GetHashCode()));
            Assert.Equal(plain.Entries.Keys, large.Destinations);
            Assert.Equal((plain[broken], plain.Advertise(used)), (large[broken], large.Advertise(used)));
            Assert.Equal(Changes(plainBefore, plain), Changes(largeBefore, large));
        }

        Assert.True(large.Entries.Count > DenseRoutes.LeastEntries);
    }

    [Theory]
    [InlineData(1, 2045)]
    [InlineData(1, 2046)]
    [InlineData(1, Route.InfiniteHops)]
    [InlineData(131_070, 0)]
    [InlineData(131_071, 0)]
    public void A_large_table_holds_any_next_hop_and_distance(int from, int hops)
    {
        Advertisement[] all = [.. Enumerable.Range(1, 200).Select(index => new Advertisement(new(index), default))];
        var table = new RouteTable(new(0), new()).AcceptAll(new(1), all.AsSpan(1)).AcceptAll(new(1), all);
        var far = new Advertisement(new(5), new(new SeqNo(1), hops));
        var expected = new RouteTable(new(0), new()).Accept(new(from), far)[far.Destination];

        Assert.All([table.Accept(new(from), far), table.AcceptAll(new(from), [far])], next =>
            Assert.Equal(table.Entries.Set(far.Destination, expected!), next.Entries)
        );
    }

    [Fact]
    public void A_word_keeps_each_field_of_an_entry()
    {
        var table = DenseRoutes.Of(Many(precursors: []))!;

        Assert.All(Variants(), entry =>
        {
            var next = table.With(new(5), entry)!;
            Assert.Equal(entry, next[new(5)]);
            Assert.Equal(entry.Valid ? entry.Next : NodeId.None, next.NextHop(new(5)));
        });
        Assert.Null(DenseRoutes.Of(Many(precursors: [new NodeId(1)])));

        static NodeMap<Route> Many(NodeSet precursors) =>
            Enumerable
                .Range(0, DenseRoutes.LeastEntries)
                .Aggregate(default(NodeMap<Route>), (map, index) =>
                    map.Set(new(index), new(Variants()[0], precursors))
                );
    }

    [Fact]
    public void Routes_that_differ_in_any_one_field_are_unequal()
    {
        var routes = Routes();

        Assert.Equal(routes, Routes());
        Assert.All(routes, route => Assert.Single(Routes(), route.Equals));

        static Route[] Routes() =>
            [.. Variants().Select(entry => new Route(entry, [])), new(Variants()[0], [new NodeId(1)])];
    }

    [Fact]
    public void An_array_of_hops_shows_what_a_map_of_them_does()
    {
        var names = new NodeNames([.. Enumerable.Range(0, 40).Select(index => $"n{index}")]);
        var routes = new PackedHop[names.Count];
        var array = HopArray.Empty;
        var map = NextHops.Empty;
        for (int round = 0; round < 200; round++)
        {
            var arrayBefore = array;
            var mapBefore = map;
            var destination = new NodeId(random.Next(routes.Length));
            var hop = random.Next(2) == 0 ? null : new Hop(new(random.Next(2)), random.Next(1, 3));
            routes[destination.Index] = hop is null ? default : new(hop.Next, hop.Distance);
            array = array.With(routes);
            map = new(hop is null ? map.Table.Remove(destination) : map.Table.Set(destination, hop));

            Assert.Equal(map.Describe(names), array.Describe(names));
            Assert.Equal(map.Equals(mapBefore), ReferenceEquals(array, arrayBefore));
            Assert.Equal(Changes(mapBefore, map), Changes(arrayBefore, array));
        }
    }

    [Theory]
    [InlineData(-1, 1)]
    [InlineData(1 << 17, 1)]
    [InlineData(3, 0)]
    [InlineData(3, 1 << 15)]
    public void A_route_that_does_not_fit_a_word_is_refused(int next, int distance) =>
        Assert.Throws<ArgumentOutOfRangeException>(() => new PackedHop(new(next), distance));

    /// <summary>An entry, and others that differ from it in one field.</summary>
    private static Rules.Entry[] Variants()
    {
        var entry = Rules.Install(new(new SeqNo(9), 2), new(3));
        return
        [
            entry,
            entry with
            {
                Valid = false,
            },
            entry with
            {
                Numbered = false,
            },
            entry with
            {
                Confirmed = false,
            },
            entry with
            {
                Number = new(10),
            },
            entry with
            {
                Hops = Route.InfiniteHops,
            },
            entry with
            {
                Next = new(4),
            },
        ];
    }

    private static List<NodeId> Changes(Forwarding before, Forwarding after)
    {
        List<NodeId> changed = [];
        after.AddChanges(before, changed);
        return changed;
    }

    private NodeId Any() => new(random.Next(300));
}
