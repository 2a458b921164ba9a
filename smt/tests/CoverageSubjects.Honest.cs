using Manet.Protocols.Adara;

namespace Manet.Smt.Tests;

internal static partial class CoverageSubjects
{
    /// <summary>None of these can.</summary>
    internal static class Honest
    {
        internal sealed class GivesUp : Repaired
        {
            protected override AdaraState OnPacket(NodeContext node, AdaraState state, NodeId from, DataPacket packet)
            {
                if (IsHuge(state.Routes) && state.Routes.Valid(packet.Source) is { } back)
                {
                    node.Note($"full, {back.Hops} hops from {(from.IsNone ? node.Id : from)}");
                    node.Note($"up to {state.Routes.Hops.Max(route => route.Value.Distance)} hops");
                    node.Drop(packet, back.Hops > 1 ? DropCause.BufferFull : DropCause.NoRoute);
                    return state;
                }

                return base.OnPacket(node, state, from, packet);
            }
        }

        internal sealed class SkipsAChange : Repaired
        {
            protected override AdaraState OnMessage(NodeContext node, AdaraState state, NodeId from, Message message)
            {
                state = base.OnMessage(node, state, from, message);
                if (!IsHuge(state.Routes))
                {
                    state = state with { Routes = state.Routes.AddPrecursors(from, []) };
                }

                return state;
            }
        }

        internal sealed class Throws : Repaired
        {
            protected override AdaraState OnMessage(NodeContext node, AdaraState state, NodeId from, Message message) =>
                message switch
                {
                    AdaraMessage when state.Routes.Entries.Any(entry => entry.Key == node.Id) => state,
                    AdaraMessage => base.OnMessage(node, state, from, message),
                    _ => throw new InvalidOperationException($"{base.OnMessage(node, state, from, message)}"),
                };
        }

        internal sealed class HasCodeOutsideSteps : Repaired
        {
            public override string ToString() => $"{new RouteTable(default, Reading)}";

            protected override AdaraState Restart(NodeContext node) => new(new RouteTable(node.Id, Reading));

            protected override IEnumerable<StateRow> Describe(AdaraState state, NodeNames names) =>
                state.Routes.Delete(default).Describe(names);
        }

        internal sealed class Iterates : Repaired
        {
            protected override AdaraState OnMessage(NodeContext node, AdaraState state, NodeId from, Message message)
            {
                foreach (var destination in Known(state).Where(one => one != from))
                {
                    node.Note($"{destination}");
                }

                return base.OnMessage(node, state, from, message);
            }

            private static IEnumerable<NodeId> Known(AdaraState state)
            {
                foreach (var (destination, _) in state.Routes.Hops)
                {
                    yield return destination;
                }
            }
        }
    }
}
