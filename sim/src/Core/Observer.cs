namespace Manet.Sim;

/// <summary>Watches a simulation without changing it. Each call is made at <see cref="Simulation.Now"/>.</summary>
internal abstract class Observer
{
    /// <summary>The simulation is built, and no node has started yet.</summary>
    public virtual void Starting(Simulation simulation) { }

    /// <summary>
    /// A node has taken one step, whose effects are in <paramref name="node"/> and have yet to happen.
    /// </summary>
    public virtual void Stepped(NodeContext node, object? before, in Input input, object after) { }

    /// <summary>
    /// A node has handled an input, and then each failure of a unicast that was known at once. As in the untimed
    /// network, bit i of <paramref name="withheld"/> is set if the i-th broadcast by chance was not sent, and such are
    /// not among the effects.
    /// </summary>
    public virtual void Handled(NodeId node, in Input input, IReadOnlyList<Effect> effects, int withheld) { }

    /// <summary>A node's next hop has changed; it is none if the route is gone.</summary>
    public virtual void RouteChanged(NodeId node, NodeId destination, NodeId nextHop) { }

    public virtual void LoopFormed(RoutingLoop loop) { }

    public virtual void LoopEnded(RoutingLoop loop) { }

    public virtual void LinkChanged(LinkChange change) { }

    /// <summary>A message goes on the air for the first time.</summary>
    public virtual void Transmitted(in Transmission transmission) { }

    /// <summary>The ideal radio has lost one hearer's copy.</summary>
    public virtual void Lost(NodeId hearer, in Transmission transmission) { }

    public virtual void Finished() { }
}
