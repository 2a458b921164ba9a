using System.CommandLine;
using Manet.Benchmarks;

RootCommand root = new("Measures manet, by itself and beside its peers.")
{
    MicroBenchmarks.Command(),
    SpinComparison.Command(),
    SimulatorComparison.Command(),
    SimulatorScale.Command(),
    ReleaseComparison.Command(),
    BugTable.Command(),
};

try
{
    return root.Parse(args).Invoke(new() { EnableDefaultExceptionHandler = false });
}
catch (InputException wrong)
{
    Console.Error.WriteLine($"benchmarks: {wrong.Message}");
    return 2;
}
