namespace Manet.Model.Tests.Routes;

/// <summary>The engine's table hears only what the sender's table issued. Proofs rest on that.</summary>
public sealed class EngineRoutesTests
{
    private static readonly NodeId Self = new(0);
    private static readonly NodeId Sender = new(1);
    private static readonly NodeId Other = new(2);
    private static readonly NodeId Far = new(3);
    private static readonly Message Any = new DataPacket(Sender, Self);

    private static readonly Dictionary<string, Func<EngineRoutes, Advertisement, RouteTable>> Operations = new()
    {
        ["accept"] = (routes, heard) => routes.Accept(heard),
        ["accept-all"] = (routes, heard) => routes.AcceptAll([heard]),
        ["accept-reverse"] = (routes, heard) => routes.AcceptReverse(heard),
        ["hear-hello"] = (routes, heard) => routes.HearHello(heard),
    };

    public static TheoryData<string> Hearing => [.. Operations.Keys];

    [Theory]
    [MemberData(nameof(Hearing))]
    public void What_the_sender_issued_is_kept_whether_received_or_overheard(string operation) =>
        Assert.All([Input.Receive(Sender, Any), Input.Overhear(Sender, Other, Any)], input =>
        {
            var node = Step(Self, input);

            var table = Operations[operation](node.Routes, Hello(Sender));

            Assert.Equal((Sender, 0), (table.NextHop(Sender), Refusals(node)));
            Assert.Same(table, node.Routes.End());
        });

    [Theory]
    [MemberData(nameof(Hearing))]
    public void Anything_else_is_refused_with_a_note(string operation)
    {
        var ofACopy = new RouteTable(Sender, new()).AdvertiseSelf();
        (Input Input, Advertisement Heard)[] cases =
        [
            (Input.Receive(Sender, Any), ofACopy),
            (Input.Receive(Sender, Any), Hello(Other)),
            (Input.NeighbourLost(Sender), Hello(Sender)),
            (Input.Start, ofACopy),
        ];

        Assert.All(cases, each =>
        {
            var node = Step(Self, each.Input);

            Assert.Empty(Operations[operation](node.Routes, each.Heard).Entries);
            Assert.Equal(1, Refusals(node));
        });
    }

    [Fact]
    public void A_list_loses_only_what_the_sender_did_not_issue()
    {
        var node = Step(Self, Input.Receive(Sender, Any));

        var table = node.Routes.AcceptAll([Hello(Other), Hello(Far), Hello(Sender)]);

        Assert.Equal([Sender], table.Destinations);
        Assert.Equal(2, Refusals(node));
    }

    [Fact]
    public void A_hello_counts_only_for_its_sender()
    {
        var onward = Step(Sender, Input.Receive(Far, Any)).Routes.Accept(Hello(Far)).Advertise(Far)!.Value;
        var routes = Step(Self, Input.Receive(Sender, Any)).Routes;

        Assert.Empty(routes.HearHello(onward).Entries);
        Assert.Equal(Sender, routes.Accept(onward).NextHop(Far));
    }

    [Fact]
    public void Only_the_sender_of_a_message_is_heard_without_a_number()
    {
        Assert.Equal(Sender, Step(Self, Input.Receive(Sender, Any)).Routes.HearUnnumbered().NextHop(Sender));
        Assert.Empty(Step(Self, Input.NeighbourLost(Sender)).Routes.HearUnnumbered().Entries);
    }

    [Fact]
    public void A_table_stands_behind_what_it_passes_on_only_if_another_table_issued_that()
    {
        var table = Step(Sender, Input.Receive(Far, Any)).Routes.Accept(Hello(Far));
        Advertisement[] heard = [Hello(Far), new RouteTable(Far, new()).AdvertiseSelf(), table.Advertise(Far)!.Value];

        Assert.Equal([Sender, NodeId.None, NodeId.None], heard.Select(one => table.Relay(one)!.Value.Issuer));
        Assert.Equal([Sender, NodeId.None, NodeId.None], heard.Select(one => table.Restate(one)!.Value.Issuer));
    }

    [Fact]
    public void It_cannot_be_used_after_its_step()
    {
        var routes = Step(Self, Input.Start).Routes;
        routes.End();

        Assert.Throws<InputException>(() => routes.Delete(Far));
    }

    private static NodeContext Step(NodeId id, Input input)
    {
        var node = new NodeContext(new Networks.Diary(), nodes: 4);
        node.Begin(id);
        node.Lend(new(id, new() { Unnumbered = UnnumberedRule.KeepNumber }), input);
        return node;
    }

    private static Advertisement Hello(NodeId issuer) => Step(issuer, Input.Start).Routes.Table.AdvertiseSelf();

    private static int Refusals(NodeContext node) =>
        node.Effects.ToArray().Count(effect => effect.Note == TableNotes.AdvertisementRefused);
}
