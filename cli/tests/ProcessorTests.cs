using System.Buffers.Binary;
using System.Diagnostics;
using System.Reflection.PortableExecutable;
using System.Runtime.InteropServices;

namespace Manet.Cli.Tests;

/// <summary>
/// Each test runs a copy of the program, in which Z3's managed library is not what this machine expects.
/// </summary>
public sealed class ProcessorTests : IDisposable
{
    private const string Suite = """
        claims:
          - {name: proof, engine: prove, protocol: dsdv, expect: proved}
          - {name: search, engine: check, protocol: aodv, links: A-B, request: 'A:B', expect: holds}
        """;

    private readonly Scratch scratch = new();

    public ProcessorTests()
    {
        string[] patterns = ["*.dll", "manet.*.json", "*z3*"];
        foreach (
            string file in patterns.SelectMany(pattern =>
                Directory.GetFiles(AppContext.BaseDirectory, pattern, SearchOption.AllDirectories)
            )
        )
        {
            string copy = scratch[Path.GetRelativePath(AppContext.BaseDirectory, file)];
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy, overwrite: true);
        }
    }

    private string Z3 => scratch["Microsoft.Z3.dll"];

    [Fact]
    public void Stamped_for_another_processor_it_still_proves()
    {
        byte[] image = File.ReadAllBytes(Z3);
        var other = RuntimeInformation.ProcessArchitecture == Architecture.Arm64 ? Machine.Amd64 : Machine.Arm64;
        int header = new PEHeaders(new MemoryStream(image)).CoffHeaderStartOffset;
        BinaryPrimitives.WriteUInt16LittleEndian(image.AsSpan(header), (ushort)other);
        File.WriteAllBytes(Z3, image);

        Assert.Contains("2 of 2 claims have their expected verdict", Verify());
    }

    [Fact]
    public void Without_it_the_proof_is_undecided_and_the_rest_runs()
    {
        File.WriteAllText(Z3, "no assembly");
        string output = Verify();

        Assert.Contains("Microsoft.Z3.dll could not be loaded", output);
        Assert.Contains("1 of 2 claims have their expected verdict", output);
    }

    public void Dispose() => scratch.Dispose();

    private string Verify()
    {
        string[] arguments = [scratch["manet.dll"], "verify", scratch.Write("suite.yaml", Suite)];
        using var manet = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true })!;
        return manet.StandardOutput.ReadToEnd();
    }
}
