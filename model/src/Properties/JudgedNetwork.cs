namespace Manet.Model;

/// <summary>
/// A network in a run, with the property that it is held to. This is the one place that says when a property is judged.
/// </summary>
internal abstract class JudgedNetwork(Protocol protocol, Scenario scenario, Property property)
    : NetworkView(protocol, scenario)
{
    public Property Property { get; } = property;

    /// <summary>Whether nothing is left to do but what a bound or a request could start.</summary>
    public abstract bool IsAtRest { get; }

    /// <summary>How the property is violated in this state, if it is. Cycles are the caller's business.</summary>
    /// <param name="stepped">
    /// The one node that has changed since a state that was found good, if the caller knows it.
    /// </param>
    /// <param name="witnesses">Is given what the judging shows.</param>
    public Violation? Check(NodeId? stepped = null, ISet<string>? witnesses = null)
    {
        if (Property.When == Moment.Eventually || (Property.When != Moment.Always && !IsAtRest))
        {
            return null;
        }

        if (Property == Property.LoopFree && stepped is { } node)
        {
            return Loops.FindAt(this, node);
        }

        var judged = Property.When == Moment.Converged ? Converged() : this;
        if (witnesses is not null && judged != this)
        {
            Witness.CollectRoutes(judged, witnesses);
        }

        return Property.Check(judged, witnesses);
    }

    /// <summary>
    /// A copy of the network after it has run undisturbed for <see cref="Protocol.ConvergenceTime"/>.
    /// </summary>
    protected abstract NetworkView Converged();
}
