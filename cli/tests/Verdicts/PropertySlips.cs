using Manet.Protocols.Adara;

namespace Manet.Cli.Tests;

/// <summary>Properties as a designer might write them, on the repaired ADARA.</summary>
public sealed class WithProperties() : AdaraProtocol(AdaraPresets.Repaired)
{
    private static readonly Premise<StepView> Replies = new("reply-sent", "a node sent a reply", step =>
        step.Sent.Any(sent => sent.Message is AdaraReply)
    );

    public override IEnumerable<Property> OwnProperties =>
        [
            new("under-6", "", Moment.Always, Reads.None, FindCrowd),
            new("under-6-declared", "", Moment.Always, Reads.Messages, FindCrowd),
            new("reads-links", "", Moment.AtRest, Reads.None, network => Unless(network.Links.Count > 0)),
            new("reads-past", "", Moment.AtRest, Reads.Links, network => Unless(network.EverReached(new(0), new(1)))),
            new("reads-in-premise", "", Moment.AtRest, Reads.None, _ => null)
            {
                Premise = new("calm", "all was calm", network => network.Disturbances == Disturbances.None),
            },
            new("after-loss", "", Moment.AtRest, Reads.Disturbances, network =>
                Unless(network.HasRoute(new(0), new(2)))
            )
            {
                Premise = new("loss", "a message was lost", network => network.Disturbances.HasFlag(Disturbances.Loss)),
            },
            Property.OfStep("only-destinations-reply", "", Replies, step =>
                Unless(
                    step.Sent.Select(sent => sent.Message)
                        .OfType<AdaraReply>()
                        .All(reply => reply.Route.Destination == step.Node)
                )
            ),
            Property.OfStep("replies-have-a-cause", "", Replies, step => Unless(step.Input == InputKind.Receive)),
        ];

    private static Violation? FindCrowd(NetworkView network) => Unless(network.InFlight.Count() < 6);

    private static Violation? Unless(bool isTrue) => isTrue ? null : new("it is false", []);
}

public sealed record Listening(NextHops Routes, bool HasHeard = false);

/// <summary>
/// The third node announces itself as it starts, by chance. The other two fall back on each other if they have not
/// heard it.
/// </summary>
public class GossipsAtStart : Protocol<Listening>
{
    private static readonly NodeId Third = new(2);
    private static readonly TimerKind Wait = new("wait", TimerRole.Timeout);

    protected override Listening Start(NodeContext node)
    {
        if (node.Id == Third)
        {
            node.Broadcast(new Letter("hello"), chance: 0.5);
        }
        else if (node.Id.Index < 2)
        {
            node.SetTimer(Wait.Only, Duration.Seconds(1));
        }

        return new(NextHops.Empty);
    }

    protected override Listening OnMessage(NodeContext node, Listening state, NodeId from, Message message) =>
        Via(from);

    protected override Listening OnTimer(NodeContext node, Listening state, TimerId timer) =>
        state.HasHeard ? state : Via(new(1 - node.Id.Index));

    protected override Listening OnPacket(NodeContext node, Listening state, NodeId from, DataPacket packet) => state;

    protected override Listening OnNeighbourLost(NodeContext node, Listening state, NodeId neighbour) =>
        new(NextHops.Empty, HasHeard: true);

    protected override Forwarding Routes(Listening state) => state.Routes;

    private static Listening Via(NodeId next) =>
        new(new(default(NodeMap<Hop>).Set(Third, new(next, 1))), HasHeard: true);
}

/// <summary>
/// Those who have not heard the third node say so in their routes, which a property of its own forbids at rest.
/// </summary>
public sealed class MustBeHeard : GossipsAtStart
{
    public override IEnumerable<Property> OwnProperties =>
        [
            new("heard", "", Moment.AtRest, Reads.None, network =>
                network.State<Listening>(new(0)).HasHeard ? null : new("A heard nothing", [])
            ),
        ];
}

/// <summary>Two nodes pass a message back and forth for ever.</summary>
public sealed class NeverRests : GossipsAtStart
{
    public override IEnumerable<Property> OwnProperties =>
        [new("false", "", Moment.AtRest, Reads.None, _ => new("never true", []))];

    protected override Listening Start(NodeContext node)
    {
        node.Broadcast(new Letter("ping"));
        return new(NextHops.Empty);
    }

    protected override Listening OnMessage(NodeContext node, Listening state, NodeId from, Message message)
    {
        node.Broadcast(message);
        return new(new(default(NodeMap<Hop>).Set(from, new(from, 1))));
    }
}
