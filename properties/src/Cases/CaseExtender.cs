using FsCheck;
using FsCheck.Fluent;
using Manet.Sim;
using static Manet.Properties.CaseGenerator;

namespace Manet.Properties;

/// <summary>
/// Generates runs that repeat an earlier one up to a landmark, and then do something new at or beside its node. So a
/// request, a break or a reboot can fall into a moment that lasts for milliseconds, which a time drawn blindly misses.
/// </summary>
internal sealed class CaseExtender(Landmark landmark, bool isCalm, FuzzOptions options)
{
    private static readonly Duration JustAfter = new(1);

    private readonly FuzzCase earlier = landmark.Case;

    private int Nodes => earlier.Graph.Nodes;

    /// <param name="window">Over how long a run's events are spread.</param>
    public Gen<FuzzCase> Cases(Duration window)
    {
        var soon = UpTo(earlier.MostDelay * 2);
        var before = soon.Select(lasts => Duration.Zero - lasts);
        var wait = Gen.Frequency((2, Gen.Constant(JustAfter)), (2, soon), (1, before), (isCalm ? 0 : 1, UpTo(window)));
        var time = wait.Select(lasts => Duration.Max(Duration.Zero, landmark.At + lasts));
        return Some(Addition(time, window), 1, 3)
            .Select(additions => additions.Aggregate(earlier.Until(landmark.At), (extended, add) => add(extended)));
    }

    private Gen<Func<FuzzCase, FuzzCase>> Addition(Gen<Duration> time, Duration window) =>
        from node in Gen.OneOf(Gen.Constant(landmark.Node), Beside(landmark.Node))
        from addition in isCalm
            ? Gen.Frequency((3, Asking(node, time)), (1, Sending(node, time)))
            : Gen.Frequency(
                (2, Asking(node, time)),
                (2, Sending(node, time)),
                (options.IsStill ? 0 : 2, Flapping(node, time, window)),
                (options.Reboots > 0 ? 2 : 0, Rebooting(node, time))
            )
        select addition;

    private Gen<NodeId> AnyBut(NodeId node) => Towards(Gen.Constant(node), Nodes).Select(pair => pair.Source);

    private Gen<NodeId> MostlyOf(IEnumerable<NodeId> nodes, NodeId except) =>
        nodes.Where(node => !node.IsNone && node != except).ToList() is { Count: > 0 } others
            ? Gen.Frequency((4, Gen.Elements<NodeId>(others)), (1, AnyBut(except)))
            : AnyBut(except);

    /// <summary>Mostly a neighbour, and often one on the way to the destination.</summary>
    private Gen<NodeId> Beside(NodeId node)
    {
        var neighbours = landmark.Links.Neighbours(node);
        var onTheWay = neighbours.Where(neighbour => neighbour == landmark.Node || neighbour == landmark.NextHop);
        return Gen.OneOf(
            MostlyOf(neighbours, except: node),
            MostlyOf(onTheWay.Any() ? onTheWay : neighbours, except: node)
        );
    }

    private Gen<Request> From(NodeId source) =>
        MostlyOf([earlier.MostWanted], except: source).Select(destination => new Request(source, destination));

    private Gen<Func<FuzzCase, FuzzCase>> Asking(NodeId node, Gen<Duration> time) =>
        Adding(Discovery(From(node), time), (to, request) => to with { Requests = to.Requests.Add(request) });

    private Gen<Func<FuzzCase, FuzzCase>> Sending(NodeId node, Gen<Duration> time) =>
        Adding(Traffic(From(node), time), (to, flow) => to with { Flows = to.Flows.Add(flow) });

    private Gen<Func<FuzzCase, FuzzCase>> Flapping(NodeId node, Gen<Duration> time, Duration window) =>
        Adding(
            Gen.OneOf(
                Beside(node).SelectMany(peer => Flap(node, peer, landmark.Links.AreLinked(node, peer), time, window)),
                Beside(node).SelectMany(peer => Departure(peer, landmark.Links.Neighbours(peer), time, window))
            ),
            (to, flap) => to with { Changes = [.. to.Changes, .. flap] }
        );

    private Gen<Func<FuzzCase, FuzzCase>> Rebooting(NodeId node, Gen<Duration> time) =>
        Adding(time, (to, at) =>
            to.Reboots.Count < options.Reboots ? to with { Reboots = to.Reboots.Add(new(at, node)) } : to
        );

    private static Gen<Func<FuzzCase, FuzzCase>> Adding<T>(Gen<T> items, Func<FuzzCase, T, FuzzCase> add) =>
        items.Select(item => (Func<FuzzCase, FuzzCase>)(to => add(to, item)));
}
