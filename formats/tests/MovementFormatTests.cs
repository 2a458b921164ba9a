using Manet.Sim;

namespace Manet.Formats.Tests;

public class MovementFormatTests
{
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
}
