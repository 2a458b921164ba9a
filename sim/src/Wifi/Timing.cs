namespace Manet.Sim;

/// <summary>A radio's intervals, in nanoseconds.</summary>
internal sealed class Timing
{
    public const int RtsBytes = 20;

    /// <summary>The size of a CTS or an ACK.</summary>
    public const int ResponseBytes = 14;

    private readonly double perByte;

    public Timing(WifiRadio radio)
    {
        perByte = 8000 / radio.BitRate;
        Preamble = radio.Preamble.Nanoseconds;
        Slot = radio.Slot.Nanoseconds;
        Sifs = radio.Sifs.Nanoseconds;
        Difs = Sifs + (2 * Slot);
        SenseDelay = radio.SenseDelay.Nanoseconds;
        NavAfterError = radio.EifsIsNav ? radio.Eifs.Nanoseconds : 0;
        WaitAfterError = Math.Max(radio.Eifs.Nanoseconds, NavAfterError + Difs);
        Response = Sifs + Airtime(ResponseBytes);
    }

    public long Preamble { get; }

    public long Slot { get; }

    public long Sifs { get; }

    public long Difs { get; }

    public long SenseDelay { get; }

    public long NavAfterError { get; }

    public long WaitAfterError { get; }

    /// <summary>From the end of a frame to the end of its CTS or ACK.</summary>
    public long Response { get; }

    public long Airtime(int bytes) => Preamble + (long)(bytes * perByte);
}
