using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Manet.Smt.Tests.Designed;

/// <summary>Compiles a designer's source to an assembly that has no file.</summary>
internal static class Compiled
{
    private static readonly MetadataReference[] References =
    [
        .. new[] { typeof(object), typeof(Console), typeof(RoutingRules) }
            .Select(type => type.Assembly)
            .Append(Assembly.Load("System.Runtime"))
            .Select(assembly => MetadataReference.CreateFromFile(assembly.Location)),
    ];

    public static Assembly From(string source, bool isOptimised = true)
    {
        using var image = new MemoryStream();
        var result = CSharpCompilation
            .Create(
                "Designer",
                [CSharpSyntaxTree.ParseText("using System; using Manet.Model;\n" + source)],
                References,
                new(
                    OutputKind.DynamicallyLinkedLibrary,
                    optimizationLevel: isOptimised ? OptimizationLevel.Release : OptimizationLevel.Debug,
                    concurrentBuild: false
                )
            )
            .Emit(image);
        Assert.Empty(result.Diagnostics.Where(found => found.Severity == DiagnosticSeverity.Error));
        return Assembly.Load(image.ToArray());
    }

    /// <summary>Each source is a class <c>Rules</c> and its types. One assembly holds them all.</summary>
    public static RoutingRules[] Rules(IReadOnlyList<string> sources, bool isOptimised = true)
    {
        var assembly = From(
            string.Concat(sources.Select((source, at) => $"namespace Set{at} {{\n{source}\n}}\n")),
            isOptimised
        );
        return [.. sources.Select((_, at) => (RoutingRules)assembly.CreateInstance($"Set{at}.Rules")!)];
    }

    public static Protocol Periodic(RoutingRules rules) =>
        (Protocol)
            typeof(Protocols.Rules.PeriodicProtocol)
                .GetMethod("Of")!
                .MakeGenericMethod(rules.GetType().BaseType!.GetGenericArguments())
                .Invoke(null, [rules, new Protocols.Rules.PeriodicOptions { Multipath = true }])!;
}
