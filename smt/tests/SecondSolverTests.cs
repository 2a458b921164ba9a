using Manet.Cli.Tests;

namespace Manet.Smt.Tests;

public sealed class SecondSolverTests : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("manet-proof-").FullName;

    [ToolTheory("cvc5")]
    [InlineData("adara-repaired")]
    [InlineData("adara expiry=invalidate hello=monotone")]
    [InlineData("adara-repaired hold-down=15 quiet-time=15")]
    [InlineData("aodv hold-down=15 quiet-time=15")]
    [InlineData("babel quiet-time=60")]
    [InlineData("aomdv-rules")]
    [InlineData("adara-multipath-rules")]
    public void Cvc5_confirms_every_exported_obligation_and_its_premises(string protocol)
    {
        string[] files = Save(protocol);

        Assert.Contains(Path.Combine(folder, "acyclicity.smt2"), files);
        Assert.All(files, file => Assert.Equal("unsat", Cvc5.Answer(file)));
        Assert.All(files, file =>
            Assert.Equal(
                "sat",
                Cvc5.Answer(Path.Combine(folder, "premises", Path.GetFileName(file)), "--finite-model-find")
            )
        );
    }

    [ToolTheory("cvc5")]
    [InlineData("adara", "expire")]
    [InlineData("babel-rules feasibility=or-equal", "Permits")]
    public void Cvc5_refutes_a_false_obligation(string protocol, string rule)
    {
        Save(protocol);

        Assert.Equal("sat", Cvc5.Answer(Path.Combine(folder, rule + ".smt2"), "--finite-model-find"));
    }

    [Fact]
    public void A_file_in_the_way_of_the_export_is_bad_input()
    {
        string file = Path.Combine(folder, "notes");
        File.WriteAllText(file, "mine");

        Assert.Throws<InputException>(() => Prover.Prove(Proofs.Create("adara"), new() { ExportDirectory = file }));
        Assert.Equal("mine", File.ReadAllText(file));
    }

    public void Dispose() => Directory.Delete(folder, recursive: true);

    /// <summary>The obligations are saved before they are solved, so the proof is cancelled then.</summary>
    private string[] Save(string protocol)
    {
        using var cancellation = new CancellationTokenSource();
        var options = new ProveOptions
        {
            ExportDirectory = folder,
            CancellationToken = cancellation.Token,
            Progress = line =>
            {
                if (line.StartsWith("proving", StringComparison.Ordinal))
                {
                    cancellation.Cancel();
                }
            },
        };
        Prover.Prove(Proofs.Create(protocol), options);
        return Directory.GetFiles(folder);
    }
}
