using System.Diagnostics;

namespace Manet.Runner;

/// <summary>Tells how many runs are done, and how long the rest should take.</summary>
internal sealed class CampaignProgress(int total, int stored, Action<string>? show)
{
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private int made;

    public void CountOne() => Interlocked.Increment(ref made);

    /// <summary>Waits for the work. <paramref name="countMade"/> is for runs that are made elsewhere.</summary>
    public void ShowUntil(Task work, Func<int>? countMade = null)
    {
        while (!work.Wait(TimeSpan.FromSeconds(1)))
        {
            int count = countMade?.Invoke() ?? made;
            double left = clock.Elapsed.TotalSeconds * (total - stored - count) / Math.Max(count, 1);
            string estimate = left < 90 ? $", about {left:0} s left" : $", about {left / 60:0} min left";
            show?.Invoke($"{stored + count} of {total} runs{(count == 0 ? "" : estimate)}");
        }
    }
}
