using Manet.Protocols.Adara;

namespace Manet.Smt.Tests;

/// <summary>Protocols with code for a rare case that <see cref="CoverageTests"/> never brings about.</summary>
internal static partial class CoverageSubjects
{
    private static bool IsHuge(RouteTable routes) => routes.Entries.Count > 500;

    internal abstract class Repaired() : AdaraProtocol(AdaraPresets.Repaired)
    {
        protected AdaraState Fresh(NodeContext node) => new(new RouteTable(node.Id, Reading));
    }

    /// <summary>Each of these can break the audit in the rare case.</summary>
    internal static class Slips
    {
        internal sealed class Capped : Repaired
        {
            protected override AdaraState OnMessage(NodeContext node, AdaraState state, NodeId from, Message message) =>
                base.OnMessage(node, IsHuge(state.Routes) ? Fresh(node) : state, from, message);
        }

        internal sealed class Sticky : Repaired
        {
            protected override AdaraState ProcessReply(
                NodeContext node,
                AdaraState state,
                NodeId from,
                AdaraReply reply
            )
            {
                var old = state.Routes[reply.Route.Destination];
                bool sticks = IsHuge(state.Routes);
                return base.ProcessReply(node, state, sticks && old is not null ? old.NextHop : from, reply);
            }
        }

        internal sealed class SetsALocal : Repaired
        {
            protected override AdaraState ProcessReply(
                NodeContext node,
                AdaraState state,
                NodeId from,
                AdaraReply reply
            )
            {
                int index = from.Index;
                if (IsHuge(state.Routes))
                {
                    index = 0;
                }

                return base.ProcessReply(node, state, new(index), reply);
            }
        }

        internal sealed class SkipsALocal : Repaired
        {
            protected override AdaraState ProcessReply(
                NodeContext node,
                AdaraState state,
                NodeId from,
                AdaraReply reply
            )
            {
                var sender = reply.Route.Destination;
                if (!IsHuge(state.Routes))
                {
                    sender = from;
                }

                return base.ProcessReply(node, state, sender, reply);
            }
        }

        internal sealed class ReturnsTheOldState : Repaired
        {
            protected override AdaraState ProcessReply(
                NodeContext node,
                AdaraState state,
                NodeId from,
                AdaraReply reply
            )
            {
                var next = base.ProcessReply(node, state, from, reply);
                return IsHuge(next.Routes) ? state : next;
            }
        }

        internal sealed class SkipsTheStore : Repaired
        {
            protected override AdaraState ProcessReply(
                NodeContext node,
                AdaraState state,
                NodeId from,
                AdaraReply reply
            )
            {
                var next = base.ProcessReply(node, state, from, reply);
                if (!IsHuge(next.Routes))
                {
                    state = next;
                }

                return state;
            }
        }

        internal sealed class ReturnsAnotherState : Repaired
        {
            protected override AdaraState OnPacket(NodeContext node, AdaraState state, NodeId from, DataPacket packet)
            {
                var fresh = Fresh(node);
                if (IsHuge(state.Routes))
                {
                    return fresh;
                }

                return base.OnPacket(node, state, from, packet);
            }
        }

        internal sealed class AsksAHelper : Repaired
        {
            protected override AdaraState ProcessReply(
                NodeContext node,
                AdaraState state,
                NodeId from,
                AdaraReply reply
            ) => base.ProcessReply(node, state, Sender(state, from, reply.Route.Destination), reply);

            private static NodeId Sender(AdaraState state, NodeId from, NodeId other) =>
                IsHuge(state.Routes) ? other : from;
        }

        /// <summary>Its helper has the name of a method that is no part of a step.</summary>
        internal sealed class Encodes : Repaired, ICodec
        {
            protected override AdaraState OnMessage(NodeContext node, AdaraState state, NodeId from, Message message) =>
                base.OnMessage(node, Encode(node, state), from, message);

            public AdaraState Encode(NodeContext node, AdaraState state) => IsHuge(state.Routes) ? Fresh(node) : state;
        }

        internal sealed class Iterates : Repaired
        {
            protected override AdaraState ProcessReply(
                NodeContext node,
                AdaraState state,
                NodeId from,
                AdaraReply reply
            ) => base.ProcessReply(node, state, Senders(state, from).Last(), reply);

            private static IEnumerable<NodeId> Senders(AdaraState state, NodeId from)
            {
                yield return from;
                if (IsHuge(state.Routes))
                {
                    yield return default;
                }
            }
        }

        internal sealed class NeverRunsALambda : Repaired
        {
            protected override AdaraState OnMessage(NodeContext node, AdaraState state, NodeId from, Message message) =>
                state
                    .Routes.Entries.Skip(500)
                    .Aggregate(base.OnMessage(node, state, from, message), (next, entry) =>
                        next with
                        {
                            Routes = next.Routes.Delete(entry.Key),
                        }
                    );
        }

        internal sealed class FillsAParameter : Repaired
        {
            protected override AdaraState OnMessage(NodeContext node, AdaraState state, NodeId from, Message message)
            {
                if (IsHuge(state.Routes))
                {
                    from = default;
                }

                return base.OnMessage(node, state, from, message);
            }
        }

        internal sealed class Detours : Repaired
        {
            protected override AdaraState OnPacket(NodeContext node, AdaraState state, NodeId from, DataPacket packet)
            {
                if (packet.Hops > 500)
                {
                    node.Forward(from, packet);
                    return state;
                }

                return base.OnPacket(node, state, from, packet);
            }
        }

        internal sealed class Catches : Repaired
        {
            protected override AdaraState OnMessage(NodeContext node, AdaraState state, NodeId from, Message message)
            {
                try
                {
                    return base.OnMessage(node, state, from, message);
                }
                catch (OverflowException) when (from.Index > 1)
                {
                    return new(new RouteTable(node.Id, Reading));
                }
            }
        }

        internal sealed class Coalesces : Repaired
        {
            protected override AdaraState OnMessage(NodeContext node, AdaraState state, NodeId from, Message message) =>
                base.OnMessage(node, Spare(node, state) ?? state, from, message);

            private AdaraState? Spare(NodeContext node, AdaraState state) =>
                new[] { Fresh(node) }.ElementAtOrDefault(500 - state.Routes.Entries.Count);
        }

        internal sealed class CountsInAField : Repaired
        {
            private int steps;

            protected override AdaraState OnMessage(NodeContext node, AdaraState state, NodeId from, Message message)
            {
                Interlocked.Increment(ref steps);
                return base.OnMessage(node, state, steps > 100_000_000 ? node.Id : from, message);
            }
        }

        internal sealed class TimedAndDeaf()
            : AdaraProtocol(AdaraPresets.Repaired with { HoldDown = Duration.Seconds(15) })
        {
            protected override AdaraState OnPacket(
                NodeContext node,
                AdaraState state,
                NodeId from,
                DataPacket packet
            ) => IsHuge(state.Routes) ? state : base.OnPacket(node, state, from, packet);
        }
    }
}
