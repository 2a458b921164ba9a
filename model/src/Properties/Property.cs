namespace Manet.Model;

/// <summary>When a property must be true.</summary>
public enum Moment
{
    /// <summary>In every state.</summary>
    Always,

    /// <summary>
    /// Whenever the queues are empty, every lost link has been noticed and no deferred timer is running.
    /// </summary>
    AtRest,

    /// <summary>
    /// After the network, from any state of rest, has run undisturbed for <see cref="Protocol.ConvergenceTime"/>.
    /// </summary>
    Converged,

    /// <summary>
    /// It is not about one state: no run may go on for ever. Only <see cref="Property.Terminates"/> is of this kind.
    /// </summary>
    Eventually,
}

/// <summary>
/// What a property looks at besides the nodes' states. Engines keep, and cache by, no more than this, so a property
/// that reads more is refused.
/// </summary>
[Flags]
public enum Reads
{
    /// <summary>Only the nodes' states.</summary>
    None = 0,

    /// <summary>The present links.</summary>
    Links = 1,

    /// <summary>The links that have ever existed.</summary>
    PastLinks = 2,

    /// <summary>The queued messages.</summary>
    Messages = 4,

    /// <summary>Which requests were made, and whether the network was disturbed.</summary>
    Requests = 8,

    /// <summary>
    /// Which requests since the last disturbance have had no answer. Only shipped properties read it.
    /// </summary>
    Answers = 16,

    /// <summary>Which sources have not heard that their packets are dropped. Only shipped properties read it.</summary>
    Drops = 32,

    /// <summary>Which kinds of disturbance there have been.</summary>
    Disturbances = 64,

    /// <summary>How many packets have been sent, delivered and dropped.</summary>
    Deliveries = 128,
}

/// <summary>
/// When a property has something to say. It is judged only then, and is undecided if that never came about.
/// </summary>
/// <typeparam name="TView">A <see cref="NetworkView"/> or a <see cref="StepView"/>.</typeparam>
/// <param name="Witness">The name under which a good verdict lists it, such as <c>packet-dropped</c>.</param>
/// <param name="Description">A clause that completes "it never happened that".</param>
/// <param name="IsMet">Whether it is true.</param>
public sealed record Premise<TView>(string Witness, string Description, Func<TView, bool> IsMet);

/// <summary>How a property fails: a sentence that names the nodes, and those nodes.</summary>
/// <param name="Description">What is wrong.</param>
/// <param name="Nodes">The nodes concerned; for a loop, its members in order.</param>
/// <param name="Destination">The destination concerned, if there is one.</param>
public sealed record Violation(string Description, ValueList<NodeId> Nodes, NodeId? Destination = null);

/// <summary>Something that should be true of a network. Every engine checks the same object.</summary>
public sealed class Property(string name, string summary, Moment when, Reads reads, Func<NetworkView, Violation?> check)
{
    /// <summary>
    /// Valid next hops form no cycle, for any destination, no source route visits a node twice, and no packet circles
    /// to its hop limit.
    /// </summary>
    public static Property LoopFree { get; } =
        new(
            "loop-free",
            "valid next hops form no cycle, no source route visits a node twice, and no packet circles",
            Moment.Always,
            Reads.None,
            Loops.Find
        );

    /// <summary>
    /// In an undisturbed network at rest, every requester that is connected to its destination has a route. For a
    /// protocol that must converge first, take this and <see cref="Recovery"/> from <see cref="Find"/>.
    /// </summary>
    public static Property Discovery { get; } = Starvation.Discovery(Moment.AtRest);

    /// <summary>
    /// At rest, every request made after the last disturbance has been answered, if its source is connected to its
    /// destination.
    /// </summary>
    public static Property Recovery { get; } = Starvation.Recovery(Moment.AtRest);

    /// <summary>Messages cannot circulate for ever.</summary>
    public static Property Terminates { get; } =
        new("terminates", "messages cannot circulate for ever", Moment.Eventually, Reads.None, _ => null);

    /// <summary>The name that <c>--property</c> takes.</summary>
    public string Name { get; } = name;

    /// <summary>One line for <c>manet list</c>.</summary>
    public string Summary { get; } = summary;

    /// <summary>
    /// A witness, such as one of the protocol's notes, without which a good verdict would be empty and is given as
    /// undecided.
    /// </summary>
    public string? Needs { get; init; }

    /// <summary>
    /// The states in which it is judged, of those that its <see cref="Moment"/> gives. By default, all.
    /// </summary>
    public Premise<NetworkView>? Premise { get; init; }

    /// <summary>For a property of a step: the steps that are judged, and how.</summary>
    internal (Premise<StepView> Premise, Func<StepView, Violation?> Check)? OfSteps { get; private init; }

    internal Moment When { get; } = when;

    internal Reads Reads { get; } = reads;

    /// <summary>
    /// A property of one step of one node: its state before, its input, its effects and its state after.
    /// </summary>
    /// <param name="name">The name that <c>--property</c> takes.</param>
    /// <param name="summary">One line for <c>manet list</c>.</param>
    /// <param name="premise">The steps that are judged.</param>
    /// <param name="check">How such a step violates the property, or null.</param>
    public static Property OfStep(
        string name,
        string summary,
        Premise<StepView> premise,
        Func<StepView, Violation?> check
    ) =>
        new(name, summary, Moment.Always, Reads.None, network =>
            network.Nodes.Select(network.StepViolationAt).FirstOrDefault(found => found is not null)
        )
        {
            OfSteps = (premise, check),
        };

    /// <summary>The property of this name, among the common ones and the protocol's own.</summary>
    /// <exception cref="InputException">There is none.</exception>
    public static Property Find(Protocol protocol, string name) =>
        Of(protocol)
            .Where(property => property.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            .Distinct()
            .ToList() switch
        {
            [var only] => only,
            [] => throw InputException.Unknown(
                $"{protocol.Name} property",
                name,
                Of(protocol).Select(property => property.Name)
            ),
            _ => throw ContractAudit.Breach(
                protocol,
                $"more than one of its properties, the common ones included, is named '{name}'"
            ),
        };

    /// <summary>
    /// All that a protocol can be checked for. One that needs periodic messages owes its routes only once it has
    /// converged.
    /// </summary>
    internal static IEnumerable<Property> Of(Protocol protocol) =>
        protocol.ConvergenceTime(nodes: 2) > Duration.Zero
            ?
            [
                LoopFree,
                protocol.IsOnDemand ? Starvation.DiscoveryOnceConverged : Starvation.Discovery(Moment.Converged),
                Starvation.Recovery(Moment.Converged),
                Terminates,
                .. Own(protocol),
            ]
            : [LoopFree, Discovery, Recovery, Terminates, .. Own(protocol)];

    /// <summary>Judges a state, which is of the right moment, and adds what that shows to the witnesses.</summary>
    /// <exception cref="InputException">It reads what it did not declare.</exception>
    internal Violation? Check(NetworkView network, ISet<string>? witnesses = null)
    {
        var view = new DeclaredView(network, this, witnesses);
        witnesses?.Add(Witness.Judged);
        if (Premise is { } premise)
        {
            if (!premise.IsMet(view))
            {
                return null;
            }

            witnesses?.Add(premise.Witness);
        }

        return check(view);
    }

    internal string? PremiseWitness => OfSteps?.Premise?.Witness ?? Premise?.Witness;

    /// <summary>Whether an effect is a note that would pass for the premise having been met.</summary>
    internal bool IsMimickedBy(Effect effect) => effect.Kind == EffectKind.Note && effect.Note == PremiseWitness;

    private static IEnumerable<Property> Own(Protocol protocol) =>
        protocol.OwnProperties.Select(property =>
            property
            ?? throw ContractAudit.Breach(
                protocol,
                "its OwnProperties holds null; declare each property before the list"
            )
        );
}
