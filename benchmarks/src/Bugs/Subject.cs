using Manet.Runner;

namespace Manet.Benchmarks;

/// <summary>A replacement of text that occurs once in a file of <c>protocols/src</c>.</summary>
internal sealed record Edit(string File, string Old, string New, DataNode Source);

/// <summary>
/// A mistake that an implementer could make. <paramref name="IsOption"/> says that a documented option has the same
/// effect.
/// </summary>
internal sealed record Bug(string Name, string Summary, bool IsOption, ValueList<Edit> Edits);

/// <summary>
/// One file of the catalogue: a sound protocol, the runs that it passes, and the bugs that must each fail one of them.
/// </summary>
internal sealed record Subject(
    string Name,
    string Preset,
    ValueList<string> Settings,
    ValueList<string> Folders,
    ValueList<Probe> Probes,
    ValueList<Bug> Bugs
)
{
    /// <exception cref="InputException">A file is not valid.</exception>
    public static IReadOnlyList<Subject> ReadAll() =>
        [
            .. Directory
                .GetFiles(Clone.PathOf("benchmarks/bugs"), "*.yaml")
                .OrderBy(Path.GetFileNameWithoutExtension, StringComparer.Ordinal)
                .Select(Read),
        ];

    private static Subject Read(string path)
    {
        var root = YamlText.Parse(InputFiles.Read(path));
        root.RequireVersion(1);
        root.AllowOnly("version", "protocol", "settings", "folders", "runs", "bugs");
        string name = Path.GetFileNameWithoutExtension(path);
        return new(
            name,
            root.Required("protocol").Text,
            [.. root.ItemsOf("settings").Select(setting => setting.Text)],
            [.. root.Required("folders").Items.Select(folder => folder.Text)],
            [.. root.Required("runs").Items.SelectMany(Probe.Read)],
            [.. root.Required("bugs").Items.Select(bug => ReadBug(name, bug))]
        );
    }

    private static Bug ReadBug(string subject, DataNode bug)
    {
        bug.AllowOnly("name", "bug", "option", "file", "edits");
        string file = bug.Required("file").Text;
        return new(
            $"{subject}/{bug.Required("name").Text}",
            bug.Required("bug").Text,
            bug["option"] is not null,
            [
                .. bug.Required("edits")
                    .Items.Select(edit =>
                        edit.Items is [var old, var replacement]
                            ? new Edit(file, old.Text, replacement.Text, edit)
                            : throw edit.Error("an edit is a list of the old text and the new")
                    ),
            ]
        );
    }
}
