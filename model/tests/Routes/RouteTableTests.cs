namespace Manet.Model.Tests.Routes;

/// <summary>Each route rule under each reading, on x's entry for D.</summary>
public sealed class RouteTableTests
{
    private static readonly NodeNames Names = new(["x", "m", "n", "D"]);
    private static readonly NodeId X = new(0);
    private static readonly NodeId M = new(1);
    private static readonly NodeId N = new(2);
    private static readonly NodeId D = new(3);
    private static readonly RouteReading Rfc = new() { EqualNumber = EqualNumberRule.ShorterOrInvalid };

    private static Advertisement Advert(uint number, int hops, NodeId? destination = null) =>
        new(destination ?? D, new(new SeqNo(number), hops));

    /// <summary>A table whose route to D goes by m, with number 5 and 3 hops.</summary>
    private static RouteTable Table(RouteReading? reading = null) =>
        new RouteTable(X, reading ?? new()).Accept(M, Advert(5, 2));

    private static string? Entry(RouteTable table) => table.Describe(Names).FirstOrDefault(row => row.Key == "D").Value;

    [Theory]
    [InlineData(6u, 9, true, true)]
    [InlineData(5u, 1, true, true)]
    [InlineData(5u, 2, true, false)]
    [InlineData(5u, 3, false, false)]
    [InlineData(4u, 0, false, false)]
    [InlineData(2147483652u, 9, true, true)]
    [InlineData(2147483654u, 0, false, false)]
    public void A_valid_route_yields_to_a_newer_number_or_at_equal_numbers_to_a_closer_sender_or_a_shorter_route(
        uint number,
        int hops,
        bool senderCloser,
        bool shorter
    )
    {
        Assert.Equal(senderCloser ? N : M, Table().Accept(N, Advert(number, hops)).NextHop(D));
        Assert.Equal(shorter ? N : M, Table(Rfc).Accept(N, Advert(number, hops)).NextHop(D));
    }

    [Theory]
    [InlineData(EqualNumberRule.SenderCloser, BrokenRule.Keep, "invalid, 3 hops, seq 5", false)]
    [InlineData(EqualNumberRule.SenderCloser, BrokenRule.Infinite, "invalid, infinite hops, seq 5", true)]
    [InlineData(EqualNumberRule.SenderCloser, BrokenRule.Bump, "invalid, infinite hops, seq 6", false)]
    [InlineData(EqualNumberRule.ShorterOrInvalid, BrokenRule.Keep, "invalid, 3 hops, seq 5", true)]
    [InlineData(EqualNumberRule.ShorterOrInvalid, BrokenRule.Infinite, "invalid, infinite hops, seq 5", true)]
    [InlineData(EqualNumberRule.ShorterOrInvalid, BrokenRule.Bump, "invalid, 3 hops, seq 6", false)]
    public void Invalidation_happens_once_and_decides_whether_a_longer_route_with_the_old_number_is_taken(
        EqualNumberRule equal,
        BrokenRule broken,
        string entry,
        bool isTaken
    )
    {
        var table = Table(new() { EqualNumber = equal, Broken = broken }).Invalidate(D);

        Assert.Equal(entry, Entry(table));
        Assert.Same(table, table.Invalidate(D).HearError(D, new(9)));
        Assert.Equal(isTaken, table.Accept(N, Advert(5, 4)).Valid(D) is not null);
    }

    [Theory]
    [InlineData(ExpiryRule.Delete, null)]
    [InlineData(ExpiryRule.Lapse, "invalid, 3 hops, seq 5")]
    [InlineData(ExpiryRule.Invalidate, "invalid, infinite hops, seq 6")]
    public void Expiry_follows_its_reading(ExpiryRule rule, string? entry) =>
        Assert.Equal(entry, Entry(Table(new() { Expiry = rule }).Expire(D)));

    [Fact]
    public void Only_an_invalid_entry_is_deleted_and_only_if_the_reading_allows()
    {
        var deleting = Table(new() { DeletesInvalid = true });

        Assert.Same(deleting, deleting.Delete(D));
        Assert.Equal(new RouteTable(X, new()), deleting.Invalidate(D).Delete(D));
        Assert.NotNull(Table().Invalidate(D).Delete(D)[D]);
    }

    [Theory]
    [InlineData(ErrorRule.AsBroken, "6 6 6")]
    [InlineData(ErrorRule.Copy, "4 5 9")]
    [InlineData(ErrorRule.CopyIfNotOlder, "valid 5 9")]
    [InlineData(ErrorRule.Max, "5 5 9")]
    [InlineData(ErrorRule.BumpMax, "6 6 9")]
    [InlineData(ErrorRule.BumpMaxIfNotOlder, "valid 6 9")]
    [InlineData(ErrorRule.CopyIfNewer, "valid valid 9")]
    public void An_error_with_an_older_equal_or_newer_number_follows_its_reading(ErrorRule rule, string outcomes) =>
        Assert.Equal(
            outcomes.Split(' '),
            new uint[] { 4, 5, 9 }
                .Select(reported => Table(new() { Error = rule }).HearError(D, new(reported))[D]!)
                .Select(route => route.IsValid ? "valid" : $"{route.Number}")
        );

    [Theory]
    [InlineData(UnnumberedRule.Unused, "via m, 3 hops, seq 5")]
    [InlineData(UnnumberedRule.KeepNumber, "via D, 1 hop, seq 5 unconfirmed")]
    [InlineData(UnnumberedRule.ForgetNumber, "via D, 1 hop, no number")]
    public void A_neighbour_that_states_no_number_follows_its_reading(UnnumberedRule rule, string entry) =>
        Assert.Equal(entry, Entry(Table(new() { Unnumbered = rule }).HearUnnumbered(D)));

    [Fact]
    public void An_entry_with_no_number_is_not_advertised_or_incremented_and_takes_any_number()
    {
        var table = new RouteTable(
            X,
            Rfc with
            {
                Unnumbered = UnnumberedRule.KeepNumber,
                Error = ErrorRule.CopyIfNewer,
            }
        ).HearUnnumbered(D);

        Assert.Null(table.Advertise(D));
        Assert.Equal((false, 0u), (table.Invalidate(D)[D]!.HasNumber, table.Invalidate(D)[D]!.Number.Value));
        Assert.Equal("invalid, 1 hop, seq 4000000000 unconfirmed", Entry(table.HearError(D, new(4_000_000_000))));
        Assert.Equal("via n, 8 hops, seq 4000000000", Entry(table.Accept(N, Advert(4_000_000_000, 7))));
    }

    [Theory]
    [InlineData(false, "D")]
    [InlineData(true, "n")]
    public void An_unconfirmed_entry_yields_to_an_older_reply_only_if_the_reading_says_so(bool yields, string next)
    {
        var table = Table(new() { Unnumbered = UnnumberedRule.KeepNumber, UnconfirmedYields = yields });

        Assert.Same(table, table.Accept(N, Advert(4, 0)));
        Assert.Equal(next, Names[table.HearUnnumbered(D).Accept(N, Advert(4, 0)).NextHop(D)]);
    }

    [Fact]
    public void Hellos_and_reverse_routes_overwrite_only_if_their_own_reading_says_so()
    {
        var hello = Table(new() { Hello = InstallRule.Overwrite });
        var reverse = Table(new() { Reverse = InstallRule.Overwrite });

        Assert.Equal(
            ("via D, 1 hop, seq 4", "via n, 2 hops, seq 4"),
            (Entry(hello.HearHello(Advert(4, 0))), Entry(reverse.AcceptReverse(N, Advert(4, 1))))
        );
        Assert.Same(hello, hello.AcceptReverse(N, Advert(4, 1)));
        Assert.Same(reverse, reverse.HearHello(Advert(4, 0)));
    }

    [Fact]
    public void A_route_to_itself_is_stored_only_if_the_reading_allows()
    {
        Assert.Null(Table().Accept(M, Advert(5, 2, X))[X]);
        Assert.NotNull(Table(new() { SelfRoutes = true }).Accept(M, Advert(5, 2, X))[X]);
    }

    [Fact]
    public void It_advertises_a_valid_entry_and_its_own_number_which_only_rises()
    {
        var raised = Table().RaiseOwnNumber(new(7));

        Assert.Equal(
            (Advert(5, 3), null, null),
            (raised.Advertise(D), raised.Invalidate(D).Advertise(D), raised.Advertise(N))
        );
        Assert.Equal((Advert(1, 0, X), Advert(7, 0, X)), (Table().AdvertiseSelf(), raised.AdvertiseSelf()));
        Assert.Same(raised, raised.RaiseOwnNumber(new(6)));
        Assert.NotEqual(Table(), raised);
    }

    [Theory]
    [InlineData(4u, 0, true)]
    [InlineData(5u, 2, true)]
    [InlineData(5u, 1, false)]
    [InlineData(6u, 9, false)]
    public void It_relays_only_what_is_no_better_than_its_entry(uint number, int hops, bool relays) =>
        Assert.Equal(relays ? Advert(number, hops + 1) : null, Table().Relay(Advert(number, hops)));

    [Fact]
    public void It_restates_a_number_with_its_own_distance_only_from_a_valid_entry_that_is_no_older()
    {
        Assert.Equal((Advert(4, 3), Advert(5, 3)), (Table().Restate(Advert(4, 9)), Table().Restate(Advert(5, 0))));
        Assert.Equal((null, null), (Table().Restate(Advert(6, 9)), Table().Invalidate(D).Restate(Advert(4, 9))));
    }

    [Fact]
    public void An_invalid_entry_backs_a_relay_only_if_a_longer_route_cannot_replace_it()
    {
        Assert.NotNull(Table(new() { Broken = BrokenRule.Keep }).Invalidate(D).Relay(Advert(5, 2)));
        Assert.Null(Table(Rfc with { Broken = BrokenRule.Keep }).Invalidate(D).Relay(Advert(5, 2)));
        Assert.Null(Table().Relay(Advert(0, 2, N)));
        Assert.NotNull(Table().Relay(Advert(9, 2, X)));
    }

    [Fact]
    public void Precursors_belong_to_an_entry_and_outlast_its_changes()
    {
        var table = Table().AddPrecursors(D, [M]).AddPrecursors(D, [N]).AddPrecursors(N, [M]).SetPrecursors(N, [M]);

        Assert.Equal("via n, 1 hop, seq 7, precursors {m, n}", Entry(table.Invalidate(D).Accept(N, Advert(7, 0))));
        Assert.Same(table, table.SetPrecursors(D, [M, N]));
        Assert.Equal(Table(), table.SetPrecursors(D, []));
    }

    [Fact]
    public void Only_valid_routes_are_shown_to_engines()
    {
        var table = Table().Accept(M, Advert(1, 0, M)).Accept(N, Advert(1, 0, N)).Invalidate(M);
        List<NodeId> changed = [];
        table.Accept(M, Advert(6, 2)).Invalidate(N).AddChangesSince(table, changed);

        Assert.Equal([D], table.Through(M).ToArray());
        Assert.Equal([new(N, new(N, 1)), new(D, new(M, 3))], table.Hops);
        Assert.Equal([N], changed);
    }
}
