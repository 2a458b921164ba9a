using Manet.Runner;

namespace Manet.Benchmarks.Tests;

/// <summary>
/// Keeps the catalogue in step with the protocols. Running all of it takes minutes, and is left to the <c>bugs</c>
/// command.
/// </summary>
public class CatalogueTests
{
    private static Subject Sample =>
        BugTable.Choose("cbrp/heads-stay").Select(subject => subject with { Probes = subject.Probes[..1] }).Single();

    [Fact]
    public void Every_bug_still_fits_its_protocols_source()
    {
        var subjects = BugTable.Choose();
        Bug[] bugs = [.. subjects.SelectMany(subject => subject.Bugs)];

        Assert.InRange(bugs.Count(bug => !bug.IsOption), 40, int.MaxValue);
        Assert.Distinct(bugs.Select(bug => bug.Name));
        Assert.All(subjects, subject => Assert.All(subject.Bugs, new MutantCompiler(subject).Fit));
    }

    [Theory]
    [InlineData("aodv/hop-twice", "discovery")]
    [InlineData("aodv/next-hop-flipped", "contract")]
    [InlineData("olsr/mprs-stale", "mpr-cover")]
    [InlineData("dsdv/odd-number", "number-parity")]
    [InlineData("dsr/not-reversed", "source-routes")]
    [InlineData("olsr/lost-is-symmetric", "link-sensing")]
    [InlineData("dsdv/dump-changes", "full-dump")]
    [InlineData("dsr/false-short-cut", "short-cuts")]
    public void The_checker_names_what_a_bug_breaks(string name, string alarm)
    {
        var subject = BugTable.Choose(name).Single();

        Assert.Equal(
            alarm,
            DetectionRun.Run(subject, Engine.Check, new MutantCompiler(subject).Build(subject.Bugs[0])).Alarm
        );
    }

    [Theory]
    [InlineData("aodv/number-not-raised", "recovery")]
    [InlineData("aodv/packets-vanish", "delivery")]
    [InlineData("cbrp/one-way", "clusters")]
    public void Both_samplers_name_what_a_bug_breaks(string name, string alarm)
    {
        var subject = BugTable.Choose(name).Single();
        var protocol = new MutantCompiler(subject).Build(subject.Bugs[0]);

        Assert.All([Engine.Explore, Engine.Fuzz], engine =>
            Assert.Equal(alarm, DetectionRun.Run(subject, engine, protocol).Alarm)
        );
    }

    [Fact]
    public void An_exception_is_a_catch_only_if_it_comes_through_the_protocol()
    {
        var subject = Sample;
        var edit = subject.Bugs[0].Edits[0] with { New = "=> throw new InvalidOperationException();" };
        var crashing = new MutantCompiler(subject).Build(subject.Bugs[0] with { Edits = [edit] });
        var brokenEngine = subject.Probes[0] with { Judge = _ => throw new InvalidOperationException() };

        Assert.Equal("exception", subject.Probes[0].Run(crashing).Alarm);
        Assert.Throws<InvalidOperationException>(() => brokenEngine.Run(crashing));
    }

    [Fact]
    public void A_harmless_edit_is_shown_as_missed_and_fails_the_table()
    {
        var (subject, table) = (Sample, new StringWriter());
        var harmless = subject.Bugs[0] with
        {
            Name = "harmless",
            Edits =
            [
                subject.Bugs[0].Edits[0] with
                {
                    New = "=> neighbouringHeads.IsEmpty || neighbouringHeads.First().Index > self.Index;",
                },
            ],
        };

        Assert.False(
            BugTable.Print(table, TextWriter.Null, [subject with { Bugs = subject.Bugs.Add(harmless) }], [Engine.Check])
        );
        Assert.Matches(
            @"heads-stay .* clusters \d.*\n\| harmless .* missed \|\s+\| \*\*caught\*\* \| 1 of 2 \| 1 \|",
            table.ToString()
        );
    }

    [Fact]
    public void A_run_that_the_unbroken_protocol_fails_catches_nothing()
    {
        var subject = Sample with
        {
            Probes = [Sample.Probes[0] with { Judge = _ => new(false, "clusters", "always") }],
        };

        var refusal = Assert.Throws<InputException>(() =>
            BugTable.Print(TextWriter.Null, TextWriter.Null, [subject], [Engine.Check])
        );

        Assert.Contains("check does not pass the unbroken protocol", refusal.Message);
    }

    [Theory]
    [InlineData("no such text", "", "must occur once in CbrpProtocol.cs, not 0 times")]
    [InlineData("bool Competes", "int Competes", "does not compile")]
    public void An_edit_that_does_not_fit_is_refused(string old, string replacement, string cause)
    {
        var subject = Sample;
        var stale = subject.Bugs[0] with { Edits = [subject.Bugs[0].Edits[0] with { Old = old, New = replacement }] };

        Assert.Contains(cause, Assert.Throws<InputException>(() => new MutantCompiler(subject).Fit(stale)).Message);
    }
}
