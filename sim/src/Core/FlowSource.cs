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
        int id = simulation.Ledger.Generated(index, At);
        simulation.Handle(
            flow.Source,
            Input.Originate(new DataPacket(flow.Source, flow.Destination, id, flow.PayloadBytes))
        );
        ScheduleNext();
    }
}
