using System.Diagnostics;

namespace Manet.Checker;

/// <summary>A search cannot go on. The message says why, as a clause.</summary>
internal sealed class LimitReachedException(string message) : Exception(message)
{
    /// <summary>Whether it is only this search that has too many states, so that another may still go on.</summary>
    public bool IsOfStates { get; init; }
}

/// <summary>
/// Watches the time and memory of one check or survey, and reports its progress. Threads may share it.
/// </summary>
internal sealed class Limits
{
    private const int MostThreads = 1024;

    private static readonly TimeSpan ReportInterval = TimeSpan.FromSeconds(1);

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly long heapAtStart = GC.GetTotalMemory(forceFullCollection: false);
    private readonly int reportingThread = Environment.CurrentManagedThreadId;
    private readonly long mostBytes;
    private readonly List<StateStore> stores = [];
    private long statesOfEndedSearches;
    private TimeSpan nextReport = ReportInterval;

    /// <exception cref="InputException">An option is out of range.</exception>
    public Limits(CheckOptions options)
    {
        InputException.ThrowIfOutside("the number of threads", options.Threads, 1, MostThreads);
        InputException.ThrowIfOutside("the limit on states", options.MaxStates ?? 1, 1, long.MaxValue);
        Options = options;
        mostBytes = options.MaxMemory ?? (FreeMemory() / 4 * 3);
    }

    public CheckOptions Options { get; }

    /// <summary>Why no more work may start, if the check was cancelled or its time is up.</summary>
    public string? Lateness =>
        Options.CancellationToken.IsCancellationRequested ? "the search was interrupted"
        : Options.MaxTime is { } most && Elapsed >= most ? $"the time limit of {most.TotalSeconds:0.###} s was reached"
        : null;

    private TimeSpan Elapsed => Stopwatch.GetElapsedTime(started);

    private long Bytes =>
        Total(store => store.Bytes) + Math.Max(0, GC.GetTotalMemory(forceFullCollection: false) - heapAtStart);

    /// <summary>Counts a store's memory from now on.</summary>
    public void Watch(StateStore store)
    {
        lock (stores)
        {
            stores.Add(store);
        }
    }

    /// <summary>Stops counting a store that is about to be freed.</summary>
    public void Release(StateStore store)
    {
        lock (stores)
        {
            statesOfEndedSearches += stores.Remove(store) ? store.Count : 0;
        }
    }

    /// <exception cref="LimitReachedException">The check was cancelled.</exception>
    public void ThrowIfCancelled()
    {
        if (Options.CancellationToken.IsCancellationRequested)
        {
            throw new LimitReachedException(Lateness!);
        }
    }

    /// <exception cref="LimitReachedException">The check was cancelled, or its time is up.</exception>
    public void ThrowIfLate()
    {
        if (Lateness is { } reason)
        {
            throw new LimitReachedException(reason);
        }
    }

    /// <exception cref="LimitReachedException">
    /// The check holds too much memory, or would with this much more.
    /// </exception>
    public void ThrowIfFull(long moreBytes = 0)
    {
        if (Bytes + moreBytes > mostBytes)
        {
            throw new LimitReachedException($"the memory limit of {Megabytes(mostBytes)} was reached");
        }
    }

    /// <summary>The <see cref="Watchdog"/> of these limits.</summary>
    public void ThrowIfReached()
    {
        ThrowIfLate();
        ThrowIfFull();
    }

    /// <summary>
    /// Where a line of progress goes, if one is due. Only the thread that started the check gives any.
    /// </summary>
    public Action<string>? TakeTurnToReport()
    {
        if (Options.Progress is null || Environment.CurrentManagedThreadId != reportingThread || Elapsed < nextReport)
        {
            return null;
        }

        nextReport = Elapsed + ReportInterval;
        return Options.Progress;
    }

    /// <summary>Tells how far the untimed searches are, if a line is due.</summary>
    public void Report(int depth)
    {
        if (TakeTurnToReport() is { } report)
        {
            long states = statesOfEndedSearches + Total(store => store.Count);
            report(
                $"{states:N0} states, {states / Elapsed.TotalSeconds:N0} a second, depth {depth}, {Megabytes(Bytes)}"
            );
        }
    }

    private static long FreeMemory()
    {
        const string Meminfo = "/proc/meminfo";
        const string Label = "MemAvailable:";
        var memory = GC.GetGCMemoryInfo();
        string? line = File.Exists(Meminfo)
            ? File.ReadLines(Meminfo).FirstOrDefault(line => line.StartsWith(Label, StringComparison.Ordinal))
            : null;
        return line is not null && long.TryParse(line.AsSpan()[Label.Length..^2], out long kilobytes)
            ? Math.Min(memory.TotalAvailableMemoryBytes, kilobytes * 1024)
            : Math.Max(memory.TotalAvailableMemoryBytes / 4, memory.TotalAvailableMemoryBytes - memory.MemoryLoadBytes);
    }

    private static string Megabytes(long bytes) => $"{bytes >> 20:N0} MB";

    private long Total(Func<StateStore, long> measure)
    {
        lock (stores)
        {
            return stores.Sum(measure);
        }
    }
}
