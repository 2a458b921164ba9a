using static Manet.Smt.Vocabulary;

namespace Manet.Smt;

/// <summary>Shows a step of the route rules at a node A, whose neighbours are B, C and the destination D.</summary>
internal static class EntryCounterexample
{
    public static CounterexampleToInduction OfRule(
        Step step,
        Entry before,
        AdvertisedDistance heard,
        Term from,
        Entry after
    ) =>
        new(
            [
                .. Wishes(before, heard),
                before.Next.IsNot(Destination),
                from.Is(Destination).Is(heard.Hops.Is(0)),
                before.Number.Is(heard.Number),
            ],
            solver =>
            {
                string input = step.Rule switch
                {
                    Rule.Accept or Rule.Reverse or Rule.Hello =>
                        $" ({Describe(solver, heard)}, from {NameOf(solver, from, before)})",
                    Rule.Error => $" (seq {solver.ValueOf(heard.Number)})",
                    _ => "",
                };
                return
                [
                    $"A's entry for D: {Describe(solver, before, before)}",
                    $"step at A: {step.Meaning}{input}",
                    $"A's entry is now: {Describe(solver, after, before)}",
                ];
            }
        );

    public static CounterexampleToInduction OfSending(
        string meaning,
        Entry entry,
        AdvertisedDistance heard,
        AdvertisedDistance sent
    ) =>
        new(Wishes(entry, heard), solver =>
            [
                $"A's entry for D: {Describe(solver, entry, entry)}",
                $"step at A: {meaning}",
                $"now in flight: {Describe(solver, sent)}",
            ]
        );

    private static Term[] Wishes(Entry entry, AdvertisedDistance heard) =>
        [
            entry.Exists,
            entry.Number.Within(1, 3) & heard.Number.Within(1, 3),
            entry.Hops.Within(2, 3),
            heard.Hops <= 3,
            entry.Confirmed,
            entry.Valid,
        ];

    private static string Describe(Solver solver, AdvertisedDistance distance) =>
        $"seq {solver.ValueOf(distance.Number)} at {CountHops(solver, distance.Hops)}";

    private static string Describe(Solver solver, Entry entry, Entry before)
    {
        if (!solver.IsTrue(entry.Exists))
        {
            return "none";
        }

        string doubt = solver.IsTrue(entry.Confirmed) ? "" : " unconfirmed";
        string number = solver.IsTrue(entry.Numbered) ? $"seq {solver.ValueOf(entry.Number)}{doubt}" : "no number";
        string way = solver.IsTrue(entry.Valid) ? $"via {NameOf(solver, entry.Next, before)}" : "invalid";
        return $"{way}, {CountHops(solver, entry.Hops)}, {number}";
    }

    private static string CountHops(Solver solver, Term hops) =>
        hops switch
        {
            _ when solver.IsTrue(hops.Is(Symbolic.Infinity)) => "infinite hops",
            _ when solver.IsTrue(hops.Is(1)) => "1 hop",
            _ => $"{solver.ValueOf(hops)} hops",
        };

    private static char NameOf(Solver solver, Term node, Entry before) =>
        node switch
        {
            _ when solver.IsTrue(node.Is(Destination)) => 'D',
            _ when solver.IsTrue(node.Is(before.Next)) => 'B',
            _ => 'C',
        };
}
