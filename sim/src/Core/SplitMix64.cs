using static Manet.Model.SeedMixer;

namespace Manet.Sim;

/// <summary>
/// What random numbers are drawn for. Each purpose has its own stream, so a seed gives every protocol the same movement
/// and traffic.
/// </summary>
internal enum Purpose
{
    Protocol,
    Radio,
    Movement,
    Flows,
    PacketTimes,
}

/// <summary>SplitMix64. <see cref="Random"/> does not promise the same numbers in every version of .NET.</summary>
internal sealed class SplitMix64(long seed, Purpose purpose, int member = 0)
{
    private ulong state = Mix(Mix(unchecked((ulong)seed + Gamma)) ^ (((ulong)purpose << 32) | (uint)member));

    /// <summary>From 0, and below 1.</summary>
    public double Fraction() => (Next() >> 11) * (1.0 / (1UL << 53));

    public double Between(double least, double most) => least + ((most - least) * Fraction());

    /// <summary>From 0, and below <paramref name="limit"/>.</summary>
    public long Below(long limit) => (long)Math.BigMul(Next(), (ulong)limit, out _);

    /// <summary>Nanoseconds from 0 to <paramref name="most"/>.</summary>
    public long UpTo(Duration most) => most.Nanoseconds > 0 ? Below(most.Nanoseconds + 1) : 0;

    /// <summary>Nanoseconds from 0 to <paramref name="most"/>, in whole steps unless the step is zero.</summary>
    public long UpTo(Duration most, long step) =>
        step > 0 && most.Nanoseconds > 0 ? step * Below((most.Nanoseconds / step) + 1) : UpTo(most);

    private ulong Next() => Mix(state += Gamma);
}
