using System.CommandLine;
using Manet.Runner;

namespace Manet.Benchmarks;

/// <summary>Which engine catches which bug of <c>benchmarks/bugs</c>, by which property, and how fast.</summary>
internal static class BugTable
{
    public static Command Command()
    {
        var names = new Argument<string[]>("names")
        {
            Description = "Only the bugs whose names start with one of these, such as olsr/.",
            Arity = ArgumentArity.ZeroOrMore,
        };
        var engines = new Option<string[]>("--engine")
        {
            Description = "Only this engine. May be repeated.",
            DefaultValueFactory = _ => [.. Probe.Engines.Select(engine => engine.Name)],
        };
        var explain = new Option<bool>("--explain")
        {
            Description = "Also print each run's verdict and trace, on standard error.",
        };
        var command = new Command(
            "bugs",
            "Show which engine catches which catalogued bug. The exit code is 1 if one escapes."
        )
        {
            names,
            engines,
            explain,
        };
        command.SetAction(parsed =>
            Print(
                Console.Out,
                parsed.GetValue(explain) ? Console.Error : TextWriter.Null,
                Choose(parsed.GetValue(names) ?? []),
                [.. parsed.GetRequiredValue(engines).Select(Probe.FindEngine).Distinct()]
            )
                ? 0
                : 1
        );
        return command;
    }

    /// <exception cref="InputException">No bug has one of the names.</exception>
    public static IReadOnlyList<Subject> Choose(params string[] prefixes)
    {
        var subjects = Subject.ReadAll();
        string[] names = [.. subjects.SelectMany(subject => subject.Bugs).Select(bug => bug.Name)];
        if (Array.Find(prefixes, prefix => !names.Any(name => Matches(name, prefix))) is { } unknown)
        {
            throw InputException.Unknown("bug", unknown, names);
        }

        return
        [
            .. subjects
                .Select(subject =>
                    subject with
                    {
                        Bugs = subject.Bugs.RemoveAll(bug =>
                            prefixes.Length > 0 && !prefixes.Any(prefix => Matches(bug.Name, prefix))
                        ),
                    }
                )
                .Where(subject => !subject.Bugs.IsEmpty),
        ];

        static bool Matches(string name, string prefix) => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>Prints a Markdown table, row by row, and says whether every bug was caught.</summary>
    /// <exception cref="InputException">A bug does not fit the source, or an unbroken protocol fails a run.</exception>
    public static bool Print(
        TextWriter table,
        TextWriter log,
        IEnumerable<Subject> subjects,
        IReadOnlyList<Engine> engines
    )
    {
        Row(["name", "bug", .. engines.Select(engine => engine.Name)]);
        Row(Enumerable.Repeat("---", engines.Count + 2));
        List<DetectionRun[]> detections = [];
        foreach (var subject in subjects)
        {
            var compiler = new MutantCompiler(subject);
            var controls = RunAll(subject, subject.Name, compiler.Build(bug: null));
            Row([
                $"**{subject.Name}**",
                "none",
                .. controls.Select(control =>
                    control.RequireGood().Results.IsEmpty ? "" : $"good {control.CpuSeconds:0.00}"
                ),
            ]);
            foreach (var bug in subject.Bugs)
            {
                detections.Add(RunAll(subject, bug.Name, compiler.Build(bug)));
                Row([
                    bug.Name,
                    bug.Summary + (bug.IsOption ? " (also an option)" : ""),
                    .. detections[^1].Select(run => run.TableEntry),
                ]);
            }
        }

        var catches = detections
            .Select(runs => runs.Where(run => run.Alarm is not null).Select(run => run.Engine).ToList())
            .ToList();
        Row([
            "**caught**",
            $"{catches.Count(by => by.Count > 0)} of {catches.Count}",
            .. engines.Select(engine => $"{catches.Count(by => by.Contains(engine))}"),
        ]);
        Row([
            "**by it alone**",
            "",
            .. engines.Select(engine => $"{catches.Count(by => by is [var only] && only == engine)}"),
        ]);
        return catches.All(by => by.Count > 0);

        void Row(IEnumerable<string> cells) => table.WriteLine($"| {string.Join(" | ", cells)} |");

        DetectionRun[] RunAll(Subject subject, string name, Protocol protocol) =>
            [
                .. engines.Select(engine =>
                {
                    var run = DetectionRun.Run(subject, engine, protocol);
                    foreach (var (probe, result) in run.Results)
                    {
                        log.WriteLine($"{name}, {engine.Name}, line {probe.Source.Line}: {result.Summary}");
                    }

                    return run;
                }),
            ];
    }
}
