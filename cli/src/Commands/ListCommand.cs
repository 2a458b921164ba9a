namespace Manet.Cli;

internal sealed class ListCommand() : CliCommand("list", "Show the protocols, their options, and the properties.")
{
    private static readonly Flag Only = CommonFlags.Protocol with
    {
        Summary = "Show what each option of this protocol means.",
    };

    public override IReadOnlyList<Flag> Operands => [Only];

    public override IReadOnlyList<Flag> Flags => [CommonFlags.Assembly];

    public override CommandOutput Run(Invocation invocation, Terminal terminal)
    {
        var presets = invocation.ReadPresets();
        if (invocation.Text(Only) is not { } name)
        {
            return new(() => ProtocolList.Overview(presets), () => ProtocolList.ToJson(presets));
        }

        var preset = ProtocolPreset.Find(presets, name);
        return new(() => ProtocolList.Detail(preset), () => ProtocolList.ToJson([preset]));
    }
}
