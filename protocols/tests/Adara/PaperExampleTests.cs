using Manet.Protocols.Adara;
using static Manet.Protocols.Tests.AdaraExample;

namespace Manet.Protocols.Tests.Adara;

/// <summary>Section 4 of the ADARA paper.</summary>
public sealed class PaperExampleTests
{
    private static string[] Senders(Lockstep run, string origin) =>
        [
            .. run
                .Sent.Where(sent => sent.Message is AdaraRequest request && request.Origin.Destination == run[origin])
                .Select(sent => sent.Sender),
        ];

    private static string[] Replies(Lockstep run) =>
        [
            .. run
                .Sent.Where(sent => sent.Message is AdaraReply)
                .Select(sent => $"{sent.Sender} {run.Network.Names.Set(((AdaraReply)sent.Message).Designated)}"),
        ];

    [Theory]
    [InlineData("adara")]
    [InlineData("adara-prose")]
    [InlineData("adara-repaired")]
    public void Only_the_first_request_crosses_the_network_and_every_source_gets_a_route(string protocol)
    {
        var run = Run(protocol);

        Assert.Equal(["S", "m", "n", "o", "q", "p"], Senders(run, "S"));
        Assert.Equal(["A", "r"], Senders(run, "A"));
        Assert.Equal(["B"], Senders(run, "B"));
        Assert.All(["S", "A", "B"], source => Assert.True(run.Network.HasRoute(run[source], run["D"])));
    }

    [Fact]
    public void Replies_designate_the_neighbours_that_the_paper_names_and_n_learns_in_silence()
    {
        var run = Run("adara-prose");

        Assert.Equal(["D {q}", "q {o}", "o {m, r}", "m {S, B}", "r {o, A}"], Replies(run).Take(5));
        Assert.DoesNotContain(Replies(run), reply => reply.StartsWith('n'));
        Assert.Equal(run["o"], run.Network.Routes(run["n"]).NextHop(run["D"]));
    }

    [Fact]
    public void Without_aggregation_each_request_is_flooded() =>
        Assert.All(["S", "A", "B"], origin =>
            Assert.True(Senders(Run("adara-prose", "aggregate=off"), origin).Length >= 6)
        );
}
