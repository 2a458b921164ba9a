using System.Text.Json;

namespace Manet.Benchmarks;

/// <summary>Movement and flows that manet and a peer both run.</summary>
/// <param name="Options">What <c>make-scenario</c> generates it from. Without them, its files are kept.</param>
internal sealed record PeerScenario(string Name, double Duration, string? Options = null)
{
    private const double UsualDuration = 100;

    public static IReadOnlyList<PeerScenario> All { get; } =
        JsonSerializer.Deserialize<PeerScenario[]>(
            File.ReadAllText(Path.Combine(Clone.Peers, "scenarios.json")),
            JsonSerializerOptions.Web
        )!;

    private string? OwnFolder { get; init; }

    /// <summary>The scenario of that name in <c>scenarios.json</c>, or else the one in that folder.</summary>
    public static PeerScenario Find(string nameOrFolder)
    {
        if (Named(nameOrFolder) is { } listed)
        {
            return listed;
        }

        if (!Directory.Exists(nameOrFolder))
        {
            string names = string.Join(", ", All.Select(scenario => scenario.Name));
            throw new InputException($"'{nameOrFolder}' is neither a folder nor one of {names}");
        }

        var folder = new DirectoryInfo(nameOrFolder);
        return new(folder.Name, Named(folder.Name)?.Duration ?? UsualDuration) { OwnFolder = folder.FullName };
    }

    /// <summary>
    /// Gives the folder with <c>movement.ns2</c> and <c>flows.csv</c>, and generates them if need be.
    /// </summary>
    public string Prepare()
    {
        if (Options is null)
        {
            return OwnFolder ?? Path.Combine(Clone.Peers, "scenarios", Name);
        }

        string folder = Clone.PathOf($"artifacts/scenarios/{Name}");
        Measured.Run(
            Path.Combine(Clone.Peers, "make-scenario"),
            [folder, "--duration", $"{Duration}", .. Options.Split(' ')]
        );
        return folder;
    }

    private static PeerScenario? Named(string name) => All.FirstOrDefault(scenario => scenario.Name == name);
}
