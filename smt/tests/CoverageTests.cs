using System.Reflection;
using static Manet.Smt.Tests.CoverageSubjects;

namespace Manet.Smt.Tests;

public class CoverageTests
{
    public static TheoryData<string> EverySlip => [.. Subjects(typeof(Slips))];

    public static TheoryData<string> EveryHonest => [.. Subjects(typeof(Honest))];

    [Theory]
    [MemberData(nameof(EverySlip))]
    public void Code_that_could_break_the_audit_is_named(string name) =>
        Assert.Contains(name, Unreached(Create(typeof(Slips), name)).Select(place => place.Split('.')[0]));

    [Theory]
    [MemberData(nameof(EveryHonest))]
    public void Code_that_could_not_is_left_out(string name) => Assert.Empty(Unreached(Create(typeof(Honest), name)));

    [Fact]
    public void A_place_has_its_file_and_line() =>
        Assert.Equal(["Capped.OnMessage (CoverageSubjects.cs:21)"], Unreached(new Slips.Capped()));

    [Theory]
    [InlineData(0, false, null)]
    [InlineData(2, false, null)]
    [InlineData(100_000, false, "Vectors.OnTimer")]
    [InlineData(0, true, "Vectors.Forget")]
    public void Code_that_the_options_turn_off_is_no_gap(int resetAt, bool forgets, string? place) =>
        Assert.Equal(place, Unreached(new Vectors(new(resetAt, forgets))).SingleOrDefault()?.Split(' ')[0]);

    [Fact]
    public void Calls_are_followed_into_the_objects_and_delegates_that_the_protocol_holds()
    {
        int room = 500;
        var choosy = new Guided<Plain>(new(), (state, from) => state.Routes.Entries.Count > room ? default : from);

        Assert.Empty(Unreached(new Guided<IPolicy>(new Plain())));
        Assert.Equal("Odd.Sender", Assert.Single(Unreached(new Guided<Odd>(new(room)))).Split(' ')[0]);
        Assert.StartsWith("CoverageTests.Calls_are", Assert.Single(Unreached(choosy)), StringComparison.Ordinal);
    }

    [Fact]
    public void The_copy_does_what_the_original_does()
    {
        Guided<Plain>.Greeting = "as set";
        var original = ProtocolPreset.Of("guided", "", new object(), _ => new Guided<Plain>(new())).Create();

        using var coverage = CodeCoverage.Of(original);

        Assert.NotEqual(original.GetType(), coverage.Protocol.GetType());
        Assert.Equal("guided", coverage.Protocol.Name);
        Assert.Contains(Run(original), effect => effect.Contains("as set", StringComparison.Ordinal));
        Assert.Equal(Run(original), Run(coverage.Protocol));
    }

    [Fact]
    public void Before_any_run_every_handler_that_makes_a_table_is_unreached()
    {
        using var coverage = CodeCoverage.Of(new Vectors(new()));

        Assert.Contains(coverage.Unreached(), place => place.StartsWith("Vectors.Start ", StringComparison.Ordinal));
    }

    [Fact]
    public void A_shipped_protocol_runs_as_it_is()
    {
        var shipped = Proofs.Create("adara-repaired");

        using var coverage = CodeCoverage.Of(shipped);

        Assert.Same(shipped, coverage.Protocol);
        Assert.Null(coverage.Obstacle);
        Assert.Empty(coverage.Unreached());
    }

    [Fact]
    public void An_assembly_without_a_file_is_an_obstacle()
    {
        var inMemory = Assembly.Load(File.ReadAllBytes(typeof(CoverageTests).Assembly.Location));

        using var coverage = CodeCoverage.Of((Protocol)inMemory.CreateInstance(typeof(Slips.Capped).FullName!)!);

        Assert.Contains("was not loaded from a file", coverage.Obstacle, StringComparison.Ordinal);
    }

    private static IEnumerable<string> Subjects(Type group) =>
        group.GetNestedTypes(BindingFlags.NonPublic).Select(type => type.Name);

    private static Protocol Create(Type group, string name) =>
        (Protocol)Activator.CreateInstance(group.GetNestedType(name, BindingFlags.NonPublic)!)!;

    private static IReadOnlyList<string> Unreached(Protocol protocol)
    {
        using var coverage = CodeCoverage.Of(protocol);
        Assert.Null(coverage.Obstacle);
        Run(coverage.Protocol);
        return coverage.Unreached();
    }

    /// <summary>Rounds on a line of three: the first node sends to the last, and each fires a periodic timer.</summary>
    private static List<string> Run(Protocol protocol)
    {
        NodeId[] nodes = [new(0), new(1), new(2)];
        object?[] states = new object?[nodes.Length];
        var ticks = new TimerId?[nodes.Length];
        var inputs = new Queue<(NodeId Node, Input Input)>(nodes.Select(node => (node, Input.Start)));
        List<string> log = [];
        for (int round = 0; round < 4; round++)
        {
            inputs.Enqueue((nodes[0], Input.Originate(new DataPacket(nodes[0], nodes[2]))));
            while (inputs.TryDequeue(out var next))
            {
                Step(next.Node, next.Input);
            }

            foreach (var node in nodes.Where(node => ticks[node.Index] is not null))
            {
                inputs.Enqueue((node, Input.Fire(ticks[node.Index]!.Value)));
            }
        }

        return log;

        void Step(NodeId node, Input input)
        {
            var context = new NodeContext(protocol, nodes.Length);
            context.Begin(node);
            states[node.Index] = protocol.Step(context, states[node.Index], input);
            protocol.RoutesOf(states[node.Index]!);
            foreach (var effect in context.Effects.ToArray())
            {
                log.Add($"{node} {effect.Kind} {effect.To} {effect.Message?.Kind} {effect.Note}");
                if (effect is { Kind: EffectKind.SetTimer, Timer.Kind.Role: TimerRole.Periodic })
                {
                    ticks[node.Index] = effect.Timer;
                }

                var hearers = nodes
                    .Where(other => Math.Abs(other.Index - node.Index) == 1)
                    .Where(other => effect.To.IsNone || effect.To == other);
                foreach (var hearer in effect.Kind == EffectKind.Send ? hearers : [])
                {
                    inputs.Enqueue((hearer, Input.Receive(node, effect.Message!)));
                }
            }
        }
    }
}
