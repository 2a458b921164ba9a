using FsCheck;
using FsCheck.Fluent;
using Manet.Sim;
using Microsoft.FSharp.Collections;
using Microsoft.FSharp.Core;

namespace Manet.Properties;

/// <summary>Has FsCheck shrink a failing case, running each candidate on the simulator.</summary>
internal static class CaseShrinker
{
    // Work is counted in events and not in seconds, so that the result is the same on every machine.
    private const int MostEvents = 300_000;

    // A smaller case draws other delays, so a failure that needs some luck gets a few chances.
    private const int SeedsTried = 2;

    public static (FuzzCase Case, Failure Failure) Shrink(
        FuzzCase failing,
        Failure failure,
        Func<FuzzCase, Trial> run,
        CancellationToken cancellation
    )
    {
        var best = (failing, failure);
        int eventsLeft = MostEvents;
        Descend(
            failing,
            larger => Smaller(larger).TakeWhile(_ => eventsLeft > 0 && !cancellation.IsCancellationRequested),
            Passes
        );
        return best;

        bool Passes(FuzzCase candidate)
        {
            var trial = run(candidate);
            eventsLeft -= trial.Events + candidate.Graph.Nodes;
            best = trial.Failure is null ? best : (candidate, trial.Failure);
            return trial.Failure is null;
        }
    }

    /// <summary>
    /// Tries the smaller cases of a failing one, and goes on from the first that fails, until none does.
    /// </summary>
    public static void Descend<T>(T failing, Func<T, IEnumerable<T>> smaller, Func<T, bool> passes) =>
        Check.One(
            Config.Default.WithMaxTest(1).WithRunner(new QuietRunner()),
            Prop.ForAll(Arb.From(Gen.Constant(failing), smaller), passes)
        );

    /// <summary>The cases that are one step simpler, boldest first.</summary>
    public static IEnumerable<FuzzCase> Smaller(FuzzCase larger) =>
        Enumerable.Range(0, SeedsTried).SelectMany(retry => Simpler(larger with { Seed = larger.Seed + retry }));

    private static IEnumerable<FuzzCase> Simpler(FuzzCase larger)
    {
        IEnumerable<FuzzCase>[] steps =
        [
            larger.Loss > 0 ? [larger with { Loss = 0 }] : [],
            larger.NoticeDelay is null ? [] : [larger with { NoticeDelay = null }],
            Fewer(larger.Flows).Select(flows => larger with { Flows = flows }),
            Fewer(larger.Reboots).Select(reboots => larger with { Reboots = reboots }),
            Fewer(larger.Requests).Select(requests => larger with { Requests = requests }),
            larger.Graph.Removals().Select(removal => Without(larger, removal)),
            Fewer(larger.Changes).Select(changes => larger with { Changes = changes }),
            larger.Graph.WithoutALink().Concat(larger.Graph.Cheaper()).Select(graph => larger with { Graph = graph }),
            larger.MostDelay > FuzzCase.LeastDelay
                ? [larger with { MostDelay = Duration.Max(FuzzCase.LeastDelay, larger.MostDelay / 4) }]
                : [],
        ];
        return steps.SelectMany(step => step);
    }

    /// <summary>The list without all of it, without each half, and so on down to single items.</summary>
    public static IEnumerable<ValueList<T>> Fewer<T>(ValueList<T> items)
    {
        for (int length = items.Count; length > 0; length /= 2)
        {
            for (int start = 0; start < items.Count; start += length)
            {
                yield return [.. items.Take(start), .. items.Skip(start + length)];
            }
        }
    }

    private static FuzzCase Without(FuzzCase larger, Removal removal) =>
        larger with
        {
            Graph = larger.Graph.Without(removal),
            Requests = Kept(
                larger.Requests,
                request => removal.Map(request.Source, request.Destination),
                (request, one, another) => request with { Source = one, Destination = another }
            ),
            Flows = Kept(
                larger.Flows,
                flow => removal.Map(flow.Source, flow.Destination),
                (flow, one, another) => flow with { Source = one, Destination = another }
            ),
            Changes = Kept(
                larger.Changes,
                change => removal.Map(change.One, change.Another),
                (change, one, another) => change with { One = one, Another = another }
            ),
            Reboots =
            [
                .. from reboot in larger.Reboots
                let node = removal.Map(reboot.Node)
                where node is not null
                select new Reboot(reboot.At, node.Value),
            ],
        };

    private static ValueList<T> Kept<T>(
        ValueList<T> items,
        Func<T, (NodeId One, NodeId Another)?> map,
        Func<T, NodeId, NodeId, T> move
    ) =>
        [
            .. from item in items
            let ends = map(item)
            where ends is not null
            select move(item, ends.Value.One, ends.Value.Another),
        ];

    /// <summary>FsCheck's own runners print to the console.</summary>
    private sealed class QuietRunner : IRunner
    {
        public void OnStartFixture(Type fixture) { }

        public void OnArguments(
            int test,
            FSharpList<object> arguments,
            FSharpFunc<int, FSharpFunc<FSharpList<object>, string>> show
        ) { }

        public void OnShrink(FSharpList<object> arguments, FSharpFunc<FSharpList<object>, string> show) { }

        public void OnFinished(string name, TestResult result) { }
    }
}
