namespace Manet.Formats.Tests;

/// <summary>A small sound file of each format that mesh operators and researchers have.</summary>
internal static class MeshSamples
{
    public const string Gml = """
        Creator "igraph"
        Version 1
        graph
        [
          # A line.
          node [ id 0 label "A" Label "x" ] node [ id 1 label "Z&#252;rich" ] node [ id 2 label "D" ]
          edge [ source 0 target 1 weight 2.5 ]
          edge [ source 1 target 2 ]
        ]
        """;

    public const string YedGml = """
        Creator "yFiles"
        graph [ directed 1 node [ id 0 ] node [ id 1 ] node [ id 2 ] node [ id 3 isGroup 1 ]
          edge [ source 0 target 1 graphics [ fill "#000000" ] ]
          edge [ source 1 target 2 graphics [ targetArrow "standard" ] ] ]
        """;

    public const string Yed = """
        <graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
          <key id="w" for="edge" attr.name="weight"><default>4</default></key>
          <graph edgedefault="directed">
            <node id="a"/><node id="b"/><node id="g" yfiles.foldertype="group"><graph><node id="c"/></graph></node>
            <edge source="a" target="b"><data key="w">2</data>
              <data><y:Arrows source="none" target="none"/></data></edge>
            <edge source="b" target="c"><data><y:Arrows source="standard" target="none"/></data></edge>
            <edge source="a" target="c"><data><y:Arrows source="none" target="standard"/></data></edge>
          </graph>
        </graphml>
        """;

    public const string Meshviewer = """
        {"nodes": [{"node_id": "aa"}, {"node_id": "bb"}, {"node_id": "cc", "is_online": false}],
         "links": [{"source": "aa", "target": "bb", "source_tq": 0.5, "target_tq": 0.25},
                   {"source": "bb", "target": "cc", "source_tq": 0, "target_tq": 0},
                   {"source": "bb", "target": "zz", "source_tq": 1, "target_tq": 1}]}
        """;

    public const string FreifunkGraph = """
        {"batadv": {"nodes": [{"id": "a:a", "node_id": "aa"}, {"id": "b:b"}],
                    "links": [{"source": 0, "target": 1, "tq": 1.5, "bidirect": true}]}}
        """;

    public const string OlsrdJson = """
        {"topology": [{"lastHopIP": "10.0.0.1", "destinationIP": "10.1.0.2", "tcEdgeCost": 2048},
                      {"lastHopIP": "10.0.0.2", "destinationIP": "10.0.0.1", "tcEdgeCost": 1.5},
                      {"lastHopIP": "10.0.0.2", "destinationIP": "10.0.0.3", "tcEdgeCost": 4194304}],
         "mid": [{"main": {"ipAddress": "10.0.0.2"}, "aliases": [{"ipAddress": "10.1.0.2"}]}],
         "hna": [{"gateway": "10.0.0.2", "destination": "10.9.0.0"}]}
        """;

    public const string OlsrdDot = """
        digraph topology {
        "10.0.0.1" -> "10.0.0.2"[label="1.000"];
        "10.0.0.2" -> "10.0.0.1"[label="2.000"];
        "10.0.0.1" -> "10.0.0.3"[label="0.000", style=dashed];
        "10.0.0.2" -> "10.0.0.3"[label="INFINITE"];
        "10.0.0.2" -> "10.9.0.0/24"[label="HNA"];
        "10.9.0.0/24"[shape=diamond];
        }
        """;

    public const string BatmanDot = """
        digraph {
          "B" -> "A2" [label="1.500"]
          subgraph "cluster_A" { "A" "A2" [peripheries=2] }
          "A2" -> "B" [label="1.000"]
          "A" -> "00:00:43:05:00:04" [label="TT"]
        }
        """;

    public const string BatmanDocument = """
        {"vis": [{"primary": "B", "neighbors": [{"router": "B", "neighbor": "A2", "metric": "1.500"}]},
                 {"primary": "A", "secondary": ["A2"], "clients": ["c"],
                  "neighbors": [{"router": "A2", "neighbor": "B", "metric": "1.000"}]}]}
        """;

    public const string BatmanLines = """
        { "primary" : "B" }
        { "router" : "B", "neighbor" : "A2", "label" : "1.500" }
        { "primary" : "A" }
        { "secondary" : "A2", "of" : "A" }
        { "router" : "A2", "neighbor" : "B", "label" : "1.000" }
        { "router" : "A", "gateway" : "c", "label" : "TT" }
        """;

    public const string Networkx = """
        {"directed": false, "graph": {"note": "NaN \" Infinity"},
         "nodes": [{"ID": 7, "id": [0, 0], "x": NaN}, {"id": [0, 1], "x": -Infinity}],
         "edges": [{"source": [0, 0], "target": [0, 1], "weight": 3}]}
        """;

    public const string Adjacency = """
        {"directed": true, "graph": [], "nodes": [{"id": 1}, {"id": 0}], "adjacency": [[{"id": 0, "weight": 2}], []]}
        """;

    public const string Samples = "t i j\n1000 a b\n1020 b a\n1020 b c\n1060 a b";

    public const string Events = "0 CONN a b up\n20 CONN b c up\n40 CONN a b down\n40 CONN c b down\n60 CONN a b up";

    public const string Fcd = """
        <?xml version="1.0"?>
        <!-- <configuration/> -->
        <fcd-export>
          <timestep time="0.00"><vehicle id="a" x="0" y="0" speed="0"/><vehicle id="b" x="50" y="0"/></timestep>
          <timestep time="10.00"><vehicle id="a" x="100" y="0" speed="10"/><person id="a" x="5" y="5"/></timestep>
        </fcd-export>
        """;
}
