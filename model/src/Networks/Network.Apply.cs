namespace Manet.Model;

/// <summary>What one event did.</summary>
/// <param name="Taken">The message that was received or lost.</param>
/// <param name="Effects">The effects of its steps, without the broadcasts that chance withheld.</param>
/// <param name="Chances">How many of its broadcasts were left to chance.</param>
internal sealed record EventResult(Envelope? Taken, IReadOnlyList<Effect> Effects, int Chances);

/// <summary>An event cannot happen in the network's present state. The message says why.</summary>
internal sealed class ImpossibleEventException(string message) : Exception(message);

// What each event means.
internal sealed partial class Network
{
    private const int MostFailedSends = 10_000;

    // An event's outcomes are counted in an int.
    private const int MostChances = 30;

    /// <summary>Makes an event happen.</summary>
    /// <exception cref="ImpossibleEventException">It cannot happen now.</exception>
    public EventResult Apply(NetworkEvent happening)
    {
        var (kind, node, peer) = happening;
        switch (kind)
        {
            case EventKind.Request:
                SpendRequest(node, peer);
                return Run(node, Input.Discover(peer), happening.Withheld);
            case EventKind.Receive:
                var received = Take(happening);
                return Run(node, received.AsInput, happening.Withheld) with { Taken = received };
            case EventKind.Lose:
                Spend(Budget.Losses);
                return new(Take(happening), [], 0);
            case EventKind.LinkUp or EventKind.LinkDown:
                ChangeLink(node, peer, breaks: kind == EventKind.LinkDown);
                return new(null, [], 0);
            case EventKind.Notice:
                return Unnoticed(node).Contains(peer)
                    ? Run(node, Input.NeighbourLost(peer), happening.Withheld)
                    : throw Impossible($"{Names[node]} relies on no lost link to {Names[peer]}");
            case EventKind.Timer:
                return Run(node, Input.Fire(SpendTimer(happening)), happening.Withheld);
            case EventKind.Packet:
                SpendPacket(node, peer);
                return Run(node, Input.Originate(new DataPacket(node, peer)), happening.Withheld);
            default:
                Spend(Budget.Reboots);
                return Run(node, Input.Restart, happening.Withheld);
        }
    }

    private static ImpossibleEventException Impossible(string why) => new(why);

    private void Spend(Budget budget)
    {
        if (Remaining[budget] <= 0)
        {
            throw Impossible($"the scenario allows no more {Spelling.Of(budget)}");
        }

        Remaining = Remaining.With(budget, Remaining[budget] - 1);
        history = history.Spend(budget);
    }

    private void SpendRequest(NodeId source, NodeId destination)
    {
        if (HasRoute(source, destination))
        {
            throw Impossible($"{Names[source]} already has a route to {Names[destination]}");
        }

        int request = history.FirstUnasked(Scenario, new Request(source, destination));
        if (request < 0)
        {
            throw Impossible($"the scenario has no request left from {Names[source]} for {Names[destination]}");
        }

        history = history.Ask(request);
    }

    private void SpendPacket(NodeId source, NodeId destination)
    {
        if (Scenario.Flows.IsEmpty ? source == destination : !Scenario.Flows.Contains(new Request(source, destination)))
        {
            throw Impossible($"the scenario has no flow from {Names[source]} to {Names[destination]}");
        }

        Spend(Budget.Packets);
    }

    private TimerId SpendTimer(NetworkEvent happening)
    {
        var timer = Node(happening.Node)
            .Timers.Select(armed => armed.Id)
            .FirstOrDefault(id =>
                id.Kind.Name == happening.TimerName && id.Subject == happening.Peer && id.Tag == happening.TimerTag
            );
        if (timer.Kind is null)
        {
            string subject = happening.Peer.IsNone ? "" : $" for {Names[happening.Peer]}";
            throw Impossible($"{Names[happening.Node]} has no '{happening.TimerName}' timer running{subject}");
        }

        if (Budgets.For(timer.Kind.Role) is { } budget)
        {
            Spend(budget);
        }

        return timer;
    }

    private void ChangeLink(NodeId one, NodeId another, bool breaks)
    {
        if (one == another || links.AreLinked(one, another) != breaks)
        {
            throw Impossible($"the link {Names[one]}-{Names[another]} is already {(breaks ? "down" : "up")}");
        }

        if (!Scenario.LetsChange(links, one, another))
        {
            string change = breaks ? "break" : "appear";
            throw Impossible($"the scenario does not let the link {Names[one]}-{Names[another]} {change}");
        }

        Spend(Budget.Changes);
        links = links.Toggle(one, another);
        history = history.WithLinks(links);
    }

    private Envelope Take(NetworkEvent happening)
    {
        var inbox = Inbox(happening.Node);
        int at = Enumerable
            .Range(0, inbox.Count)
            .Where(index => inbox[index].From == happening.Peer)
            .Skip(happening.Position)
            .FirstOrDefault(-1);
        if (at < 0)
        {
            throw Impossible($"no such message from {Names[happening.Peer]} is queued for {Names[happening.Node]}");
        }

        if (!MayBeTaken(at, happening.Position))
        {
            throw Impossible(
                $"the message would overtake another, which order '{Spelling.Of(Scenario.Order)}' forbids"
            );
        }

        inboxes[happening.Node.Index] = inbox.RemoveAt(at);
        return inbox[at];
    }

    private bool MayBeTaken(int placeInInbox, int placeOnLink) =>
        Scenario.Order switch
        {
            DeliveryOrder.Inbox => placeInInbox == 0,
            DeliveryOrder.Link => placeOnLink == 0,
            _ => true,
        };

    /// <summary>Runs a step, then one more for each unicast that found no link, all as one event.</summary>
    private EventResult Run(NodeId node, Input first, int withheld)
    {
        var inputs = new Queue<Input>([first]);
        var effects = new List<Effect>();
        int chances = 0;
        for (int steps = 0; inputs.TryDequeue(out var input); steps++)
        {
            if (steps > MostFailedSends)
            {
                throw new InputException(
                    $"protocol '{Protocol.Name}' never comes to rest: node {Names[node]} keeps sending to "
                        + $"{Names[input.Peer]} each time that it is told the send failed"
                );
            }

            var step = stepper.Step(
                node,
                input.Kind is InputKind.Start or InputKind.Restart ? null : Node(node),
                input
            );
            nodes[node.Index] = step.Next;
            foreach (var effect in step.Effects)
            {
                if (
                    effect is { Kind: EffectKind.Send, Chance: < 1 }
                    && (effect.Chance <= 0 || ((withheld >> chances++) & 1) != 0)
                )
                {
                    continue;
                }

                effects.Add(effect);
                if (effect.Kind == EffectKind.Send && !Transmit(node, effect.To, effect.Message!))
                {
                    inputs.Enqueue(Input.SendFailed(effect.To, effect.Message!));
                }
            }
        }

        if (chances > MostChances)
        {
            throw ContractAudit.Breach(
                Protocol,
                first,
                $"left {chances} broadcasts to chance, and a search follows at most {MostChances}"
            );
        }

        history = history.AfterStep(this, node, first, effects);
        return new(null, effects, chances);
    }

    private bool Transmit(NodeId from, NodeId to, Message message)
    {
        if (!to.IsNone && !links.Reaches(from, to))
        {
            return false;
        }

        foreach (var hearer in to.IsNone || Protocol.Overhears ? links.Neighbours(from) : [to])
        {
            inboxes[hearer.Index] = Inbox(hearer).Add(new Envelope(from, hearer == to ? NodeId.None : to, message));
        }

        return true;
    }
}
