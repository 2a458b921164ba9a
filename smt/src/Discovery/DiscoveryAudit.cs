using static Manet.Smt.Discovery.Interpreter;
using static Manet.Smt.Discovery.PendingFields;
using static Manet.Smt.Discovery.PendingSnapshot;

namespace Manet.Smt.Discovery;

/// <summary>
/// Holds a protocol's real steps to the theorem's. For each destination, the step's guard must be true, and the node's
/// tuples, its route and all that it sends must be exactly what the theorem's step gives.
/// </summary>
internal sealed class DiscoveryAudit(DiscoveryTheorem theorem)
{
    private readonly Dictionary<DiscoveryStep, CompiledStep> compiled = theorem.Steps.ToDictionary(
        step => step,
        step => new CompiledStep(step)
    );

    /// <summary>The ways through the theorem's steps that real steps have taken.</summary>
    public SortedSet<string> CasesSeen { get; } = new(StringComparer.Ordinal);

    /// <summary>
    /// How a network in which nothing has happened differs from the theorem's first state, if it does.
    /// </summary>
    public static string? FaultAtStart(Network network, NodeId destination)
    {
        var state = new PendingSnapshot(network, destination, network.InFlight);
        var interpreter = Interpret(() => state);
        interpreter.Reset(state.NodeCount);
        return interpreter.Compile(DiscoveryTheorem.Start)() ? null : "it does not start with empty tables";
    }

    /// <summary>How an event differs from the theorem's step for one destination, if it does.</summary>
    public string? Fault(Network before, NetworkEvent happening, EventResult result, Network after, NodeId destination)
    {
        var protocol = (IAggregating)after.Protocol;
        var actor = happening.Node;
        var sends = result.Effects.Where(effect => effect.Kind == EffectKind.Send).ToList();
        var sent = sends.SelectMany(send =>
            after
                .Links.Neighbours(actor)
                .Where(hearer => send.Chance >= 1 && (send.To.IsNone || send.To == hearer))
                .Select(hearer => (actor, hearer, send.Message!))
        );

        // The rest of what is in flight plays no part in a step, and stays as it is.
        var taken = result.Taken;
        var earlier = new PendingSnapshot(
            before,
            destination,
            taken is { } one ? [(one.From, actor, one.Message)] : []
        );
        var later = new PendingSnapshot(after, destination, sent);
        var heard = taken is { } it ? Concerning(protocol.Read(it.Message), destination, it.From, actor) : null;
        var asked = sends
            .Select(send => protocol.Read(send.Message!))
            .FirstOrDefault(message => message?.Kind == DiscoveryKind.Request && message.Destination == destination);
        bool isWanted = happening.Kind == EventKind.Request && happening.Peer == destination;
        var step = compiled[
            heard?.Kind switch
            {
                DiscoveryKind.Request => theorem.OnRequest,
                DiscoveryKind.Reply => theorem.OnReply,
                DiscoveryKind.Join => theorem.OnJoin,
                _ => isWanted || asked is not null ? theorem.Ask : theorem.Learn,
            }
        ];

        // No number is ever wanted, so that of the route decides nothing and is left at 0.
        step.Begin(earlier);
        step.Choose(Actor, actor.Index);
        step.Choose(Routes, Truth(later.HasRoute(actor)));
        step.Choose(Via, later.NextHopOf(actor).Index);
        step.Choose(HeardId, (heard ?? asked)?.Id.Value ?? 0);
        if (heard is not null)
        {
            step.Choose(Sender, taken!.Value.From.Index);
            step.Choose(Origin, heard.Origin.Index);
            step.Choose(HeardWants, Truth(heard.Wanted is not null));
            step.Choose(HeardWanted, heard.Wanted.GetValueOrDefault().Value);
            step.Choose(IsUrgent, Truth(heard.IsUrgent));
            step.Choose(IsDesignated, Truth(heard.Addressees.Contains(actor)));
        }

        var leaders = heard?.Kind == DiscoveryKind.Request ? earlier.TableOf(actor.Index) : default;
        if (Explain(step, later, leaders.Select(tuple => tuple.Key)) is not { } difference)
        {
            CasesSeen.UnionWith(step.CasesTaken);
            return null;
        }

        var names = after.Names;
        string input = taken is { } message
            ? $"takes {message.Message.Describe(names)} from {names[message.From]}"
            : $"has a {Spelling.Of(happening.Kind)} event";
        return $"when {names[actor]} {input}, it departs from the theorem's step '{step.Name}' for "
            + $"{names[destination]} in {difference}";
    }

    /// <summary>Null if the step fits with no request held, or with one held behind some leader.</summary>
    private static string? Explain(CompiledStep step, PendingSnapshot later, IEnumerable<NodeId> leaders)
    {
        string? difference = step.Difference(later);
        foreach (var leader in leaders.TakeWhile(_ => difference is not null))
        {
            step.Choose(Holds, Truth(true));
            step.Choose(Leader, leader.Index);
            difference = step.Difference(later) is null ? null : difference;
        }

        return difference;
    }

    private sealed class CompiledStep
    {
        private readonly long[] choices = new long[OfStep.Length];
        private readonly DiscoveryStep step;
        private readonly Interpreter interpreter;
        private readonly Func<bool> guard;
        private readonly (string Name, Func<bool> Happens)[] cases;
        private PendingSnapshot? before;

        public CompiledStep(DiscoveryStep step)
        {
            this.step = step;
            interpreter = Interpret(() => before!);
            foreach (var (slot, choice) in OfStep.Index())
            {
                interpreter.Declare(choice.Name, _ => choices[slot]);
            }

            interpreter.Define(step.After.Definitions);
            guard = interpreter.Compile(step.Guard & !step.Reissues);
            cases = [.. step.Cases.Select(way => (way.Name, interpreter.Compile(way.Happens)))];
        }

        public string Name => step.Name;

        public IEnumerable<string> CasesTaken => cases.Where(way => way.Happens()).Select(way => way.Name);

        public void Begin(PendingSnapshot state)
        {
            before = state;
            Array.Clear(choices);
        }

        public void Choose(Field choice, long value) => choices[Array.IndexOf(OfStep, choice)] = value;

        /// <summary>What is not as the step has it, under the present choices; null if all is.</summary>
        public string? Difference(PendingSnapshot real)
        {
            interpreter.Reset(real.NodeCount);
            return guard()
                ? OfActor
                    .Where(part => !Agrees(real, part.Field, part.OnlyIf))
                    .Select(part => $"the field '{part.Field.Name}'")
                    .FirstOrDefault()
                : "its guard";
        }

        private bool Agrees(PendingSnapshot real, Field field, Field? onlyIf)
        {
            var expected = interpreter[step.After.NameOf(field)];
            var read = Readers[field];
            var matters = onlyIf is null ? null : Readers[onlyIf];
            int nodes = real.NodeCount;
            Span<long> at = stackalloc long[FrameSize];
            at[0] = choices[Array.IndexOf(OfStep, Actor)];
            for (int place = (int)Math.Pow(nodes, Math.Max(0, field.Arity() - 1)) - 1; place >= 0; place--)
            {
                at[1] = place % nodes;
                at[2] = place / nodes;
                if (matters?.Invoke(real, at) != 0 && read(real, at) != expected(at))
                {
                    return false;
                }
            }

            return true;
        }
    }
}
