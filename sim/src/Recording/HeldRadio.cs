namespace Manet.Sim;

/// <summary>
/// An ideal radio that holds each copy until a trace takes it, and objects if that is too early or too late.
/// </summary>
internal sealed record HeldRadio(DelayRange Delays, DeliveryOrder Order) : Radio
{
    internal override LinkLayer Attach(Simulation simulation) => new HeldLink(simulation, this);
}

internal sealed class HeldLink(Simulation simulation, HeldRadio radio)
    : LinkLayer(new FixedLinks(simulation.Scenario.Topology!))
{
    private readonly List<Copy> copies = [];

    public override IEnumerable<Message> Held => copies.Select(copy => copy.Transmission.Message);

    public override bool Send(in Transmission transmission, long delay)
    {
        var hearers = Reach.Around(transmission.From.Index, simulation.Queue.Now).Hearers;
        int to = transmission.To.Index;
        if (to >= 0 && !hearers.Contains(to))
        {
            return false;
        }

        var earliest = simulation.Now + radio.Delays.Least;
        var latest = simulation.Now + radio.Delays.Most + new Duration(delay);
        foreach (int hearer in to < 0 || simulation.Protocol.Overhears ? hearers : [to])
        {
            copies.Add(new(new NodeId(hearer), transmission, earliest, latest));
        }

        return true;
    }

    /// <summary>The copy that an event receives or loses now.</summary>
    /// <exception cref="ImpossibleEventException">It cannot have arrived.</exception>
    public Transmission Take(NetworkEvent happening)
    {
        int at = Enumerable
            .Range(0, copies.Count)
            .Where(index => copies[index].Hearer == happening.Node && copies[index].Transmission.From == happening.Peer)
            .ElementAt(happening.Position);
        var copy = copies[at];
        copies.RemoveAt(at);
        return simulation.Now >= copy.Earliest
            ? copy.Transmission
            : throw new ImpossibleEventException($"{Describe(copy)} cannot arrive before {copy.Earliest}");
    }

    /// <summary>
    /// A copy that waits behind another is due only once that one has gone, and then at once if its own time is up.
    /// </summary>
    /// <exception cref="ImpossibleEventException">A copy must arrive earlier.</exception>
    public void RequireNothingDueBefore(Duration time)
    {
        var heads =
            radio.Order == DeliveryOrder.Any
                ? copies
                : copies.DistinctBy(copy =>
                    (copy.Hearer, radio.Order == DeliveryOrder.Link ? copy.Transmission.From : NodeId.None)
                );
        if (time > simulation.Now && heads.FirstOrDefault(copy => copy.Latest < time) is { } late)
        {
            throw new ImpossibleEventException(
                $"{Describe(late)} must arrive first, by {Duration.Max(late.Latest, simulation.Now)}"
            );
        }
    }

    private string Describe(Copy copy) =>
        $"the {copy.Transmission.Message.Kind} from {simulation.Scenario.Names[copy.Transmission.From]} "
        + $"to {simulation.Scenario.Names[copy.Hearer]}";

    private sealed record Copy(NodeId Hearer, Transmission Transmission, Duration Earliest, Duration Latest);
}
