namespace Manet.Smt.Tests;

internal static partial class CoverageSubjects
{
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
}
