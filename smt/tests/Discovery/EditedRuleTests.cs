using System.Reflection;
using System.Runtime.Loader;
using Manet.Checker;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Manet.Smt.Tests.Discovery;

/// <summary>
/// Edits one rule in a copy of the model's assembly, and runs the checker and the prover on that copy.
/// </summary>
public sealed class EditedRuleTests
{
    [Theory]
    [InlineData("Leads")]
    [InlineData("SendsJoin")]
    [InlineData("PassesOn")]
    [InlineData("Settles")]
    public void Negating_a_rule_changes_the_run_and_breaks_the_proof(string rule)
    {
        var context = new EditedContext(WithNegated(rule));
        var copy = context.LoadFromAssemblyPath(GetType().Assembly.Location).GetType(GetType().FullName!)!;
        var edited = (string[])
            copy.GetMethod(nameof(RunAndProve), BindingFlags.NonPublic | BindingFlags.Static)!.Invoke(null, null)!;

        Assert.NotEqual(Run(), edited[0]);
        Assert.StartsWith("induction fails", edited[1]);
    }

    /// <summary>
    /// The verdict and the number of states of a search in which requests are held, joined and settled.
    /// </summary>
    private static string Run()
    {
        var scenario = Scenario.Parse("D-S,S-x,x-A", "S:D", "A:D");
        var verdict = ExhaustiveSearch.Check(
            Proofs.Create("adara-repaired"),
            scenario,
            Property.Discovery,
            new() { Threads = 1 }
        );
        return $"{verdict.Outcome} {verdict.Figures.FirstOrDefault(figure => figure.Key == "states").Value}";
    }

    private static string?[] RunAndProve()
    {
        var obligations = DiscoveryProofTests.TheoremOf(Proofs.Create("adara-repaired")).Obligations;
        var obstacles = obligations.Select(each => Smt.Discovery.QuantifiedAttempt.Obstacle(each, new()));
        return [Run(), obstacles.FirstOrDefault(obstacle => obstacle is not null)];
    }

    private static byte[] WithNegated(string rule)
    {
        using var model = ModuleDefinition.ReadModule(typeof(Protocol).Assembly.Location);
        var rules = model.GetType(typeof(PendingRules<,,,,>).FullName);
        var not = rules
            .Methods.SelectMany(method => method.Body.Instructions)
            .First(instruction => instruction.Operand is MethodReference { Name: "Not" });
        var body = rules.Methods.Single(method => method.Name == rule).Body;
        var editor = body.GetILProcessor();
        foreach (var exit in body.Instructions.Where(instruction => instruction.OpCode == OpCodes.Ret).ToList())
        {
            // The return itself is changed, since a branch may lead to it.
            exit.OpCode = OpCodes.Constrained;
            exit.Operand = not.Previous.Operand;
            editor.InsertAfter(exit, editor.Create(OpCodes.Ret));
            editor.InsertAfter(exit, editor.Create(OpCodes.Call, (MethodReference)not.Operand));
        }

        using var image = new MemoryStream();
        model.Write(image);
        return image.ToArray();
    }

    /// <summary>Has its own copy of manet, and of Z3's bindings, which can be tied to the library only once.</summary>
    private sealed class EditedContext(byte[] model) : AssemblyLoadContext
    {
        protected override Assembly? Load(AssemblyName assemblyName) =>
            assemblyName.Name switch
            {
                "Manet.Model" => LoadFromStream(new MemoryStream(model)),
                { } name when name == "Microsoft.Z3" || name.StartsWith("Manet.", StringComparison.Ordinal) =>
                    LoadFromAssemblyPath(Path.Combine(AppContext.BaseDirectory, name + ".dll")),
                _ => null,
            };
    }
}
