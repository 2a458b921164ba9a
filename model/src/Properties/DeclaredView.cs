namespace Manet.Model;

/// <summary>
/// Shows a property no more of a network than it declared: an engine would reuse its answer where only the rest
/// differs.
/// </summary>
internal sealed class DeclaredView(NetworkView network, Property property, ISet<string>? witnesses)
    : NetworkView(network.Protocol, network.Scenario)
{
    private bool hasReadRoutes;

    public override Topology Links => Allowed(Reads.Links).Links;

    public override IEnumerable<(NodeId From, NodeId To, Message Message)> InFlight => Allowed(Reads.Messages).InFlight;

    internal override History History => network.History;

    internal override bool WasDisturbed => network.WasDisturbed;

    internal override object StateOf(NodeId node) => network.StateOf(node);

    internal override Violation? StepViolationAt(NodeId node) => network.StepViolationAt(node);

    private protected override object StateForRoutes(NodeId node)
    {
        if (!hasReadRoutes)
        {
            hasReadRoutes = true;
            witnesses?.Add(Witness.RoutesRead);
        }

        return StateOf(node);
    }

    private protected override NetworkView Allowed(Reads part) =>
        property.Reads.HasFlag(part)
            ? network
            : throw new InputException(
                $"property '{property.Name}' reads what it did not declare: add Reads.{part} to it"
            );
}
