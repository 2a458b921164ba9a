namespace Manet.Checker;

/// <summary>
/// Follows a search's states with a real network, and so turns them into a trace. The network still has the dead
/// messages that a reduced search has dropped, and takes each when it is in the way.
/// </summary>
internal class Walker(StateSpace space, Expander expander)
{
    private int[] state = space.First();

    public Network Network { get; } = space.Start.Clone();

    public List<NetworkEvent> Events { get; } = [];

    public ReadOnlySpan<int> State => state;

    private bool Overtakes => space.Scenario.Order == DeliveryOrder.Any;

    /// <summary>
    /// Takes the first choice that leads to one of some states, in an order that no numbering affects.
    /// </summary>
    /// <exception cref="ImpossibleEventException">The search had dropped a message that mattered.</exception>
    public void StepInto(StateSet targets)
    {
        var choices = expander.Choices(state).ToArray();
        var choice = choices
            .Where(choice => targets.IndexOf(expander.After(state, choice)) >= 0)
            .MinBy(choice =>
                (
                    Array.FindIndex(choices, other => other.Field == choice.Field),
                    choice.Field < 0 || choice.IsPlan || !Overtakes ? 0 : PlaceOf(choice)
                )
            );
        Make(choice);
        expander.Passage(state, choice).ForEach(Make);
        state = expander.After(state, choice).ToArray();
    }

    /// <summary>Takes the dead messages from each queue that holds nothing else.</summary>
    public virtual void Drain()
    {
        foreach (var channel in space.Channels.Where(channel => state[channel.Field] == 0))
        {
            Skip(channel, Queued(channel).Count);
        }
    }

    protected Channel ChannelOf(Choice choice) => space.Channels[choice.Field - space.Channels[0].Field];

    private List<Envelope> Queued(Channel channel) =>
        [.. Network.Inbox(channel.To).Where(queued => channel.From.IsNone || queued.From == channel.From)];

    private int PlaceOf(Choice choice) => Queued(ChannelOf(choice)).IndexOf(space.Envelope(choice.Take.Envelope));

    protected virtual void Make(Choice choice)
    {
        if (choice.IsPlan)
        {
            return;
        }

        if (choice.Move is { } move)
        {
            SetFreeLinks(move);
        }

        if (choice.Field < 0)
        {
            Happen(choice.Move!.Event);
            return;
        }

        var channel = ChannelOf(choice);
        var place = PlaceOf(choice);
        if (place < 0)
        {
            throw new ImpossibleEventException("the message was never sent");
        }

        Skip(channel, Overtakes ? 0 : place);
        var happening = choice.Move?.Event
            ?? new(EventKind.Lose, channel.To, space.Envelope(choice.Take.Envelope).From);
        Happen(happening with { Position = Overtakes ? place : 0 });
    }

    /// <summary>Where the search kept no links, the network's are changed to those that a move found.</summary>
    private void SetFreeLinks(Move move)
    {
        var node = move.Event.Node;
        for (ulong peers = move.Observed & move.NodeEnvironment.Free; peers != 0; peers &= peers - 1)
        {
            var peer = new NodeId(Masks.First(peers));
            bool isUp = move.Hearers.Contains(peer);
            if (Network.Links.AreLinked(node, peer) != isUp)
            {
                var kind = isUp ? EventKind.LinkUp : EventKind.LinkDown;
                Happen(node.Index < peer.Index ? new(kind, node, peer) : new(kind, peer, node));
            }
        }
    }

    private void Skip(Channel channel, int messages) =>
        Queued(channel)[..messages].ForEach(queued => Happen(new(EventKind.Receive, channel.To, queued.From)));

    protected void Happen(NetworkEvent happening)
    {
        Network.Apply(happening);
        Events.Add(happening);
    }
}
