namespace Manet.Model;

// What a handler can do with its node's table.
public abstract partial class TableProtocol<TState, TSummary, TAdvertisement>
{
    /// <summary>The node's table as it is now. Later operations do not change what this returned.</summary>
    protected RuleTable<TSummary, TAdvertisement> Table(NodeContext node) => StepOf(node).Table;

    /// <summary>
    /// One entry of the node's table as it is now. Between many operations it is faster than the table.
    /// </summary>
    protected TableEntry<TSummary, TAdvertisement> EntryFor(NodeContext node, NodeId destination) =>
        StepOf(node)[destination];

    /// <summary>The node's table as it was when this step began, so that a handler can see what has changed.</summary>
    protected RuleTable<TSummary, TAdvertisement> TableBefore(NodeContext node) => StepOf(node).Before;

    /// <summary>
    /// Takes an advertisement in the message being handled as its sender's latest, permitted or not.
    /// </summary>
    /// <param name="node">The node.</param>
    /// <param name="advertisement">What the message holds.</param>
    /// <param name="cost">Of the link to the sender. It is cut to 1 to <see cref="RoutingRules.MaxCost"/>.</param>
    /// <param name="lifetime">How long to keep it, if that is less than <see cref="TableTiming.Lifetime"/>.</param>
    /// <returns>
    /// False if it is of this node, or the node is quiet. False too, with the note <c>advertisement-refused</c>, unless
    /// the sender's table issued it in the step that sent the message.
    /// </returns>
    protected bool Hear(
        NodeContext node,
        Advertisement<TAdvertisement> advertisement,
        int cost = 1,
        Duration? lifetime = null
    ) => StepOf(node).Hear(advertisement, cost, lifetime);

    /// <summary>Drops the route to a destination through a neighbour, if there is one.</summary>
    protected void Retract(NodeContext node, NodeId destination, NodeId neighbour) =>
        StepOf(node).Retract(destination, neighbour);

    /// <summary>Drops every route through a neighbour.</summary>
    protected void RetractAll(NodeContext node, NodeId neighbour)
    {
        foreach (var (destination, _) in Table(node).Entries)
        {
            Retract(node, destination, neighbour);
        }
    }

    /// <summary>Gives every route through a neighbour a new link cost.</summary>
    protected void SetCost(NodeContext node, NodeId neighbour, int cost) => StepOf(node).SetCost(neighbour, cost);

    /// <summary>
    /// Makes a neighbour the selected next hop for as long as it is permitted. With none, the rules' preference selects
    /// again, as it does at first.
    /// </summary>
    /// <returns>False if the neighbour is not permitted.</returns>
    protected bool SelectHop(NodeContext node, NodeId destination, NodeId neighbour) =>
        StepOf(node).Select(destination, neighbour);

    /// <summary>Raises the node's own number by one. A second call in one step does nothing.</summary>
    protected void RaiseOwnNumber(NodeContext node) => StepOf(node).RaiseOwnNumber();

    /// <summary>Issues the node's advertisement of itself, to be sent in this step.</summary>
    protected Advertisement<TAdvertisement> AdvertiseSelf(NodeContext node) => StepOf(node).AdvertiseSelf();

    /// <summary>
    /// Issues an advertisement of the selected route, to be sent in this step, and updates the summary as if it were
    /// sent. Null if there is no route.
    /// </summary>
    protected Advertisement<TAdvertisement>? Advertise(NodeContext node, NodeId destination) =>
        Advertise(node, destination, EntryFor(node, destination).NextHop);

    /// <summary>The same, of the route through any neighbour. Null unless it is permitted.</summary>
    protected Advertisement<TAdvertisement>? Advertise(NodeContext node, NodeId destination, NodeId through) =>
        StepOf(node).Advertise(destination, through);

    private RuleTableStep<TSummary, TAdvertisement> StepOf(NodeContext node) =>
        node.TableStep as RuleTableStep<TSummary, TAdvertisement>
        ?? throw ContractAudit.Breach(this, "it used its table outside a step; use the NodeContext of each handler");
}
