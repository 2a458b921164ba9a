namespace Manet.Runner;

/// <summary>
/// One kind of question, with the flags that fill it. Commands, suites, studies and schemas are all made from
/// <see cref="All"/>, so an engine or a flag is declared once.
/// </summary>
public abstract class Engine : Usage
{
    private protected Engine(string name, string summary)
        : base(name, summary) { }

    /// <summary>Reads a <see cref="ProveQuestion"/>.</summary>
    public static Engine Prove { get; } = new ProveEngine();

    /// <summary>Reads a <see cref="CheckQuestion"/> or a <see cref="SurveyQuestion"/>.</summary>
    public static Engine Check { get; } = new CheckEngine();

    /// <summary>Reads a <see cref="ExploreQuestion"/>.</summary>
    public static Engine Explore { get; } = new ExploreEngine();

    /// <summary>Reads a <see cref="FuzzQuestion"/>.</summary>
    public static Engine Fuzz { get; } = new FuzzEngine();

    /// <summary>Reads a <see cref="SimulateQuestion"/>.</summary>
    public static Engine Simulate { get; } = new SimulateEngine();

    /// <summary>Reads a <see cref="ReadingsQuestion"/>.</summary>
    public static Engine Readings { get; } = new ReadingsEngine();

    /// <summary>Reads a <see cref="ReplayQuestion"/>.</summary>
    public static Engine Replay { get; } = new ReplayEngine();

    /// <summary>Every engine.</summary>
    public static IReadOnlyList<Engine> All { get; } = [Prove, Check, Explore, Fuzz, Simulate, Readings, Replay];

    /// <summary>The engine with this name, in any letter case.</summary>
    /// <exception cref="InputException">None has it.</exception>
    public static Engine Find(string name) =>
        All.FirstOrDefault(known => known.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw InputException.Unknown("engine", name, All.Select(known => known.Name));

    /// <summary>
    /// The question that the flags give. The invocation gains those of any scenario file that it names.
    /// </summary>
    /// <exception cref="InputException">A flag, or a file that one names, is not valid.</exception>
    public abstract Question Read(Invocation invocation);

    /// <summary>An answer for people, with the commands that save and replay its trace.</summary>
    public string Describe(Invocation invocation, Answer answer) =>
        answer.Body + Advice(invocation, answer) + answer.Appendix;

    /// <summary>Reads a question and asks it, and leaves the invocation as it is.</summary>
    internal Answer Ask(Invocation invocation, RunContext context) => Read(invocation.Copy(context)).Ask(context);

    private protected virtual string Advice(Invocation invocation, Answer answer) =>
        answer.Trace is null ? "" : invocation.HowToReplay(answer.TraceFile);
}
