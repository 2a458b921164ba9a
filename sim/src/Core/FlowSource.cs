namespace Manet.Sim;

/// <summary>Generates one flow's packets.</summary>
internal sealed class FlowSource(Simulation simulation, int index) : ScheduledEvent
{
    private readonly Flow flow = simulation.Scenario.Flows[index];
    private readonly IEnumerator<Duration> times = simulation
        .Scenario.Flows[index]
        .Times(new SplitMix64(simulation.Options.Seed, Purpose.PacketTimes, index))
        .GetEnumerator();

    public void ScheduleNext()
    {
        if (times.MoveNext())
        {
            simulation.Queue.Set(this, times.Current.Nanoseconds);
        }
    }

    public override void Fire()
    {
        int left = flow.PayloadBytes;
        do
        {
            int bytes = Math.Min(left, flow.SegmentBytes);
            int id = simulation.Ledger.Generated(index, At, bytes);
            simulation.Handle(flow.Source, Input.Originate(new DataPacket(flow.Source, flow.Destination, id, bytes)));
            left -= bytes;
        } while (left > 0);
        ScheduleNext();
    }
}
