namespace Manet.Model.Tests.Audits;

/// <summary>
/// The audit must imply the theorem's assumptions: however a protocol misuses its table, no run that is let through may
/// loop.
/// </summary>
public sealed class MisuseTests
{
    private const int Protocols = 360;

    private static readonly Scenario Kite = Scenario.Parse("A-B,B-C,C-A,C-D,B-D") with
    {
        Bounds = new(Losses: 6, Changes: 3, Expiries: 8, Hellos: 60),
        Order = DeliveryOrder.Any,
    };

    private enum Ending
    {
        Clean,
        Refused,
        Loop,
    }

    [Fact]
    public void No_run_that_passes_the_audit_loops()
    {
        var endings = (
            from seed in Enumerable.Range(0, Protocols)
            let protocol = new Misuser(seed)
            let audited = Run(protocol, seed)
            select (
                seed,
                protocol.Slip,
                audited,
                free: audited == Ending.Refused ? Run(StepAudit.Without(protocol), seed) : audited
            )
        ).ToList();

        Assert.DoesNotContain(endings, run => run.audited == Ending.Loop);

        // The audit lets unusual but lawful steps through, and what it refuses does make loops.
        Assert.All(endings.Where(run => run.Slip >= Slip.InvalidatesAfterSending), run =>
            Assert.Equal(Ending.Clean, run.audited)
        );
        Assert.All(
            [
                Slip.ThrowsTableAway,
                Slip.CreditsAnother,
                Slip.Echoes,
                Slip.RollsBack,
                Slip.StartsAfresh,
                Slip.ForgesSelf,
            ],
            slip => Assert.Contains(endings, run => run.Slip == slip && run.free == Ending.Loop)
        );
    }

    private static Ending Run(Protocol protocol, int seed)
    {
        var random = new Random(seed);
        try
        {
            var network = new Network(protocol, Kite, Property.LoopFree);
            for (int events = 0; events < 200; events++)
            {
                var node = new NodeId(random.Next(Kite.Topology.Count));
                NetworkEvent[] choices = [.. random.Next(5) > 0 ? network.Owed(node) : network.Optional(node)];
                if (choices.Length > 0)
                {
                    network.Apply(choices[random.Next(choices.Length)]);
                }

                if (Loops.FindAt(network, node) is not null)
                {
                    return Ending.Loop;
                }
            }

            return Ending.Clean;
        }
        catch (InputException refusal)
            when (refusal.Message.Contains("steps outside its route rules", StringComparison.Ordinal))
        {
            return Ending.Refused;
        }
    }
}
