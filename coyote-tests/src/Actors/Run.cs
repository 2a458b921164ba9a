namespace Manet.Coyote;

/// <summary>One run so far: the network, the events that led to it, and what they showed.</summary>
internal sealed class Run
{
    private readonly Tally tally;
    private readonly CycleWatch? cycles;
    private readonly List<NetworkEvent> events = [];

    public Run(Exploration exploration, Scenario scenario, Tally tally, Watchdog watchdog)
    {
        this.tally = tally;
        Network = new Network(exploration.Protocol, scenario, exploration.Property, watchdog).ForSampling();
        cycles = exploration.Property.When == Moment.Eventually ? new CycleWatch(Network) : null;
        Witness.CollectStart(Network, tally.Witnesses);
        Violation = Network.Check(witnesses: tally.Witnesses);
    }

    public Network Network { get; }

    public IReadOnlyList<NetworkEvent> Events => events;

    /// <summary>How the property fails in the present state, if it does.</summary>
    public Violation? Violation { get; private set; }

    /// <summary>For <c>terminates</c>: where the run was in its present state before, if it was.</summary>
    public int? CycleStart { get; private set; }

    public void Apply(NetworkEvent happening)
    {
        object before = Network.StateOf(happening.Node);
        var result = Network.Apply(happening);
        events.Add(happening with { Withheld = happening.Withheld & ((1 << Math.Min(result.Chances, 30)) - 1) });
        tally.Events++;
        Witness.Collect(Network.Protocol, before, Network.StateOf(happening.Node), result.Effects, tally.Witnesses);
        CycleStart = cycles?.After(events[^1]);
        Violation = Network.Check(happening.Node, tally.Witnesses);
    }

    public void Fail()
    {
        tally.Failure = (Network.Scenario, new Counterexample(events, CycleStart));
        tally.Runs++;
    }
}
