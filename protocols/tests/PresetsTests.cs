namespace Manet.Protocols.Tests;

/// <summary>What <c>manet list</c> and traces need of every preset.</summary>
public class PresetsTests
{
    [Fact]
    public void Each_preset_and_property_has_a_name_of_its_own_and_a_summary() => Assert.All(Presets.All, preset =>
        {
            var protocol = Presets.Create(preset.Name);
            (string Name, string Summary)[] listed =
            [
                (preset.Name, preset.Summary),
                .. Property.Of(protocol).Select(property => (property.Name, property.Summary)),
            ];

            Assert.Same(preset, ProtocolPreset.Find(Presets.All, protocol.Name));
            Assert.Distinct(listed.Select(item => item.Name));
            Assert.All(listed, item => Assert.Matches(@"^[a-z][a-z0-9-]+: \w+.* \w+", $"{item.Name}: {item.Summary}"));
        });
}
