namespace Manet.Cli.Tests.Slips;

/// <summary>A designer's honest slips. Each gets a refusal that names it, or does no harm.</summary>
public class SlipTests
{
    private const string Search = "--links A-B --flow A:B --packets 1 --hellos 1";
    private const string Simulation = "--nodes 5 --flows 3 --duration 20";

    private static readonly string[] Assembly = ["--assembly", typeof(SlipTests).Assembly.Location];

    [Theory]
    [InlineData("second-tick", "receive PING used a second kind of timer named 'tick'")]
    [InlineData("timer-of-no-kind", "used a timer that has no kind")]
    [InlineData("timer-for-nobody", "used the timer 'tick' for NodeId(99)")]
    [InlineData("sends-to-nobody", "sent to NodeId(99)")]
    [InlineData("sends-null", "sent a message that is null")]
    [InlineData("notes-null", "made a note that is null")]
    [InlineData("divides-by-zero", "a chance that is not a number")]
    [InlineData("returns-null", "returned no state")]
    [InlineData("routes-through-nobody", "Routes gives a route through NodeId(99)")]
    [InlineData("routes-through-none", "Routes gives a route through NodeId.None")]
    [InlineData("delivers-everything", "delivered a packet that is for another node")]
    [InlineData("forwards-with-no-route", "sent a unicast or a packet to NodeId.None")]
    [InlineData("rebuilds-packets", "made a DataPacket of its own")]
    [InlineData("readdresses-packets", "whose Source, Destination or Id had been changed")]
    [InlineData("keeps-its-context", "used a NodeContext after its step")]
    [InlineData("ignores-its-count", "two are equal which differ in Mind.Extra.Count")]
    [InlineData("ignores-a-field-of-a-message", "two are equal which differ in Ping.Extra.Count")]
    [InlineData("leaves-itself-off-the-path", "a path that does not start with the node itself")]
    [InlineData("knows-an-empty-path", "SourceRoutes gives an empty path")]
    [InlineData("shows-routes-by-turns", "Routes gave two answers for one state")]
    [InlineData("never-overhears", "override Overhears too")]
    [InlineData("allows-no-hop", "its HopLimit is 0")]
    [InlineData("raises-its-hop-limit", "its HopLimit has changed")]
    public void Searches_and_the_simulator_name_the_slip(string protocol, string slip)
    {
        CommandResult.Manet($"check {protocol} {Search}", Assembly).IsRefused(slip);
        CommandResult.Manet($"explore {protocol} {Search}", Assembly).IsRefused(slip);
        CommandResult.Manet($"simulate {protocol} --links A-B --flow A:B --duration 5", Assembly).IsRefused(slip);
    }

    [Theory]
    [InlineData("check same-name --links A-B,B-D --request A:D --request B:D --expiries 1 --threads 1")]
    [InlineData("check same-name --links A-B,B-D --request A:D --request B:D --expiries 1 --threads 4")]
    [InlineData("check same-name --links A-B,B-D --request A:D --timed")]
    [InlineData("fuzz same-name")]
    [InlineData($"simulate same-name {Simulation}")]
    public void Two_kinds_of_timer_cannot_share_a_name(string command) =>
        CommandResult.Manet(command, Assembly).IsRefused("a second kind of timer named 'route'");

    [Theory]
    [InlineData("keeps-a-lost-neighbour --links A-B --changes 1", "left the lost neighbour in NeighboursReliedOn")]
    [InlineData($"drops-odd-packets {Search}", "acts on DataPacket.Id")]
    [InlineData("claims-every-route --links A-B,B-D --request A:D --property discovery", "HasRoute says yes")]
    [InlineData("gambles-too-often --links A-B", "left 31 broadcasts to chance")]
    [InlineData("misnames-its-properties --links A-B --property discovery", "is named 'discovery'")]
    [InlineData("misnames-its-properties --links A-B --property twice", "is named 'twice'")]
    [InlineData("misnames-its-properties --links A-B --property late", "'late' would never be checked")]
    public void Searches_name_what_only_they_depend_on(string question, string slip) =>
        Assert.All(["check", "explore"], engine =>
            CommandResult.Manet($"{engine} {question}", Assembly).IsRefused(slip)
        );

    [Theory]
    [InlineData("check --links A-B")]
    [InlineData("check --links A-B --property discovery")]
    [InlineData("explore --links A-B --iterations 4")]
    [InlineData("explore --links A-B --iterations 4 --property discovery")]
    public void A_note_is_no_evidence_that_a_property_was_tested(string question) =>
        CommandResult.Manet($"{question} only-says-route-found", Assembly).Exits(3);

    [Fact]
    public void A_second_question_is_audited_like_the_first()
    {
        var protocol = new CountsRequests();
        NodeId a = new(0),
            b = new(1);
        var scenario = new Scenario(Topology.Unlinked(new(["A", "B"])).Link(a, b));
        var ticking = scenario with { Bounds = new(Hellos: 20) };
        var first = Coyote.Explorer.Explore(
            protocol,
            ticking,
            Property.LoopFree,
            new() { Iterations = 80, Threads = 1 }
        );
        Assert.InRange(first.Figures.Single(figure => figure.Key == "steps").Value, 2048, long.MaxValue);

        var refusal = Assert.Throws<InputException>(() =>
            Checker.ExhaustiveSearch.Check(protocol, scenario with { Requests = [new(a, b)] }, Property.LoopFree)
        );

        Assert.Contains("its step for discover gave different states", refusal.Message);
    }

    [Fact]
    public void A_field_that_changes_late_is_noticed() =>
        CommandResult
            .Manet("simulate tires-late --links A-B --flow A:B --duration 600", Assembly)
            .IsRefused("gave different effects");

    [Theory]
    [InlineData("pinger")]
    [InlineData("eccentric")]
    public void What_is_harmless_is_not_refused(string protocol)
    {
        CommandResult.Manet($"check {protocol} {Search} --changes 1", Assembly).Exits(0);
        CommandResult.Manet($"simulate {protocol} --links A-B --flow A:B --duration 5", Assembly).Exits(0);
    }

    [Fact]
    public void Two_protocols_cannot_share_a_name()
    {
        CommandResult.Manet($"check twin {Search}", Assembly).IsRefused("more than one protocol is named 'twin'");
        CommandResult.Manet($"check wide {Search}", Assembly).Exits(0);
    }

    [Fact]
    public void An_option_of_a_wrong_type_is_named() =>
        CommandResult.Manet($"check wide {Search} --set size=1", Assembly).IsRefused("WideOptions.Size");
}
