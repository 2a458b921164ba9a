using Manet.Sim;
using static Manet.Formats.Tests.DamagedFiles;

namespace Manet.Formats.Tests;

public class MeshFileTests
{
    [Theory]
    [InlineData(MeshSamples.Gml, FileFormat.Gml, "A-Zürich,Zürich-D", "A-Zürich=2.5")]
    [InlineData(MeshSamples.YedGml, FileFormat.Gml, "0-1,1>2", "")]
    [InlineData(MeshSamples.Yed, FileFormat.Graphml, "a-b,a>c,c>b", "a-b=2 a>c=4 c>b=4")]
    [InlineData(MeshSamples.Meshviewer, FileFormat.Meshviewer, "aa-bb,cc", "aa>bb=2 bb>aa=4")]
    [InlineData(MeshSamples.FreifunkGraph, FileFormat.Meshviewer, "aa-b:b", "aa-b:b=1.5")]
    [InlineData(
        MeshSamples.OlsrdJson,
        FileFormat.Olsrd,
        "10.0.0.1-10.0.0.2,10.0.0.3",
        "10.0.0.1>10.0.0.2=2 10.0.0.2>10.0.0.1=1.5"
    )]
    [InlineData(
        MeshSamples.OlsrdDot,
        FileFormat.Olsrd,
        "10.0.0.1-10.0.0.2,10.0.0.3>10.0.0.1",
        "10.0.0.1>10.0.0.2=1 10.0.0.2>10.0.0.1=2"
    )]
    [InlineData(MeshSamples.BatmanDot, FileFormat.BatmanAdv, "B-A", "B>A=1.5 A>B=1")]
    [InlineData(MeshSamples.BatmanDocument, FileFormat.BatmanAdv, "B-A", "B>A=1.5 A>B=1")]
    [InlineData(MeshSamples.BatmanLines, FileFormat.BatmanAdv, "B-A", "B>A=1.5 A>B=1")]
    [InlineData(MeshSamples.Networkx, FileFormat.Networkx, "(0, 0)-(0, 1)", "(0, 0)-(0, 1)=3")]
    [InlineData(MeshSamples.Adjacency, FileFormat.Networkx, "1>0", "1>0=2")]
    [InlineData(MeshSamples.Samples, FileFormat.Contacts, "a-b,b-c", "")]
    [InlineData(MeshSamples.Events, FileFormat.Contacts, "a-b,b-c", "")]
    public void Each_format_gives_its_routers_links_and_costs_and_survives_damage(
        string text,
        FileFormat format,
        string links,
        string costs
    )
    {
        var file = Read(text);
        Assert.Equal((format, links, costs), (file.Format, file.Topology.ToString(), CostsOf(file)));
        Assert.Equal(links, Read(text, format).Topology.ToString());
        Fuzz(text, damaged => Read(damaged.Text));
    }

    [Theory]
    [InlineData("A<->B\nB<-C\nC--D", "A-B,C>B,C-D", "")]
    [InlineData(
        "Town,+AA1 Town,+AA2 2\nTown,+AA2 City 1.5",
        "Town,+AA1-Town,+AA2,Town,+AA2-City",
        "Town,+AA1-Town,+AA2=2 Town,+AA2-City=1.5"
    )]
    [InlineData("router,neighbor,ETX\nr1,r2,2", "r1-r2", "r1-r2=2")]
    [InlineData("A B {'weight': 1.5}\nB D {}", "A-B,B-D", "A-B=1.5")]
    [InlineData("1 2 1\n2 3 2.5", "1-2,2-3", "1-2=1 2-3=2.5")]
    [InlineData("host[0] host[1]\nhost[1] fe80::", "host[0]-host[1],host[1]-fe80::", "")]
    [InlineData("digraph { edge [arrowhead=none] a -> b [weight=2] }", "a-b", "a-b=2")]
    [InlineData(
        """{"graph": [], "nodes": [{"id": 2}, {"id": 0}, {"id": 1}], "links": [{"source": 0, "target": 1}]}""",
        "2-0,1",
        ""
    )]
    [InlineData("""{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 0, "target": 1}]}""", "a-b", "")]
    public void What_is_plain_is_read_without_a_warning(string text, string links, string costs)
    {
        var file = Read(text);
        Assert.Equal((links, costs), (file.Topology.ToString(), CostsOf(file)));
        Assert.Empty(file.Warnings);
    }

    [Theory]
    [InlineData("20 1 2\n40 2 3\n60 1 2", "--format contacts")]
    [InlineData("1 2 1082040961\n3 4 1082155839", "--format contacts")]
    [InlineData("1 0 0\n2 200 0\n3 400 0", "--format positions")]
    [InlineData("0 1 0\n1 0 1\n0 1 0", "adjacency matrix")]
    [InlineData("3 2\n1 2\n2 3", "counts of nodes and links")]
    [InlineData("A-B 2\nB-C 3", "a link and its weight")]
    [InlineData("0,0 0,1\n0,1 1,1", "commas are taken as separators")]
    [InlineData("host,peer\nr1,r2\nr2,r3", "'host,peer' is read as a link")]
    [InlineData("source,target,quality\nA,B,1", "not used: 'quality'")]
    [InlineData("start,end,source,target\n0,9,A,B", "--format contacts")]
    [InlineData("ann bob\nBob ann", "'bob' and 'Bob' are two nodes")]
    [InlineData("digraph { a -> b; b -> \"10.9.0.0/24\" [label=HNA] }", "subnets are left out: 1")]
    [InlineData("A B\nB B", "to itself are left out: 1")]
    [InlineData("digraph { a -> b }", "no two-way link")]
    [InlineData("graph { a -- b; b -- c [style=invis] }", "invisible edges")]
    [InlineData("graph [ node [ id 0 label \"x\" ] node [ id 1 label \"x\" ] ]", "named by their ids")]
    [InlineData(MeshSamples.OlsrdDot, "subnets are left out: 1")]
    [InlineData(MeshSamples.BatmanLines, "clients are left out: 1")]
    [InlineData(MeshSamples.Meshviewer, "offline are kept: 1")]
    public void What_is_ignored_or_doubtful_is_warned_of(string text, string warning) =>
        Assert.Contains(Read(text).Warnings, given => given.Contains(warning, StringComparison.Ordinal));

    [Theory]
    [InlineData("*Vertices 2\n1 \"a\"\n2 \"b\"\n*Edges\n1 2 1", "read_pajek")]
    [InlineData("<?xml version='1.0'?>\n<gexf/>", "read_gexf")]
    [InlineData("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 1", "Matrix Market")]
    [InlineData("c a graph\np edge 2 1\ne 1 2", "DIMACS")]
    [InlineData("1 a\n2 b\n#\n1 2", "Trivial Graph Format")]
    [InlineData("graph TD\nA --> B", "Mermaid")]
    [InlineData("version: 1\nlinks: A-B", "YAML")]
    [InlineData("Table: Topology\nDest. IP\tLast hop IP", "txtinfo")]
    [InlineData("<!DOCTYPE html>\n<html>", "a web page")]
    [InlineData("0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0", "adjacency matrix")]
    [InlineData("20 1 2 MP PC\n40 2 3 PC MP", "--format contacts")]
    [InlineData("a,b,w\n1,2,3\n2,3,4", "'a,b,w' looks like a header")]
    [InlineData("source,target\n#N/A,B", "a spreadsheet's error")]
    [InlineData("width = 3\nheight = 4", "not plainly an edge list")]
    [InlineData("A->B 2\nB->C 3", "not plainly an edge list")]
    [InlineData("A: B\nB: C", "not plainly an edge list")]
    [InlineData("$node_(0) set X_ 1", "read by --movement")]
    [InlineData("{\"elements\": {}}", "Cytoscape")]
    public void Another_format_is_refused_by_name(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(text)).Message);

    [Fact]
    public void A_stated_format_ends_the_doubt()
    {
        Assert.Empty(Read("20 1 2\n40 2 3\n60 1 2", FileFormat.EdgeList).Warnings);
        Assert.Equal("A:-B", Read("A: B", FileFormat.EdgeList).Topology.ToString());
        Assert.Equal(4, Read(MeshSamples.OlsrdDot, FileFormat.Dot).Topology.Count);
    }

    [Theory]
    [InlineData(MeshSamples.Samples)]
    [InlineData(MeshSamples.Events + "\n80 CONN a b down")]
    [InlineData("Our survey\n" + MeshSamples.Samples)]
    [InlineData("20 a b\n40 a b\n40 b c\n80 a b")]
    [InlineData("a b 1082040000\nb c 1082040020\na b 1082040020\nb a 1082040060")]
    [InlineData("a b 0 30\na b 10 40\nb c 20 40\na b 60 80")]
    [InlineData("start,end,source,target\n60,80,a,b\n0,40,a,b\n20,40,b,c")]
    public void The_links_of_a_contact_trace_come_and_go(string text)
    {
        var scenario = Read(text, FileFormat.Contacts).ToScenario(Duration.Seconds(100));
        var changes = scenario.LinkChanges.Select(change =>
            $"{change.At.TotalSeconds}{(change.Up ? '+' : '-')}"
            + $"{scenario.Names[change.One]}{scenario.Names[change.Another]}"
        );
        Assert.Equal("a-b,c 20+bc 40-ab 40-bc 60+ab 80-ab", $"{scenario.Topology} {string.Join(' ', changes)}");
        Fuzz(text, damaged => Read(damaged.Text, FileFormat.Contacts).ToScenario(Duration.Seconds(100)));
    }

    [Fact]
    public void Every_reader_keeps_the_limits()
    {
        static string Many(Func<int, string> line) => string.Concat(Enumerable.Range(0, 100_001).Select(line));
        string name = new('n', 201);
        Refuses("100,000 nodes", () => Read($"graph [ {Many(node => $"node [ id {node} ]\n")} ]"));
        Refuses("100,000 nodes", () => Read(Many(node => $"{{\"primary\": \"{node}\"}}\n")));
        Refuses("100,000 nodes", () => Read(Many(node => $"0 CONN a {node} up\n")));
        Refuses("100000 nodes", () => MovementFile.Parse("m", "id x y\n" + Many(node => $"{node} 0 0\n")));
        Refuses("200 characters", () => Read(MeshSamples.Meshviewer.Replace("aa", name)));
        Refuses("200 characters", () => MovementFile.Parse("m", MeshSamples.Fcd.Replace("\"b\"", $"\"{name}\"")));
        Refuses("nest 64", () => Read("graph [" + Many(_ => " a [")));
        Refuses("nest 64", () => MovementFile.Parse("m", "<fcd-export>" + Many(_ => "<a>")));
        Refuses("10,000 characters", () => Read(Many(_ => "1"), FileFormat.Contacts));
    }

    private static string CostsOf(TopologyFile file) =>
        string.Join(' ', file.Topology.Costs.Describe(file.Topology.Names));

    private static TopologyFile Read(string text, FileFormat? format = null) =>
        TopologyFile.Parse(text, "mesh", format);
}
