using System.CommandLine;

namespace Manet.Benchmarks;

/// <summary>The clone that this program was built in.</summary>
internal static class Clone
{
    public static string Peers => PathOf("benchmarks/peers");

    public static string PathOf(string relative) => Path.GetFullPath(Path.Combine(Setting("Manet.Clone"), relative));

    /// <summary>The default is the tool in its own folder: the copy beside this program is not precompiled.</summary>
    public static Option<string> ToolOption() =>
        new("--manet")
        {
            Description = "The tool to measure.",
            DefaultValueFactory = _ => Path.GetFullPath(Path.Combine(Setting("Manet.ToolFolder"), "manet")),
        };

    private static string Setting(string name) => (string)AppContext.GetData(name)!;
}
