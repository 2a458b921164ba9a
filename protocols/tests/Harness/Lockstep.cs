namespace Manet.Protocols.Tests;

/// <summary>
/// A whole network run in rounds, as a paper's figure is: each round delivers what the round before sent.
/// </summary>
internal sealed class Lockstep(Protocol protocol, Scenario scenario)
{
    private readonly List<(string Sender, Message Message)> sent = [];

    public Network Network { get; } = new(protocol, scenario, Property.LoopFree);

    /// <summary>Every transmission so far, in order.</summary>
    public IReadOnlyList<(string Sender, Message Message)> Sent => sent;

    public NodeId this[string name] => Network.Names.Find(name);

    /// <summary>Starts one of the scenario's requests.</summary>
    public Lockstep Ask(string source, string destination) =>
        Apply(new NetworkEvent(EventKind.Request, this[source], this[destination]));

    public Lockstep Apply(NetworkEvent happening)
    {
        sent.AddRange(
            Network
                .Apply(happening)
                .Effects.Where(effect => effect.Kind == EffectKind.Send)
                .Select(effect => (Network.Names[happening.Node], effect.Message!))
        );
        return this;
    }

    /// <summary>Delivers what is queued now, and none of what that causes.</summary>
    public Lockstep Round()
    {
        foreach (var (from, to, _) in Network.InFlight.ToList())
        {
            Apply(new NetworkEvent(EventKind.Receive, to, from));
        }

        return this;
    }

    /// <summary>Runs rounds until the queues are empty.</summary>
    public Lockstep Drain()
    {
        for (int round = 0; Network.InFlight.Any(); round++)
        {
            Assert.True(round < 1000, "the queues never empty");
            Round();
        }

        return this;
    }
}
