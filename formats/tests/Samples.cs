namespace Manet.Formats.Tests;

/// <summary>A small sound file of each format.</summary>
internal static class Samples
{
    public const string EdgeList = "source,target,cost\nA,B,1.5\n\"B\",D,2\nZ,,\n";

    public const string NetJson = """
        {"type": "NetworkGraph", "nodes": [{"id": "A"}, {"id": "B"}, {"id": "D"}, {"id": "Z"}],
         "links": [{"source": "A", "target": "B", "cost": 1.5}, {"source": "B", "target": "D"}]}
        """;

    public const string GraphMl = """
        <?xml version="1.0" encoding="UTF-8"?>
        <graphml xmlns="http://graphml.graphdrawing.org/xmlns">
          <graph edgedefault="undirected">
            <edge source="A" target="B"/>
            <node id="A"><data key="label">first</data></node><node id="B"/><node id="D"/><node id="Z"/>
            <edge source="B" target="D"/>
          </graph>
        </graphml>
        """;

    public const string Dot = """
        // A line and a stray node.
        strict graph "my mesh" {
          rankdir=LR; node [shape=circle, label=<<b>x</b>>];
          A:east -- "B" -- subgraph far { D } [weight=1.5]
          /* alone */ Z
        }
        """;
}
