namespace Manet.Cli.Tests;

/// <summary>A test that needs another program. Without it the test is skipped, except in CI.</summary>
public sealed class ToolFactAttribute : FactAttribute
{
    public ToolFactAttribute(string tool) => Skip = ReasonToSkip(tool);

    internal static string? ReasonToSkip(string tool)
    {
        string file = OperatingSystem.IsWindows() ? tool + ".exe" : tool;
        bool isInstalled = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Any(folder => File.Exists(Path.Combine(folder, file)));
        return isInstalled || Environment.GetEnvironmentVariable("CI") == "true" ? null : $"{tool} is not installed";
    }
}

/// <summary>As <see cref="ToolFactAttribute"/>, for a theory.</summary>
public sealed class ToolTheoryAttribute : TheoryAttribute
{
    public ToolTheoryAttribute(string tool) => Skip = ToolFactAttribute.ReasonToSkip(tool);
}
