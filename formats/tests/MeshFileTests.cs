using System.IO.Compression;
using System.Text;
using Manet.Sim;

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
        DamagedFiles.Fuzz(text, damaged => Read(damaged.Text));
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
        DamagedFiles.Fuzz(text, damaged => Read(damaged.Text, FileFormat.Contacts).ToScenario(Duration.Seconds(100)));
    }

    [Theory]
    [InlineData(MeshSamples.Fcd, FileFormat.SumoFcd, "a b person.a", "still relay: 2")]
    [InlineData("#3D\n0 0 0 0 10 100 0 900", FileFormat.Bonnmotion3d, "0", "from 0 to 900 m")]
    [InlineData("0 0 0 5 10 100 0 5", FileFormat.Bonnmotion3d, "0", "no '#3D' line")]
    [InlineData("5 50 0\n6 200 0", FileFormat.Bonnmotion, "0 1", "--format positions")]
    [InlineData("Name;X;Y;Note\nroof;50,0;0;old\n;;;", FileFormat.Positions, "roof", "not used: 'Note'")]
    [InlineData("id,x,y\na,50,0\nTotal,50,0", FileFormat.Positions, "a Total", "if it is a total")]
    [InlineData("t id x y z\n0 a 0 0 0\n10 a 100 0 1", FileFormat.Positions, "a", "heights")]
    [InlineData(
        "$node_(0) set X_ 0\n$node_(0) set Y_ 0\n$ns_ at 0 \"$node_(0) setdest 300 0 225 12.5\"",
        FileFormat.Ns2,
        "0",
        "from 0 to 225 m"
    )]
    public void Movement_puts_its_first_node_at_50_m_at_5_s_and_survives_damage(
        string text,
        FileFormat format,
        string names,
        string warning
    )
    {
        var file = MovementFile.Read("m", text);
        Assert.Equal((format, names), (file.Format, string.Join(' ', file.Movement.Names.All)));
        Assert.Equal(0, file.Movement.PositionAt(new(0), Duration.Seconds(5)).DistanceTo(new(50, 0)), tolerance: 1e-6);
        Assert.Contains(file.Warnings, given => given.Contains(warning, StringComparison.Ordinal));
        DamagedFiles.Fuzz(text, damaged => MovementFile.Read("m", damaged.Text));
    }

    [Fact]
    public void Degrees_from_SUMO_become_metres()
    {
        var movement = MovementFile.Parse(
            "m",
            "<fcd-export><timestep time='0'><vehicle id='a' x='13' y='60'/></timestep>"
                + "<timestep time='5'><vehicle id='a' x='13.001' y='60' speed='11'/></timestep></fcd-export>"
        );
        Assert.Equal(55.6, movement.PositionAt(new(0), Duration.Seconds(5)).X, tolerance: 0.1);
    }

    [Fact]
    public void Gzip_is_unpacked_only_if_it_is_whole_and_within_the_limit()
    {
        byte[] text = Encoding.UTF8.GetBytes(MeshSamples.Gml);
        byte[] packed = Pack(text);
        Assert.Equal([.. text, .. text], Packing.Unpack("f", [.. packed, .. packed], 1));
        Assert.Equal(1 << 20, Packing.Unpack("f", Pack(new byte[1 << 20]), 1).Length);
        Refuses("at most 1 MB when it is unpacked", () => Packing.Unpack("f", Pack(new byte[(1 << 20) + 1]), 1));
        for (int at = 2; at < packed.Length; at++)
        {
            Refuses("cut off", () => Packing.Unpack("f", packed[..at], 1));
            byte[] damaged = [.. packed[..at], (byte)~packed[at], .. packed[(at + 1)..]];
            Assert.True(
                Record.Exception(() => Assert.Equal(text, Packing.Unpack("f", damaged, 1))) is null or InputException
            );
        }

        static byte[] Pack(byte[] bytes)
        {
            using var packed = new MemoryStream();
            using (var gzip = new GZipStream(packed, CompressionMode.Compress))
            {
                gzip.Write(bytes);
            }

            return packed.ToArray();
        }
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

    private static void Refuses(string cause, Func<object> read) =>
        Assert.Contains(cause, Assert.Throws<InputException>(read).Message);

    private static string CostsOf(TopologyFile file) =>
        string.Join(' ', file.Topology.Costs.Describe(file.Topology.Names));

    private static TopologyFile Read(string text, FileFormat? format = null) =>
        TopologyFile.Parse(text, "mesh", format);
}
