using Manet.Protocols;

namespace Manet.Model.Tests.Pending;

public class PendingRequestsTests
{
    private static readonly NodeId Origin = new(0);
    private static readonly NodeId Other = new(1);
    private static readonly NodeId Self = new(2);
    private static readonly NodeId Destination = new(3);
    private static readonly SeqNo?[] Numbers = [null, new(uint.MaxValue), new(0), new(1)];

    [Fact]
    public void A_number_meets_those_that_are_no_newer_and_none_is_the_oldest() =>
        Assert.All(Numbers, (number, rank) =>
            Assert.Equal(
                Numbers.Select((_, wanted) => wanted <= rank),
                Numbers.Select(wanted => PendingTuple.Meets(number, wanted))
            )
        );

    [Fact]
    public void A_reply_settles_each_open_tuple_that_it_meets_and_only_a_sent_one_leads()
    {
        var cases =
            from status in Enum.GetValues<TupleStatus>()
            from wanted in Numbers
            from number in Numbers[1..]
            select (status, wanted, number!.Value);
        foreach (var (status, wanted, number) in cases)
        {
            var tuple = new PendingTuple(new(1), Other)
            {
                Status = status,
                Wanted = wanted,
                Followers = [Self],
            };
            var pending = default(PendingRequests).Record(Destination, Origin, tuple);
            bool settles = status != TupleStatus.Answered && PendingTuple.Meets(number, wanted);

            var settled = pending.Settle(Destination, number, out var precursors, out var followers);

            Assert.Equal(
                settles ? new(new(1), Other) { Status = TupleStatus.Answered } : tuple,
                settled[Destination][Origin]
            );
            Assert.Equal(settles ? [Other, Self] : Array.Empty<NodeId>(), precursors.Concat(followers));
            Assert.Equal(
                status == TupleStatus.Sent && PendingTuple.Meets(wanted, number) ? Origin : NodeId.None,
                pending.Leader(Destination, number)
            );
        }
    }

    [Theory]
    [InlineData(4u, RequestKind.Retransmitted, RequestKind.Duplicate)]
    [InlineData(5u, RequestKind.Duplicate, RequestKind.Duplicate)]
    [InlineData(6u, RequestKind.Retransmitted, RequestKind.Retransmitted)]
    public void A_known_origin_is_judged_by_its_id_and_another_by_its_destination(
        uint id,
        RequestKind ifDifferent,
        RequestKind ifNewer
    )
    {
        var pending = default(PendingRequests).Record(Destination, Origin, new(new(5), Other));

        Assert.Equal(ifDifferent, pending.Classify(Destination, Origin, new(id), RetryRule.Different));
        Assert.Equal(ifNewer, pending.Classify(Destination, Origin, new(id), RetryRule.Newer));
        Assert.Equal(RequestKind.Aggregated, pending.Classify(Destination, Other, new(id), RetryRule.Newer));
        Assert.Equal(
            RequestKind.First,
            pending.Clear(Destination).Classify(Destination, Origin, new(id), RetryRule.Newer)
        );
    }
}
