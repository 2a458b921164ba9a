namespace Manet.Protocols.Tests;

/// <summary>
/// A converged network whose links and states a test can tamper with, to see what a property makes of it.
/// </summary>
internal sealed class FrozenNetwork : NetworkView
{
    private readonly object[] states;
    private Topology links;

    public FrozenNetwork(Protocol protocol, string links)
        : base(protocol, Scenario.Parse(links) with { Start = StartState.Converged })
    {
        states = [.. Nodes.Select(new Network(protocol, Scenario, Property.LoopFree).StateOf)];
        this.links = Scenario.Topology;
    }

    public override Topology Links => links;

    public override IEnumerable<(NodeId From, NodeId To, Message Message)> InFlight => [];

    internal override History History => default;

    internal override bool WasDisturbed => false;

    public NodeId this[string name] => Names.Find(name);

    /// <summary>Adds or removes a link, and tells no node.</summary>
    public FrozenNetwork Toggle(string one, string another)
    {
        links = links.Toggle(this[one], this[another]);
        return this;
    }

    public FrozenNetwork Change<TState>(string node, Func<TState, TState> change)
        where TState : class
    {
        states[this[node].Index] = change(State<TState>(this[node]));
        return this;
    }

    /// <summary>The violation and the nodes that it names, or null.</summary>
    public string? Fault(string property) =>
        Property.Find(Protocol, property).Check(this) is { } fault
            ? $"{fault.Description} [{string.Join(' ', fault.Nodes.Select(node => Names[node]))}]"
            : null;

    internal override object StateOf(NodeId node) => states[node.Index];
}
