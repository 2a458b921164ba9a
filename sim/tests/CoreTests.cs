namespace Manet.Sim.Tests;

/// <summary>The event queue and the timers, against plain lists.</summary>
public class CoreTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(50)]
    [InlineData(10_000)]
    public void Events_fire_by_time_and_then_in_the_order_of_setting(int nodes)
    {
        var queue = new EventQueue(nodes);
        var random = new SplitMix64(nodes, Purpose.Radio);
        int fired = -1;
        var events = Enumerable.Range(0, 40).Select(index => new ActionEvent(() => fired = index)).ToArray();
        List<(long At, bool IsLate, int Index)> expected = [];
        for (int step = 0; step < 30_000; step++)
        {
            int index = (int)random.Below(events.Length);
            long at = expected.Count > 0 && random.Below(4) == 0 ? expected[^1].At : queue.Now + Delay(random);
            long choice = random.Below(8);
            if (choice > 4 && expected.Count > 0)
            {
                var first = expected.MinBy(scheduled => (scheduled.At, scheduled.IsLate));
                Assert.Equal((true, first.Index, first.At), (queue.FireNext(long.MaxValue), fired, queue.Now));
                expected.Remove(first);
                continue;
            }

            expected.RemoveAll(scheduled => scheduled.Index == index);
            switch (choice)
            {
                case 0:
                    queue.Cancel(events[index]);
                    break;
                case 1:
                    queue.SetFirst(events[index], at);
                    expected.Add((at, IsLate: false, index));
                    break;
                default:
                    queue.Set(events[index], at);
                    expected.Add((at, IsLate: true, index));
                    break;
            }
        }

        Assert.Equal(
            expected.Select(scheduled => scheduled.Index).Order(),
            queue.Pending.Select(scheduled => Array.IndexOf(events, scheduled)).Order()
        );
    }

    [Theory]
    [InlineData(2)]
    [InlineData(300)]
    public void A_timer_fires_once_at_its_last_deadline(int timers)
    {
        var account = new TimerAccount();
        var scenario = Line.Of(
            [0, 1],
            new Flow(new(0), new(1), Duration.Zero, Duration.Seconds(400), Rate: 30) { Jittered = true }
        ) with
        {
            Duration = Duration.Seconds(600),
        };
        Simulator.Run(new Fidget(timers), scenario, new(), account);
        Assert.Empty(account.Deadlines);
        Assert.InRange(account.Fired, 1000, 12_000);
    }

    private static long Delay(SplitMix64 random) => random.Below(1L << (int)random.Below(37));

    private sealed class TimerAccount : Observer
    {
        private EventQueue? queue;

        public Dictionary<TimerId, long> Deadlines { get; } = [];

        public int Fired { get; private set; }

        public override void Starting(Simulation simulation) => queue = simulation.Queue;

        public override void Handled(NodeId node, in Input input, IReadOnlyList<Effect> effects, int withheld)
        {
            if (input.Timer is { } fired)
            {
                Assert.Equal((true, queue!.Now), (Deadlines.Remove(fired, out long deadline), deadline));
                Fired++;
            }

            foreach (var effect in effects)
            {
                Deadlines.Remove(effect.Timer, out long earlier);
                if (effect.Kind != EffectKind.CancelTimer)
                {
                    Deadlines[effect.Timer] = Math.Max(
                        queue!.Now + effect.After.Nanoseconds,
                        effect.Kind == EffectKind.ExtendTimer ? earlier : 0
                    );
                }
            }
        }
    }

    /// <summary>Sets, extends or cancels some timer for each packet.</summary>
    private sealed class Fidget(int timers) : FixedRoutes
    {
        private static readonly TimerKind[] Kinds = [new("one", TimerRole.Timeout), new("another", TimerRole.Expiry)];

        protected override NextHops OnPacket(NodeContext node, NextHops state, NodeId from, DataPacket packet)
        {
            var random = new SplitMix64(packet.Id, Purpose.Protocol);
            int number = (int)random.Below(timers);
            var timer = Kinds[number % 2].For(new((number % 3) - 1), -number);
            var after = new Duration(Delay(random));
            switch (random.Below(5))
            {
                case 0:
                    node.CancelTimer(timer);
                    break;
                case 1:
                    node.ExtendTimer(timer, after);
                    break;
                default:
                    node.SetTimer(timer, after);
                    break;
            }

            return state;
        }
    }
}
