using System.Collections.Immutable;
using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Manet.Benchmarks;

/// <summary>Compiles a protocol's own source in memory, with a bug or without.</summary>
internal sealed class MutantCompiler
{
    private const string ImplicitUsings =
        "global using System; global using System.Collections.Generic; global using System.Linq; "
        + "global using Manet.Model;";

    private static readonly ImmutableArray<MetadataReference> References =
    [
        .. from name in (string[])
            [
                "System.Private.CoreLib",
                "System.Runtime",
                "System.Collections",
                "System.Linq",
                "System.Memory",
                "Manet.Model",
            ]
        select MetadataReference.CreateFromFile(Assembly.Load(name).Location),
    ];

    private readonly Subject subject;
    private readonly CSharpCompilation sound;

    public MutantCompiler(Subject subject)
    {
        this.subject = subject;
        var trees = subject
            .Folders.Add("Common")
            .SelectMany(folder =>
                Directory.GetFiles(Clone.PathOf($"protocols/src/{folder}"), "*.cs").Order(StringComparer.Ordinal)
            )
            .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: Path.GetFileName(path)));

        // It has the shipped assembly's name, so that the prover treats it as it would the same bug if that were
        // shipped.
        sound = CSharpCompilation.Create(
            "Manet.Protocols",
            [.. trees, CSharpSyntaxTree.ParseText(ImplicitUsings)],
            References,
            new(
                OutputKind.DynamicallyLinkedLibrary,
                optimizationLevel: OptimizationLevel.Release,
                nullableContextOptions: NullableContextOptions.Annotations,
                concurrentBuild: false
            )
        );
    }

    /// <summary>The protocol with a bug, or as it is shipped.</summary>
    /// <exception cref="InputException">The bug no longer fits the source.</exception>
    public Protocol Build(Bug? bug)
    {
        using var image = new MemoryStream();
        ThrowOnError(bug, Patched(bug).Emit(image).Diagnostics);
        var presets = Assembly
            .Load(image.ToArray())
            .GetTypes()
            .SelectMany(type => type.GetProperties(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic))
            .SelectMany(property =>
                property.PropertyType == typeof(ProtocolPreset[]) ? (ProtocolPreset[])property.GetValue(null)!
                : property.PropertyType == typeof(ProtocolPreset) ? [(ProtocolPreset)property.GetValue(null)!]
                : []
            );
        return ProtocolPreset.Find([.. presets], subject.Preset).Create(subject.Settings);
    }

    /// <summary>Compiles only the file that a bug changes, which is far quicker than building it.</summary>
    /// <exception cref="InputException">The bug no longer fits the source.</exception>
    public void Fit(Bug bug)
    {
        var patched = Patched(bug);
        ThrowOnError(
            bug,
            patched
                .SyntaxTrees.Except(sound.SyntaxTrees)
                .SelectMany(tree => patched.GetSemanticModel(tree).GetDiagnostics())
        );
    }

    private static CSharpCompilation Apply(CSharpCompilation compilation, Edit edit)
    {
        var tree = compilation.SyntaxTrees.FirstOrDefault(tree => tree.FilePath == edit.File)
            ?? throw edit.Source.Error($"the protocol has no file {edit.File}");

        // The formatter decides where lines break, so white space and a last comma do not count.
        var tokens = Regex
            .Matches(edit.Old, @"\w+|\S")
            .Select(token => token.Value is "}" or "]" ? $@",?\s*\{token}" : Regex.Escape(token.Value));
        string[] parts = Regex.Split(tree.ToString(), string.Join(@"\s*", tokens));
        return parts.Length == 2
            ? compilation.ReplaceSyntaxTree(
                tree,
                CSharpSyntaxTree.ParseText(string.Join(edit.New, parts), path: edit.File)
            )
            : throw edit.Source.Error($"'{edit.Old}' must occur once in {edit.File}, not {parts.Length - 1} times");
    }

    private CSharpCompilation Patched(Bug? bug) => (bug?.Edits ?? []).Aggregate(sound, Apply);

    private void ThrowOnError(Bug? bug, IEnumerable<Diagnostic> diagnostics)
    {
        if (diagnostics.FirstOrDefault(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error) is { } error)
        {
            throw new InputException($"{bug?.Name ?? subject.Name} does not compile: {error}");
        }
    }
}
