using Manet.Protocols.Rules;
using Token = Manet.Model.Advertisement<Manet.Protocols.Rules.BabelDistance>;

namespace Manet.Protocols.Tests.Rules;

/// <summary>The table's operations and timers, on Babel's rules. A is the node under test.</summary>
public class RuleTableTests
{
    private const string Nodes = "A B C D";
    private const string Refused = "note advertisement-refused";

    private static readonly NodeId B = new(1);
    private static readonly NodeId C = new(2);
    private static readonly NodeId D = new(3);

    private static readonly TableTiming Timing = new(Duration.Seconds(7))
    {
        Collection = Duration.Seconds(20),
        QuietTime = Duration.Seconds(10),
        Jitter = Duration.Seconds(1),
    };

    private readonly Scripted protocol = new(isMultipath: false);
    private readonly Router a;

    public RuleTableTests() => a = new(protocol, "A", Nodes);

    [Fact]
    public void An_unfeasible_route_is_kept_and_is_used_once_the_summary_is_collected()
    {
        Assert.Equal(["set table-lifetime D #1 7s"], a.Receive("B", Issued(B, metric: 1)));
        Assert.Equal(["set table-collection D 20s"], Run(a, (table, node) => table.Issue(node, D)));
        a.Receive("C", Issued(C, metric: 2));
        Assert.Equal("(Number 1, Metric 2)", a.Row("summary", "D"));
        Assert.Equal("(Number 1, Metric 2), cost 1, not permitted", a.Row("heard", "D from C"));

        Assert.Contains("note expired", a.Fire("table-lifetime", "D", tag: B.Index));
        Assert.Null(a.Row("route", "D"));
        Assert.Empty(Run(a, (table, node) => Assert.Null(table.Issue(node, D, C))));

        Assert.Contains("note collected", a.Fire("table-collection", "D"));
        Assert.Equal("via C, metric 3", a.Row("route", "D"));
    }

    [Fact]
    public void Every_advertisement_puts_the_collection_off()
    {
        a.Receive("B", Issued(B, metric: 1));
        Run(a, (table, node) => table.Issue(node, D));
        Assert.Equal(["set table-collection D 20s"], Run(a, (table, node) => table.Issue(node, D)));
    }

    [Fact]
    public void A_handler_may_shorten_a_lifetime_and_cannot_lengthen_it()
    {
        a.Receive("B", Issued(B, metric: 1) with { Lifetime = Duration.Seconds(3) });
        Assert.Equal(Duration.Seconds(3), a.Timer("table-lifetime", "D"));
        a.Receive("B", Issued(B, metric: 1) with { Lifetime = Duration.Seconds(300) });
        Assert.Equal(Timing.Lifetime, a.Timer("table-lifetime", "D"));
    }

    [Fact]
    public void Costs_choose_the_hop_until_a_handler_selects_one()
    {
        a.Receive("B", Issued(B, metric: 1));
        a.Receive("C", Issued(C, metric: 1));
        Assert.Equal("via B, metric 2", a.Row("route", "D"));
        Run(a, (table, node) => table.Cost(node, B, 5));
        Assert.Equal("via C, metric 2", a.Row("route", "D"));
        Run(a, (table, node) => Assert.True(table.Choose(node, D, B)));
        a.Receive("C", Issued(C, metric: 0));
        Assert.Equal("via B, metric 6", a.Row("route", "D"));

        Run(a, (table, node) => table.Cost(node, B, int.MaxValue));
        Run(a, (table, node) => Assert.False(table.Choose(node, D, B)));
        Run(a, (table, node) => table.Cost(node, C, -5));
        Assert.Equal("via C, metric 1", a.Row("route", "D"));
    }

    [Fact]
    public void A_node_takes_nothing_in_its_quiet_time()
    {
        Assert.Equal(["set table-quiet 10s"], a.Restart());
        Assert.Empty(a.Receive("B", Issued(B, metric: 1)));
        Assert.Contains("note awake", a.Fire("table-quiet"));
        a.Receive("B", Issued(B, metric: 1));
        Assert.Equal("via B, metric 2", a.Row("route", "D"));
    }

    [Fact]
    public void An_own_number_rises_by_one_in_a_step()
    {
        Run(a, (table, node) => table.RaiseTwice(node));
        Assert.Equal("2", a.Row("own number"));
    }

    [Fact]
    public void An_advertisement_counts_only_from_its_issuer_and_in_the_step_of_its_issue()
    {
        var b = new Router(protocol, "B", Nodes);
        var c = new Router(protocol, "C", Nodes);
        b.Receive("D", Issued(D, metric: 0));
        string[] sent = Run(b, (table, node) => node.Broadcast(new Word(table.Issue(node, D)!.Value), Timing.Lifetime));
        Assert.EndsWith("~1s", sent[^1], StringComparison.Ordinal);
        var fresh = (Word)b.Sent.Single();

        Run(c, (_, node) => node.Broadcast(fresh));
        Assert.Equal([Refused], a.Receive("C", c.Sent.Single()));
        Run(b, (_, node) => node.Broadcast(fresh));
        Assert.Equal([Refused], a.Receive("B", b.Sent.Single()));
        Assert.Equal([Refused], a.Receive("B", fresh with { Route = new(D, new(new(1), 0)) }));
        Assert.Equal([Refused], Run(a, (table, node) => table.Take(node, fresh)));
        Assert.Null(a.Row("route", "D"));

        a.Receive("B", fresh);
        Assert.Equal("via B, metric 2", a.Row("route", "D"));
    }

    [Theory]
    [InlineData(false, "B", true)]
    [InlineData(false, "C", false)]
    [InlineData(true, "C", true)]
    [InlineData(true, "D", false)]
    public void A_packet_goes_only_to_a_next_hop(bool isMultipath, string to, bool isSent)
    {
        var router = new Router(new Scripted(isMultipath), "A", Nodes);
        router.Receive("B", Issued(B, metric: 1));
        router.Receive("C", Issued(C, metric: 2));
        Assert.Equal(
            isSent ? [$"to {to} DATA(A to D)"] : ["drop DATA(A to D) no-route", "note packet-refused"],
            Run(router, (_, node) => node.Forward(router[to], router.Packet("A", "D")))
        );
    }

    [Fact]
    public void A_packet_that_is_broadcast_or_readdressed_is_dropped()
    {
        a.Receive("B", Issued(B, metric: 1));
        Run(a, (_, node) => node.Broadcast(a.Packet("A", "D")));
        Assert.Empty(a.Sent);
        Run(a, (_, node) => node.Forward(B, a.Packet("A", "C") with { Destination = D }));
        Assert.Empty(a.Sent);
    }

    private static Word Issued(NodeId from, ushort metric)
    {
        var route = new Token(D, new(new(1), metric));
        return new Word(route) { Stamp = new Stamp<BabelDistance>(from, [route]) };
    }

    private static string[] Run(Router router, Action<Scripted, NodeContext> script) =>
        router.Receive("D", new Script(script));

    private sealed record Word(Token Route, Duration? Lifetime = null) : Message
    {
        public override string Kind => "WORD";

        public override int Bytes => 1;
    }

    private sealed record Script(Action<Scripted, NodeContext> Run) : Message
    {
        public override string Kind => "SCRIPT";

        public override int Bytes => 1;
    }

    private sealed class Scripted(bool isMultipath)
        : TableProtocol<NoState, BabelDistance, BabelDistance>(
            new BabelRules(Feasibility.Strict),
            RuleTableTests.Timing,
            isMultipath
        )
    {
        public Token? Issue(NodeContext node, NodeId destination) => Advertise(node, destination);

        public Token? Issue(NodeContext node, NodeId destination, NodeId hop) => Advertise(node, destination, hop);

        public void Take(NodeContext node, Word word) => Hear(node, word.Route, lifetime: word.Lifetime);

        public void Cost(NodeContext node, NodeId neighbour, int cost) => SetCost(node, neighbour, cost);

        public bool Choose(NodeContext node, NodeId destination, NodeId hop) => SelectHop(node, destination, hop);

        public void RaiseTwice(NodeContext node)
        {
            RaiseOwnNumber(node);
            RaiseOwnNumber(node);
        }

        protected override NoState Start(NodeContext node) => NoState.Only;

        protected override NoState OnMessage(NodeContext node, NoState state, NodeId from, Message message)
        {
            if (message is Word word)
            {
                Take(node, word);
            }

            (message as Script)?.Run(this, node);
            return state;
        }

        protected override NoState OnExpired(NodeContext node, NoState state, NodeId destination, NodeId neighbour) =>
            Noting(node, "expired");

        protected override NoState OnCollected(NodeContext node, NoState state, NodeId destination) =>
            Noting(node, "collected");

        protected override NoState OnQuietTimeOver(NodeContext node, NoState state) => Noting(node, "awake");

        private static NoState Noting(NodeContext node, string what)
        {
            node.Note(what);
            return NoState.Only;
        }
    }
}
