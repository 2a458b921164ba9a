namespace Manet.Protocols.Tests;

/// <summary>Section 4 of the ADARA paper. Its text does not give p's links; we take n-p and p-q.</summary>
internal static class AdaraExample
{
    /// <summary>S asks for D, and one hop's time later A and B do.</summary>
    public static Lockstep Run(string protocol, params string[] settings) =>
        new Lockstep(
            Presets.Create(protocol, settings),
            Scenario.Parse("S-m,B-m,m-n,m-o,n-o,A-r,r-o,o-q,q-D,n-p,p-q", "S:D", "A:D", "B:D")
        )
            .Ask("S", "D")
            .Round()
            .Ask("A", "D")
            .Ask("B", "D")
            .Drain();
}
