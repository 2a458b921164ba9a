namespace Manet.Model;

/// <summary>A format of topology, movement or traffic files.</summary>
public enum FileFormat
{
    /// <summary>A topology with a link on each line.</summary>
    EdgeList,

    /// <summary>A topology whose links come and go, with a contact on each line.</summary>
    Contacts,

    /// <summary>A topology in the Graph Modelling Language.</summary>
    Gml,

    /// <summary>A topology in GraphML.</summary>
    Graphml,

    /// <summary>A topology in Graphviz's language.</summary>
    Dot,

    /// <summary>A topology as a NetJSON NetworkGraph.</summary>
    Netjson,

    /// <summary>A topology as the node-link or adjacency JSON of NetworkX and D3.</summary>
    Networkx,

    /// <summary>A topology as Freifunk's <c>meshviewer.json</c> or <c>graph.json</c>.</summary>
    Meshviewer,

    /// <summary>A topology as olsrd's JSON or DOT.</summary>
    Olsrd,

    /// <summary>A topology as the JSON or DOT of <c>batadv-vis</c>.</summary>
    BatmanAdv,

    /// <summary>The topology of a trace.</summary>
    Trace,

    /// <summary>Movement as ns-2's <c>setdest</c> commands.</summary>
    Ns2,

    /// <summary>Movement as a line of <c>t x y</c> waypoints for each node.</summary>
    Bonnmotion,

    /// <summary>Movement as a line of <c>t x y z</c> waypoints for each node.</summary>
    Bonnmotion3d,

    /// <summary>Still nodes, with <c>id x y</c> on each line.</summary>
    Positions,

    /// <summary>Movement as SUMO's floating car data.</summary>
    SumoFcd,

    /// <summary>Traffic as a table of flows.</summary>
    Flows,

    /// <summary>Traffic as the output of ns-2's <c>cbrgen</c>.</summary>
    Cbrgen,
}

/// <summary>What a file describes. Each is named after the option that takes such a file.</summary>
internal enum FileKind
{
    Topology,
    Movement,
    Flows,
}
