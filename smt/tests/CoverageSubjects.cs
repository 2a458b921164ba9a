using Manet.Protocols.Adara;

namespace Manet.Smt.Tests;

/// <summary>Protocols with code for a rare case that <see cref="CoverageTests"/> never brings about.</summary>
internal static class CoverageSubjects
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

    internal sealed record Vector(ValueList<Advertisement> Routes) : Message
    {
        public override string Kind => "VECTOR";

        public override int Bytes => 12 * Routes.Count;

        public override IEnumerable<Advertisement> Advertisements => Routes;
    }

    internal sealed record Counted(RouteTable Routes, int Ticks);

    internal sealed record Settings(int ResetAt = 0, bool Forgets = false)
    {
        public bool Resets => ResetAt > 0;
    }

    /// <summary>A distance-vector protocol whose options can turn on a slip.</summary>
    internal sealed class Vectors(Settings settings) : Protocol<Counted>
    {
        private static readonly TimerKind Tick = new("tick", TimerRole.Periodic);

        public static ProtocolPreset Preset { get; } =
            ProtocolPreset.Of("vectors", "a static that holds a method", new Settings(), chosen => new Vectors(chosen));

        public override RouteReading Reading { get; } = new();

        protected override Counted Start(NodeContext node)
        {
            node.SetTimer(Tick.Only, Duration.Seconds(1));
            return new(new RouteTable(node.Id, Reading), 0);
        }

        protected override Counted OnTimer(NodeContext node, Counted state, TimerId timer)
        {
            if (timer.Kind != Tick)
            {
                throw new InvalidOperationException("the kind of timer has lost its identity");
            }

            if (settings.Resets && state.Ticks == settings.ResetAt)
            {
                return Start(node);
            }

            var routes = state.Routes.RaiseOwnNumber(state.Routes.OwnNumber.Next);
            var known = routes.Entries.Keys.Select(routes.Advertise).OfType<Advertisement>();
            node.Broadcast(new Vector([routes.AdvertiseSelf(), .. known]));
            node.SetTimer(Tick.Only, Duration.Seconds(1));
            return new(routes, state.Ticks + 1);
        }

        protected override Counted OnMessage(NodeContext node, Counted state, NodeId from, Message message)
        {
            var routes = state.Routes;
            if (message is Vector vector)
            {
                foreach (var heard in vector.Routes)
                {
                    if (heard.Hops > 500)
                    {
                        continue;
                    }

                    routes = routes.Accept(from, heard);
                }
            }

            return state with
            {
                Routes = settings.Forgets ? Forget(routes) : routes,
            };
        }

        protected override Counted OnNeighbourLost(NodeContext node, Counted state, NodeId neighbour) => state;

        protected override Counted OnPacket(NodeContext node, Counted state, NodeId from, DataPacket packet) => state;

        protected override Forwarding Routes(Counted state) => state.Routes;

        private RouteTable Forget(RouteTable routes) => IsHuge(routes) ? new(default, Reading) : routes;
    }

    internal interface IPolicy
    {
        NodeId Sender(AdaraState state, NodeId from);
    }

    internal sealed record Plain : IPolicy
    {
        public NodeId Sender(AdaraState state, NodeId from) => from;
    }

    internal readonly record struct Odd(int Room) : IPolicy
    {
        NodeId IPolicy.Sender(AdaraState state, NodeId from) => state.Routes.Entries.Count > Room ? default : from;
    }

    /// <summary>Gets at its policy in every way that a copy has to preserve.</summary>
    internal sealed class Guided<T>(T policy, Func<AdaraState, NodeId, NodeId>? choose = null) : Repaired
        where T : IPolicy
    {
        private readonly Dictionary<Settings, T[]> policies = new() { [new()] = [policy] };

        public static string Greeting { get; set; } = "as compiled";

        protected override AdaraState OnMessage(NodeContext node, AdaraState state, NodeId from, Message message)
        {
            node.Note(Greeting);
            var sender = policies[new()][0].Sender(state, choose is null ? from : choose(state, from));
            return base.OnMessage(node, state, sender, message);
        }
    }
}
