using Manet.Protocols.Adara;
using Manet.Sim;

namespace Manet.Protocols.Tests.Rules;

/// <summary>Slips in a subclass of ADARA. Each breaks a table that it holds, and none breaks the engine's.</summary>
public class EngineRoutesTests
{
    private static readonly TimedScenario Crowd = new RandomScenario
    {
        Nodes = 12,
        Width = 900,
        Height = 200,
        Flows = 8,
        Duration = Duration.Seconds(40),
    }.Generate(seed: 1);

    public enum Slip
    {
        /// <summary>A reply is passed on from a table that is then thrown away.</summary>
        Damped,

        /// <summary>A full table is emptied.</summary>
        Capped,

        /// <summary>A reply is credited to the old next hop.</summary>
        Sticky,

        /// <summary>A relay looks up a packet's source.</summary>
        WrongKey,
    }

    public static TheoryData<string> Owned =>
        [.. Presets.All.Where(preset => preset.Create().OwnedTable is not null).Select(preset => preset.Name)];

    [Theory]
    [InlineData(Slip.Damped)]
    [InlineData(Slip.Capped)]
    [InlineData(Slip.Sticky)]
    public void A_slip_that_the_audit_refuses_is_harmless_on_the_engines_table(Slip slip)
    {
        var audited = new SimulationOptions { AuditSteps = true };
        var refusal = Assert.Throws<InputException>(() => Simulator.Run(new Slipping(slip, false), Crowd, audited));
        Assert.Contains("steps outside its route rules", refusal.Message, StringComparison.Ordinal);

        var result = Simulator.Run(new Slipping(slip, isEngines: true), Crowd, audited);
        Assert.Empty(result.Loops);
        Assert.NotEqual(0, result.Delivered);
        Assert.Equal(slip != Slip.Sticky, result.Notes.ContainsKey(TableNotes.CopyDiffers));
    }

    [Fact]
    public void A_packet_that_leaves_the_engines_table_is_dropped()
    {
        Assert.DoesNotContain(TableNotes.PacketRefused, Notes(new Slipping(Slip.WrongKey, isEngines: false)));
        Assert.Contains(TableNotes.PacketRefused, Notes(new Slipping(Slip.WrongKey, isEngines: true)));
    }

    [Theory]
    [MemberData(nameof(Owned))]
    public void No_shipped_protocol_is_refused_by_its_table(string name)
    {
        var protocol = Presets.Create(name);
        protocol.StepsToAudit = 0;
        string[] refusals = [TableNotes.AdvertisementRefused, TableNotes.PacketRefused, TableNotes.CopyDiffers];
        Assert.Empty(Notes(protocol).Intersect(refusals));
    }

    [Fact]
    public void Adara_is_on_the_engines_table_and_a_subclass_is_not()
    {
        Assert.IsType<OwnedRouteTable>(Presets.Create("adara-repaired").OwnedTable);
        Assert.Null(new Subclass().OwnedTable);
    }

    private static IEnumerable<string> Notes(Protocol protocol) =>
        Simulator.Run(protocol, Crowd with { Reboots = [new(Duration.Seconds(20), new(1))] }).Notes.Keys;

    private sealed class Subclass() : AdaraProtocol(AdaraPresets.Repaired);

    private sealed class Slipping(Slip slip, bool isEngines) : AdaraProtocol(AdaraPresets.Repaired)
    {
        public override bool EngineKeepsRoutes => isEngines;

        protected override AdaraState ProcessReply(NodeContext node, AdaraState state, NodeId from, AdaraReply reply)
        {
            var old = state.Routes[reply.Route.Destination];
            var next = base.ProcessReply(node, state, slip == Slip.Sticky ? old?.NextHop ?? from : from, reply);
            return slip switch
            {
                Slip.Damped when old is not null => next with { Routes = state.Routes },
                Slip.Capped when next.Routes.Entries.Count > 8 => next with { Routes = new(node.Id, Reading) },
                _ => next,
            };
        }

        protected override AdaraState OnPacket(NodeContext node, AdaraState state, NodeId from, DataPacket packet)
        {
            if (
                slip != Slip.WrongKey
                || packet.Destination == node.Id
                || state.Routes.Valid(packet.Source) is not { } back
            )
            {
                return base.OnPacket(node, state, from, packet);
            }

            node.Forward(back.NextHop, packet);
            return state;
        }
    }
}
