namespace Manet.Sim.Tests;

public class FormatTests
{
    private const string Origin = "$node_(0) set X_ 0\n$node_(0) set Y_ 0\n";
    private const string Header = "source,destination,start,stop,rate,size\n";
    private const string Cbrgen = """
        # 1 connecting to 2 at time 2.5
        set udp_(0) [new Agent/UDP]
        $ns_ attach-agent $node_(1) $udp_(0)
        set null_(0) [new Agent/Null]
        $ns_ attach-agent $node_(2) $null_(0)
        set cbr_(0) [new Application/Traffic/CBR]
        $cbr_(0) set packetSize_ 64
        $cbr_(0) set interval_ 4.0
        $cbr_(0) set random_ 1
        $cbr_(0) set maxpkts_ 100
        $cbr_(0) attach-agent $udp_(0)
        $ns_ connect $udp_(0) $null_(0)
        $ns_ at 2.5 "$cbr_(0) start"
        """;

    private static readonly NodeNames FromOne = new(["1", "2", "3"]);

    [Theory]
    [InlineData("$ns_ at 1 \"$node_(0) setdest 30 40 5\"", 6, 15, 20)]
    [InlineData("$ns_ at 1 \"$node_(0) setdest 30 40 5\"", 99, 30, 40)]
    [InlineData("$ns_ at 1 \"$node_(0) setdest -30 -40 5\" ;# south-west", 6, -15, -20)]
    [InlineData("$ns_ at 1 \"$node_(0) setdest 0 0 5\"", 6, 0, 0)]
    [InlineData(
        "$ns_ at 1 \"$node_(0) setdest 30 40 5\"\n$ns_ at 1 \"$node_(0) setdest 30 40 5\"\n"
            + "$ns_ at 2 \"$node_(0) setdest 30 40 5\"",
        6,
        15,
        20
    )]
    [InlineData("$ns_ at 5 \"$node_(0) setdest 50 100 10\"\n$ns_ at 0 \"$node_(0) setdest 100 0 10\"", 7, 50, 20)]
    [InlineData("$ns_ at 0 \"$node_(0) setdest 100 0 10\"\n$ns_ at 5 \"$node_(0) setdest 100 0 0.0\"", 9, 50, 0)]
    [InlineData("$ns_ at 0 \"$node_(0) setdest 100 0 10\"\n# $ns_ at 5 \"$node_(0) setdest 100 0 0.0\"", 9, 90, 0)]
    [InlineData("$ns_ at 3 \"$node_(0) set X_ 7\"\n$ns_ at 3 \"$node_(0) set Y_ 8\"", 3, 7, 8)]
    [InlineData("$ns at 0 {$node_(0) setdest 1e3 0 1e-30}", 9, 0, 0)]
    public void An_ns2_move_starts_from_where_the_node_is(string moves, double time, double x, double y) =>
        Assert.Equal(
            0,
            MovementFile.Parse("m", Origin + moves).PositionAt(new(0), Duration.Seconds(time)).DistanceTo(new(x, y)),
            tolerance: 1e-6
        );

    [Fact]
    public void Nodes_keep_their_numbers_and_may_be_placed_anywhere_in_the_file()
    {
        var movement = MovementFile.Parse(
            "m",
            """
            set god_ [God instance]
            $ns_ at 2.0 "$god_ set-dist 1 10 2"
            $ns_ at 2.0 "$node_(10) setdest 300 0 100"
            $god_ set-dist 1 10 1
            $node_(10) set Z_ 0
            $node_(10) set Y_ 0
            $node_(10) set X_ 200
            $node_(2) set X_ 0
            $node_(2) set Y_ 0
            """
        );
        Assert.Equal("2-10", movement.LinksAt(Duration.Seconds(2.5), 250).ToString());
        Assert.Equal("2,10", movement.LinksAt(Duration.Seconds(2.6), 250).ToString());
    }

    [Theory]
    [InlineData("0 1 1\n10 5 5 20 15 25")]
    [InlineData("#3D\n0 1 1 9\n10 5 5 9 20 15 25 9")]
    public void A_BonnMotion_node_holds_its_first_point_until_its_time(string text)
    {
        var movement = MovementFile.Parse("m", text);
        Assert.Equal(
            [new(5, 5), new(10, 15), new Point(15, 25)],
            new[] { 3, 15, 30 }.Select(time => movement.PositionAt(new(1), Duration.Seconds(time)))
        );
    }

    [Theory]
    [InlineData("# nothing", "m: there are no nodes")]
    [InlineData(Origin + "exec touch file", "m:3: cannot read 'exec touch file'")]
    [InlineData(Origin + "\n$ns_ at 1 \"$node_(0) setdest 30 40 5", "m:4: a quote or a bracket is not closed")]
    [InlineData(Origin + "$ns_ at 1 \"$node_(0) setdest 30 NaN 5\"", "m:3: y is 'NaN'")]
    [InlineData(Origin + "$ns_ at -1 \"$node_(0) setdest 3 4 5\"", "m:3: the time is '-1'")]
    [InlineData(Origin + "$ns_ at 1 \"$node_(0) setdest 3 4 -5\"", "m:3: the speed is '-5'")]
    [InlineData(Origin + "$ns_ at 1 \"$node_(7) setdest 3 4 5\"", "m:3: node 7 has no first position")]
    [InlineData("0 1 1\n0 1 1 5 2", "m:2: cannot read")]
    [InlineData("5 1 1 4 2 2", "m:1: the time goes back")]
    public void Bad_movement_is_refused_with_its_line(string text, string message) =>
        Assert.StartsWith(message, Assert.Throws<InputException>(() => MovementFile.Parse("m", text)).Message);

    [Theory]
    [InlineData(Header + "1,3,0.5,9,2.5,100")]
    [InlineData("source,destination,start,stop,rate,size,on,off\r\n1,3,0.5,9,2.5,100,,\r\n,,,,,,,\r\n")]
    [InlineData("sep=;\nSource;Destination;Start;Stop;Rate;Size\n1;3;0,5;9;2,5;100")]
    [InlineData(
        "My flows\n\n\"size\", \"note\", \"rate\", \"stop\", \"start\", \"destination\", \"source\"\n"
            + "100.0, \"a, b\", 2.5, 9, .5, 3.0, \"1\""
    )]
    [InlineData("source\tdestination\tstart\tstop\trate\tsize\n1\t3\t5e-1\t9\t2.5\t100\t\n")]
    public void A_table_of_flows_reads_the_same_however_it_was_saved(string text) =>
        Assert.Equal(
            [new Flow(new(0), new(2), Duration.Seconds(0.5), Duration.Seconds(9), 2.5, 100)],
            TrafficFile.Parse("f", text, FromOne)
        );

    [Fact]
    public void A_burst_ends_before_its_on_time_is_over()
    {
        var flow = TrafficFile.Parse(
            "f",
            "source,destination,start,stop,rate,size,on,off\n1,2,10,13.5,2,512,1,2",
            FromOne
        )[0];
        Assert.Equal(
            [10, 10.5, 13],
            flow.Times(new SplitMix64(1, Purpose.PacketTimes)).Select(time => time.TotalSeconds)
        );
    }

    [Theory]
    [InlineData("interval_ 4.0")]
    [InlineData("rate_ 0.128kb")]
    public void Cbrgen_gives_an_interval_with_jitter_and_a_most_packets(string pace)
    {
        var flow = TrafficFile.Parse("f", Cbrgen.Replace("interval_ 4.0", pace), FromOne)[0];
        double[] times = [.. flow.Times(new SplitMix64(1, Purpose.PacketTimes)).Select(time => time.TotalSeconds)];
        double[] gaps = [.. times.Skip(1).Zip(times, (later, earlier) => later - earlier)];
        Assert.Equal(
            (0, 1, 0.25, 64, 2.5, 100),
            (flow.Source.Index, flow.Destination.Index, flow.Rate, flow.PayloadBytes, times[0], times.Length)
        );
        Assert.Equal((2, 6), (Math.Round(gaps.Min()), Math.Round(gaps.Max())));
    }

    [Theory]
    [InlineData(Header + "1,2,0,9,4,512\n0,2,0,9,4,512", "f:3: unknown node '0'")]
    [InlineData(Header + "1,1,0,9,4,512", "f:2: this flow is not valid: the source is the destination")]
    [InlineData(Header + "1,2,0,9,0,512", "f:2: this flow is not valid: the rate")]
    [InlineData(Header + "1,2,0,9,fast,512", "f:2: rate is 'fast'")]
    [InlineData(Header + "1,2,0,9,4", "f:2: there is no value for 'size'")]
    [InlineData(Header + "1,2,0,5,9,4,512", "f:2: there are 7 values")]
    [InlineData(Header + "1,2,0,9,4,\"512", "f:2: a quote is not closed")]
    [InlineData("source,destination,start,stop,rate,size,on,of", "f:1: the header has no column 'off'")]
    [InlineData("1,2,0,9,4,512", "f:1: cannot read")]
    [InlineData("set tcp_(0) [new Agent/TCP]", "f:1: TCP is not simulated")]
    [InlineData(Cbrgen + "\n$ns_ attach-agent $node_(4) $null_(0)", "f:14: unknown node '4'")]
    [InlineData(Cbrgen + "\n$ns_ at 3 \"$cbr_(1) start\"", "f:14: '$cbr_(1)' has not been created")]
    [InlineData(Cbrgen + "\nset cbr_(1) [new Application/Traffic/CBR]", "f:14: this flow is not attached")]
    [InlineData(Cbrgen + "\nset udp_(1) [new Agent/UDP]", "f:14: this agent is in no flow")]
    public void Bad_traffic_is_refused_with_its_line(string text, string message) =>
        Assert.StartsWith(message, Assert.Throws<InputException>(() => TrafficFile.Parse("f", text, FromOne)).Message);
}
