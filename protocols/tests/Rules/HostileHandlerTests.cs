using Manet.Protocols.Rules;
using Manet.Sim;

namespace Manet.Protocols.Tests.Rules;

/// <summary>
/// Whatever handlers do, sound rules do not loop. Each control shows that these runs would see a loop.
/// </summary>
public class HostileHandlerTests
{
    private const int Nodes = 5;
    private const int Seeds = 12;

    // The waits just outlast a lifetime, a jitter and the ideal radio's delay.
    private static readonly TableTiming Tight = new(Duration.Seconds(3))
    {
        Jitter = Duration.Seconds(1),
        Collection = Duration.Seconds(4.1),
        QuietTime = Duration.Seconds(4.1),
    };

    [Fact]
    public void Babels_rules_do_not_loop() => NeverLoops(seed => On(new BabelRules(Feasibility.Strict), Tight, seed));

    [Fact]
    public void Aomdvs_rules_do_not_loop() => NeverLoops(seed => On(new AomdvRules(), Tight, seed));

    [Fact]
    public void Multipath_adaras_rules_do_not_loop() => NeverLoops(seed => On(new AdaraMultipathRules(), Tight, seed));

    [Fact]
    public void A_route_table_that_the_engine_keeps_does_not_loop() =>
        NeverLoops(seed => new HostileOnRoutes(seed, Nodes, isEngines: true), reboots: false);

    [Fact]
    public void One_that_the_handlers_hold_does() =>
        Loops(seed => new HostileOnRoutes(seed, Nodes, isEngines: false), reboots: false);

    [Fact]
    public void Unsound_rules_loop() => Loops(seed => On(new BabelRules(Feasibility.OrEqual), Tight, seed));

    [Fact]
    public void An_early_collection_loops() =>
        Loops(seed => On(new BabelRules(Feasibility.Strict), Tight with { Collection = Duration.Seconds(1) }, seed));

    [Fact]
    public void A_reboot_with_no_quiet_time_loops() =>
        Loops(seed => On(new BabelRules(Feasibility.Strict), Tight with { QuietTime = null }, seed));

    private static HostileOnRules<T> On<T>(RoutingRules<T, T> rules, TableTiming timing, int seed)
        where T : struct, IEquatable<T> => new(rules, timing, seed, Nodes) { StepsToAudit = 0 };

    private static void NeverLoops(Func<int, Protocol> create, bool reboots = true)
    {
        SimulationResult[] runs = [.. Runs(create, reboots)];
        Assert.All(runs, run => Assert.Empty(run.Loops));
        Assert.Contains(runs, run => run.Delivered > 0);
        Assert.All(runs, run => Assert.Contains(TableNotes.AdvertisementRefused, run.Notes.Keys));
        Assert.All(runs, run => Assert.Contains(TableNotes.PacketRefused, run.Notes.Keys));
    }

    private static void Loops(Func<int, Protocol> create, bool reboots = true) =>
        Assert.Contains(Runs(create, reboots), run => run.Loops.Any());

    private static IEnumerable<SimulationResult> Runs(Func<int, Protocol> create, bool reboots) =>
        from seed in Enumerable.Range(1, Seeds)
        let scenario = new RandomScenario
        {
            Nodes = Nodes,
            Width = 600,
            Height = 200,
            Flows = 3,
            Duration = Duration.Seconds(60),
        }.Generate(seed) with
        {
            Reboots =
            [
                .. Enumerable
                    .Range(1, reboots ? 8 : 0)
                    .Select(at => new Reboot(Duration.Seconds(7 * at), new(at % Nodes))),
            ],
        }
        select Simulator.Run(create(seed), scenario);
}
