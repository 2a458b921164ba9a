using System.Runtime.CompilerServices;

namespace Manet.Model;

/// <summary>SplitMix64's arithmetic, by which engines derive independent seeds and numbers from one seed.</summary>
internal static class SeedMixer
{
    /// <summary>What is added to the state for each number.</summary>
    public const ulong Gamma = 0x9E3779B97F4A7C15;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
