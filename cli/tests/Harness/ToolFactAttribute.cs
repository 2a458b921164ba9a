namespace Manet.Cli.Tests;

/// <summary>A test that needs another program. Without it the test is skipped, except in CI.</summary>
public sealed class ToolFactAttribute : FactAttribute
{
    public ToolFactAttribute(string tool)
    {
        bool isInstalled = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Any(folder => File.Exists(Path.Combine(folder, tool)));
        Skip = isInstalled || Environment.GetEnvironmentVariable("CI") == "true" ? null : $"{tool} is not installed";
    }
}
