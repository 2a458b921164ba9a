namespace Manet.Coyote;

/// <summary>One run so far: the network, the events that led to it, and what they showed.</summary>
internal sealed class Run
{
    private readonly Tally tally;
    private readonly CycleWatch? cycles;
    private readonly List<NetworkEvent> events = [];

    public Run(Network start, Tally tally)
    {
        this.tally = tally;
        Start = start;
        Network = start.Clone();
        cycles = start.Property.When == Moment.Eventually ? new CycleWatch(Network) : null;
    }

    /// <summary>The network before any event.</summary>
    public Network Start { get; }

    public Network Network { get; }

    public IReadOnlyList<NetworkEvent> Events => events;

    /// <summary>For <c>terminates</c>: where the run was in its present state before, if it was.</summary>
    public int? CycleStart { get; private set; }

    /// <summary>How the property failed in the state that was judged last, if it did.</summary>
    public Violation? Violation { get; private set; }

    public void Apply(NetworkEvent happening)
    {
        object before = Network.StateOf(happening.Node);
        var result = Network.Apply(happening);
        events.Add(happening with { Withheld = happening.Withheld & ((1 << result.Chances) - 1) });
        tally.Events++;
        Witness.Collect(Network.Protocol, before, Network.StateOf(happening.Node), result.Effects, tally.Witnesses);
        CycleStart = cycles?.After(events[^1]);
    }

    /// <summary>Judges the present state. All earlier ones must have been found good.</summary>
    public void Judge() => Violation = Network.Check(events.Count > 0 ? events[^1].Node : null, tally.Witnesses);

    public void Fail()
    {
        tally.Failure = (Network.Scenario, new Counterexample(events, CycleStart));
        tally.Runs++;
    }
}
