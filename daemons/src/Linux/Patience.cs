using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Manet.Daemons;

/// <summary>
/// A daemon has not behaved as a run needs. The message completes a sentence that starts with the daemon.
/// </summary>
internal sealed class DaemonFault(string message) : Exception(message);

/// <summary>How long, on the real clock, a daemon may keep the simulator waiting.</summary>
internal sealed class Patience(TimeSpan limit, CancellationToken cancellation)
{
    private const int SliceMilliseconds = 100;

    /// <summary>The place of the first file that can be read.</summary>
    public int Await(ReadOnlySpan<SafeHandle> files)
    {
        long start = Stopwatch.GetTimestamp();
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            if (Libc.Poll(files, SliceMilliseconds) is >= 0 and var ready)
            {
                return ready;
            }

            RequireTimeLeft(start);
        }
    }

    /// <param name="start">A <see cref="Stopwatch"/>'s timestamp.</param>
    public void RequireTimeLeft(long start)
    {
        if (Stopwatch.GetElapsedTime(start) > limit)
        {
            throw new DaemonFault(
                $"hangs: in {limit.TotalSeconds} s of real time it has not come to wait on the virtual clock. "
                    + "It spins, or blocks in a call that the clock does not cover, such as a plain read"
            );
        }
    }
}
