using System.Diagnostics;
using System.Globalization;
using Manet.Checker;
using Manet.Properties;
using Manet.Runner;
using Manet.Sim;
using Manet.Smt;

namespace Manet.Benchmarks;

/// <summary>
/// What came of a run. <paramref name="Alarm"/> names the property or the audit that failed; a run with none may still
/// be undecided.
/// </summary>
internal sealed record ProbeResult(bool IsGood, string? Alarm, string Summary);

/// <summary>
/// One run of one engine, on one thread and with limits in states or runs, so that its result is the same everywhere.
/// </summary>
internal sealed record Probe(Engine Engine, DataNode Source, Func<Protocol, ProbeResult> Judge)
{
    private static readonly CheckOptions Limits = new() { Threads = 1, MaxStates = 100_000 };

    // What the engines say when they refuse a protocol, or cannot prove it, and have no trace to show.
    private static readonly (string Words, string Alarm)[] Refusals =
    [
        ("steps outside its route rules", "rule audit"),
        ("does not keep its timers", "timer audit"),
        ("induction fails", "induction"),
        ("never comes to rest", "storm"),
        ("breaks the contract", "contract"),
    ];

    public static IReadOnlyList<Engine> Engines =>
        [Engine.Prove, Engine.Check, Engine.Explore, Engine.Fuzz, Engine.Simulate];

    /// <exception cref="InputException">No probe uses an engine of this name.</exception>
    public static Engine FindEngine(string name) =>
        Engines.FirstOrDefault(engine => engine.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw InputException.Unknown("engine", name, Engines.Select(engine => engine.Name));

    /// <summary>The runs of one item of <c>runs</c>. A <c>search</c> is both checked and explored.</summary>
    public static IEnumerable<Probe> Read(DataNode run)
    {
        var kind = run.Fields.FirstOrDefault();
        return kind?.Key switch
        {
            "prove" => [Proof(run)],
            "search" => Searches(run, kind.Text),
            "fuzz" => [Fuzzing(run, kind.Text)],
            "simulate" => [Simulation(run)],
            _ => throw run.Error("a run starts with prove, search, fuzz or simulate"),
        };
    }

    public ProbeResult Run(Protocol protocol)
    {
        try
        {
            return Judge(protocol);
        }
        catch (InputException refusal)
        {
            return new(false, AlarmIn(refusal.Message) ?? throw Source.Error(refusal.Message), refusal.Message);
        }
        catch (Exception crash) when (CameThrough(protocol, crash))
        {
            return new(false, "exception", crash.ToString());
        }
    }

    private static bool CameThrough(Protocol protocol, Exception crash) =>
        new StackTrace(crash).GetFrames().Any(frame => frame.GetMethod()?.Module == protocol.GetType().Module);

    private static string? AlarmIn(string summary) =>
        Array.Find(Refusals, refusal => summary.Contains(refusal.Words, StringComparison.Ordinal)).Alarm;

    private static ProbeResult Ask(Question question)
    {
        var verdict = question.Ask().Verdict!;
        return verdict.Outcome switch
        {
            Outcome.Violated => new(false, verdict.PropertyName, verdict.Explain()),
            Outcome.Undecided => new(false, AlarmIn(verdict.Summary), verdict.ToString()),
            _ => new(true, null, verdict.ToString()),
        };
    }

    private static Probe Proof(DataNode run)
    {
        run.AllowOnly("prove");
        var options = new ProveOptions
        {
            Threads = 1,
            Search = (protocol, scenario) => ExhaustiveSearch.Check(protocol, scenario, Property.LoopFree, Limits),
        };
        return new(Engine.Prove, run, protocol => Ask(new ProveQuestion(protocol) { Options = options }));
    }

    private static Probe[] Searches(DataNode run, string property)
    {
        var budgets = Enum.GetValues<Budget>();
        run.AllowOnly([
            "search",
            "links",
            "requests",
            "flows",
            "start",
            .. budgets.Select(budget => Spelling.Of(budget)),
        ]);
        var topology = run.Required("links").Read(Topology.Parse);
        var scenario = new Scenario(topology)
        {
            Requests = Pairs("requests"),
            Flows = Pairs("flows"),
            Bounds = budgets.Aggregate(default(Bounds), (bounds, budget) =>
                bounds.With(budget, run[Spelling.Of(budget)]?.Integer(0, 100) ?? 0)
            ),
            Start = run["start"]?.Read(text => Spelling.Parse<StartState>("start", text)) ?? default,
        };
        return
        [
            new(Engine.Check, run, protocol =>
                Ask(
                    new CheckQuestion(protocol, scenario)
                    {
                        Property = Property.Find(protocol, property),
                        Options = Limits,
                    }
                )
            ),
            new(Engine.Explore, run, protocol => Ask(
                    new ExploreQuestion(protocol, scenario)
                    {
                        Property = Property.Find(protocol, property),
                        Options = new() { Threads = 1 },
                    }
                )),
        ];

        ValueList<Request> Pairs(string key) =>
            [.. run.ItemsOf(key).Select(pair => pair.Read(text => Request.Parse(text, topology.Names)))];
    }

    private static Probe Fuzzing(DataNode run, string property)
    {
        run.AllowOnly("fuzz", "runs", "reboots", "one-way-links", "still", "max-delay");
        var usual = new FuzzOptions();
        var options = usual with
        {
            Threads = 1,
            MaxNodes = 8,
            Runs = run["runs"]?.Integer(1, 100_000) ?? usual.Runs,
            Reboots = run["reboots"]?.Integer(0, 100) ?? 0,
            IsStill = run["still"]?.Read(Truth) ?? false,
            MaxDelay = run["max-delay"]?.Read(Delay) ?? usual.MaxDelay,
            OneWayLinks = run["one-way-links"]?.Integer(0, 100) ?? 0,
        };
        return new(Engine.Fuzz, run, protocol =>
            Ask(new FuzzQuestion(protocol) { Property = Property.Find(protocol, property), Options = options })
        );

        static bool Truth(string text) =>
            bool.TryParse(text, out bool truth) ? truth : throw new InputException($"'{text}' is not true or false");

        static Duration Delay(string text) =>
            Duration.TryParse(text, out var delay) ? delay : throw new InputException($"'{text}' is not a duration");
    }

    /// <summary>
    /// The judgement of a claim in a suite: no loop, no packet unaccounted for, and a least delivery ratio.
    /// </summary>
    private static Probe Simulation(DataNode run)
    {
        run.AllowOnly("simulate", "pdr", "loops");
        var scenario = Option
            .Apply(new RandomScenario(), run.Required("simulate").Items.Select(setting => setting.Text), "scenario")
            .Options.Generate(seed: 1);
        double least = run.Required("pdr")
            .Read(text =>
                double.TryParse(text, CultureInfo.InvariantCulture, out double ratio)
                    ? ratio
                    : throw new InputException($"'{text}' is not a ratio")
            );
        bool allowsLoops = run["loops"]?.Text == "allowed";
        return new(Engine.Simulate, run, protocol =>
        {
            var result = new SimulateQuestion(protocol, scenario) { Options = new() { AuditSteps = true } }
                .Ask()
                .Result;
            string? alarm = result switch
            {
                _ when result.Notes.ContainsKey(IdealRadio.StormNote) => "storm",
                { Loops.Count: > 0 } when !allowsLoops => Property.LoopFree.Name,
                { Unaccounted: > 0 } => "unaccounted",
                _ => result.DeliveryRatio < least ? "delivery" : null,
            };
            return new(
                alarm is null,
                alarm,
                $"{result.Delivered} of {result.Sent} packets delivered ({result.DeliveryRatio:0.000}), "
                    + $"{result.Unaccounted} unaccounted for, {result.Loops.Count} loops"
            );
        });
    }
}
