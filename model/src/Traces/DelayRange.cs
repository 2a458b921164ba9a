namespace Manet.Model;

/// <summary>
/// How long each hearer's copy of a message takes in a timed run: from <paramref name="Least"/> to
/// <paramref name="Most"/> plus the jitter that its sender asked for. A copy that may not overtake an earlier one also
/// waits for that one.
/// </summary>
internal readonly record struct DelayRange(Duration Least, Duration Most)
{
    public static Duration Longest { get; } = Duration.Seconds(1e6);

    /// <summary>What a timed verdict assumes, in words.</summary>
    public string Conditions => $"under the protocol's own timers and delays of {this} plus jitter";

    public void Validate()
    {
        if (Least < Duration.Zero || Most > Longest || Least > Most)
        {
            throw new InputException(
                $"delays cannot be from {this}: the least must not be above the greatest, and both must be from 0 "
                    + $"to {Longest}"
            );
        }
    }

    public override string ToString() => $"{Least} to {Most}";
}
