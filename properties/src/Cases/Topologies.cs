using FsCheck;
using FsCheck.Fluent;
using Manet.Sim;

namespace Manet.Properties;

/// <summary>Generators of networks with a given number of nodes, two or more.</summary>
internal static class Topologies
{
    private const int Range = 250;

    /// <summary>Any of the shapes, with its nodes numbered at random, since protocols break ties by address.</summary>
    public static Gen<Graph> Any(int nodes) =>
        from graph in Gen.Frequency((3, Connected(nodes)), (2, UnitDisk(nodes)), (1, Partitioned(nodes)))
        from order in Gen.Shuffle(Enumerable.Range(0, nodes))
        select new Graph(nodes, graph.Links.Select(link => (order[link.One], order[link.Another])));

    public static Graph Line(int nodes) => new(nodes, Enumerable.Range(1, nodes - 1).Select(node => (node - 1, node)));

    public static Graph Ring(int nodes) => new(nodes, Line(nodes).Links.Add((nodes - 1, 0)));

    /// <summary>Rows of a given width; the last may be short.</summary>
    public static Graph Grid(int nodes, int width) =>
        new(
            nodes,
            Line(nodes)
                .Links.Where(link => link.Another % width != 0)
                .Concat(Enumerable.Range(0, Math.Max(0, nodes - width)).Select(node => (node, node + width)))
        );

    public static Gen<Graph> Tree(int nodes) =>
        Gen.CollectToArray(
                Enumerable.Range(1, nodes - 1).Select(node => Gen.Choose(0, node - 1).Select(parent => (parent, node)))
            )
            .Select(links => new Graph(nodes, links));

    public static Gen<Graph> UnitDisk(int nodes) =>
        from side in Side(nodes)
        from positions in Position(side).ArrayOf(nodes)
        select Graph.Of(Movement.Static(positions).LinksAt(Duration.Zero, Range));

    /// <summary>Two connected parts with no link between them. A part may be a lone node.</summary>
    public static Gen<Graph> Partitioned(int nodes) =>
        from split in Gen.Choose(1, nodes - 1)
        from first in Connected(split)
        from second in Connected(nodes - split)
        select new Graph(
            nodes,
            first.Links.Concat(second.Links.Select(link => (link.One + split, link.Another + split)))
        );

    /// <summary>
    /// Nodes that go straight from one random waypoint to the next, as their first links and the changes to them.
    /// </summary>
    public static Gen<(Graph Start, ValueList<LinkChange> Changes)> Moving(int nodes, Duration window) =>
        from side in Side(nodes)
        from paths in Gen.Choose(1, 3).SelectMany(stops => Position(side).ArrayOf(stops)).ArrayOf(nodes)
        let movement = new Movement(
            paths.Select(path =>
                path.Select((position, stop) => new Waypoint(window * stop / Math.Max(1, path.Length - 1), position))
            )
        )
        let stated = new TimedScenario(movement, window).WithStatedLinks(Range)
        select (Graph.Of(stated.Topology!), stated.LinkChanges);

    private static Gen<Graph> Connected(int nodes) =>
        Gen.OneOf(
            Gen.Constant(Line(nodes)),
            Gen.Constant(Ring(nodes)),
            Gen.Choose(2, Math.Max(2, nodes / 2)).Select(width => Grid(nodes, width)),
            Tree(nodes)
        );

    /// <summary>The side of a square in which a node away from the edge has from 4 to 14 neighbours.</summary>
    private static Gen<int> Side(int nodes) =>
        Gen.Choose(4, 14).Select(degree => (int)(Range * Math.Sqrt(Math.PI * nodes / degree)));

    private static Gen<Point> Position(int side) =>
        Gen.Choose(0, side).Two().Select(place => new Point(place.Item1, place.Item2));
}
