using System.Text;
using static Manet.Formats.Tests.DamagedFiles;

namespace Manet.Formats.Tests;

public class TopologyFileTests
{
    [Theory]
    [InlineData(Samples.EdgeList)]
    [InlineData(Samples.NetJson)]
    [InlineData(Samples.GraphMl)]
    [InlineData(Samples.Dot)]
    public void A_file_reads_the_same_however_it_was_saved(string text)
    {
        Encoding[] encodings =
        [
            new UTF8Encoding(false),
            Encoding.UTF8,
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
            new UnicodeEncoding(false, false),
            Encoding.UTF32,
        ];
        foreach (var encoding in encodings)
        {
            foreach (
                string saved in new[]
                {
                    text,
                    text.Replace("\n", "\r\n"),
                    text.Replace('\n', '\r'),
                    "\n" + text.Replace("\n", " \n\n"),
                }
            )
            {
                Assert.Equal(
                    "A-B,B-D,Z",
                    Read(TextFile.Decode("mesh", [.. encoding.Preamble, .. encoding.GetBytes(saved)]).Text).ToString()
                );
            }
        }
    }

    [Theory]
    [InlineData("# my mesh\nA B\nB\tD # weak\nZ", "A-B,B-D,Z")]
    [InlineData("A B {'weight': 1.5}\nB D {}", "A-B,B-D")]
    [InlineData("A;B;1,5\n;;\nB;D;2,25", "A-B,B-D")]
    [InlineData("sep=;\nMy mesh, May 2024;;\n\nCost;TARGET;Source\n1,5;B;A\n2;D;B", "A-B,B-D")]
    [InlineData("Links of my mesh\nfrom to\nA B", "A-B")]
    [InlineData("\tsource\ttarget\n0\tA\tB\n1\tB\tD", "A-B,B-D")]
    [InlineData("```csv\nEnds,,Values\nsource,target,cost\nA,B,1\n```", "A-B")]
    [InlineData("5\" dish,B\n\"B\",\"7\"\" dish\"", "5\" dish-B,B-7\" dish")]
    [InlineData("A, B\nB, D", "A-B,B-D")]
    [InlineData("New York\tSt Louis\nSt Louis\tReno", "New York-St Louis,St Louis-Reno")]
    [InlineData("A-B\nB>D\nZ", "A-B,B>D,Z")]
    [InlineData("A - B\nB -> D", "A-B,B>D")]
    [InlineData("u v\nv v", "u-v")]
    [InlineData("digraph { a -> {b c}; c -> d [dir=both]; edge [dir=back] e -> d }", "a>b,a>c,c-d,d>e")]
    [InlineData("GRAPH{10.0.0.1--\"x\\\"\"+\"y\"}", "10.0.0.1-x\"y")]
    [InlineData(
        "<graphml><graph edgedefault='directed'><node id='a'/><node id='b'/><node id='c'/>"
            + "<edge source='a' target='b'/><edge source='b' target='c' directed='false'/></graph></graphml>",
        "a>b,b-c"
    )]
    [InlineData(
        "{\"type\": \"NetworkCollection\", \"collection\": [{\"nodes\": [{\"id\": 1}, {\"id\": 2}], "
            + "\"links\": [{\"source\": 1, \"target\": 2}]}]}",
        "1-2"
    )]
    public void Common_forms_are_read(string text, string links) => Assert.Equal(links, Read(text).ToString());

    [Theory]
    [InlineData("", "has no nodes")]
    [InlineData("My mesh\nA,B\nB,D", ":1: 'My mesh' may be a title")]
    [InlineData("My mesh\nA B\nB D", ":1: 'My mesh' may be a title")]
    [InlineData("Links\nA-B\nB-D", ":1: 'Links' may be a title")]
    [InlineData("first second\n1 2\n2 3", ":1: 'first second' may be a title")]
    [InlineData("A-B,B-D", "one link or several")]
    [InlineData("A,B\nB,C\nC D", ":3: 'C D' lacks the separator")]
    [InlineData("source,target,cost\nA,B,1\nTotal,,1", ":3: this line lacks its second node")]
    [InlineData("A B\nB C D", ":2: a line holds two nodes")]
    [InlineData("A,B\nB,\"D", ":2: this quote is never closed")]
    [InlineData("A B\nB \u001b[2J", ":2: a node's name cannot hold a control character")]
    [InlineData("graph {\n a -> b }", ":2: a graph joins nodes with --")]
    [InlineData("graph { a -- b", "cut off")]
    [InlineData("graph [ node [ id 1 ]", "cut off")]
    [InlineData(
        "{\"nodes\": [{\"id\": \"Ann\"}],\n\"links\": [{\"source\": \"Ann\", \"target\": \"Anne\"}]}",
        ":2: unknown node 'Anne'; did you mean 'Ann'"
    )]
    [InlineData("{\"nodes\": [{\"id\": \"A\"}, {\"id\": \"A\"}], \"links\": []}", "two nodes are named 'A'")]
    [InlineData("<graphml><graph>\n<node id='a'>", "malformed XML")]
    [InlineData(
        "<!DOCTYPE graphml [<!ENTITY e 'a'>]><graphml><graph><node id='&e;'/></graph></graphml>",
        "undeclared entity"
    )]
    public void What_is_malformed_or_ambiguous_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(text)).Message);

    [Fact]
    public void A_legacy_code_page_is_refused_unless_the_file_declares_it()
    {
        Assert.Contains(
            "mesh:2: this is not valid UTF-8",
            Assert
                .Throws<InputException>(() => TextFile.Decode("mesh", Encoding.Latin1.GetBytes("A B\nB Zürich")))
                .Message
        );
        byte[] declared = Encoding.Latin1.GetBytes(
            Samples.GraphMl.Replace("UTF-8", "windows-1252").Replace("\"Z\"", "\"Zürich\"")
        );
        Assert.Equal("A-B,B-D,Zürich", Read(TextFile.Decode("mesh", declared).Text).ToString());
    }

    [Fact]
    public void Input_past_a_limit_is_refused()
    {
        Refuses("100,000 nodes", () =>
            Read(string.Join("\n", Enumerable.Range(0, 100_001).Select(node => $"{node} {node + 1}")))
        );
        Refuses("1 to 200 characters", () => Read("A " + new string('B', 201)));
        Refuses("depth of 64", () => Read("{\"nodes\":" + new string('[', 100_000)));
        Refuses("nest 64", () => Read("graph " + new string('{', 100_000)));
        Refuses("nest 64", () => Read("<graphml>" + string.Concat(Enumerable.Repeat("<a>", 1000))));
    }

    [Theory]
    [InlineData(Samples.EdgeList)]
    [InlineData("A B 1\nB - D\n\"Z z\"")]
    [InlineData(Samples.NetJson)]
    [InlineData(Samples.GraphMl)]
    [InlineData(Samples.Dot)]
    public void A_damaged_file_is_read_or_refused(string sound) => Fuzz(sound, file => Read(file.Text));

    private static Topology Read(string text) => TopologyFile.Parse(text, "mesh").Topology;
}
