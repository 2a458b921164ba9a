namespace Manet.Daemons;

/// <summary>
/// Keeps the route table and the source table that one daemon must have, going by its packets since it started, and
/// compares its kernel's table and its updates with them. Where RFC 8966 leaves a choice, every choice is allowed.
/// </summary>
internal sealed class BabelSpeaker(NodeId node, AddressPlan plan, NodeNames names, Func<SourceEntry> newSource)
{
    // A route may pass through another process on its way to the kernel.
    private static readonly Duration Grace = Duration.Milliseconds(250);

    // Appendix B's source GC time is three minutes. A daemon starts it when it queues an update, and not when it sends
    // it.
    private static readonly Duration SourceTime = Duration.Seconds(170);
    private static readonly Duration LongestLife = Duration.Seconds(180);

    // For each neighbour and destination, the updates that the route's entry may hold. The last is the latest.
    private readonly Dictionary<(NodeId Neighbour, NodeId Destination), List<Sighting>> entries = [];
    private readonly Dictionary<(NodeId Destination, ulong RouterId), SourceEntry> sources = [];
    private readonly Dictionary<(NodeId Destination, ulong RouterId, SeqNo16 Number), Sighting> shortest = [];
    private readonly Dictionary<(NodeId Neighbour, NodeId Destination), Finding> suspects = [];
    private readonly List<Finding> findings = [];

    /// <summary>Whether it has sent a Babel packet. One that has not is held to nothing.</summary>
    public bool HasSpoken { get; private set; }

    public HashSet<string> Witnesses { get; } = [];

    public void Observe(DaemonStep step)
    {
        foreach (var update in step.Heard?.Babel?.Updates ?? [])
        {
            Hear(new(step.At, step.From, update), step.Before, step.After);
        }

        foreach (var packet in step.Sent.Select(frame => frame.Babel).OfType<BabelPacket>())
        {
            HasSpoken = true;
            foreach (var update in packet.Updates.Where(update => !update.IsRetraction))
            {
                Advertise(new(step.At, NodeId.None, update));
            }
        }

        CheckRoutes(step.At, step.After);
    }

    public IEnumerable<Finding> Finish(Duration end)
    {
        foreach (var suspect in suspects.OrderBy(pair => (pair.Key.Destination.Index, pair.Key.Neighbour.Index)))
        {
            Convict(suspect.Value, end, hasEnded: false);
        }

        return findings;
    }

    private void Hear(Sighting heard, NextHops before, NextHops after)
    {
        var update = heard.Update;
        var destinations = update.Prefix is { } prefix ? [plan.OwnerOf(prefix)] : names.Ids;
        foreach (var destination in destinations.Where(destination => !destination.IsNone))
        {
            var held = entries.GetValueOrDefault((heard.From, destination)) ?? [];
            bool isSelected = before
                .AllNextHops(destination)
                .Union(after.AllNextHops(destination))
                .Contains(heard.From);

            // 3.5.3: an unfeasible update for the selected route may be ignored, if its router id is the entry's.
            held.RemoveAll(earlier =>
                update.IsRetraction
                || earlier.Update.IsRetraction
                || !isSelected
                || !MayBeIgnored(update, earlier.Update)
            );
            held.Add(heard);
            entries[(heard.From, destination)] = held;
            if (update.IsRetraction)
            {
                Witnesses.Add("retraction-heard");
                continue;
            }

            if (!SourceOf(destination, update, heard.At).Permits(update))
            {
                Witnesses.Add("unfeasible-update-heard");
            }

            var key = (destination, update.RouterId, update.Number);
            if (!shortest.TryGetValue(key, out var best) || update.Metric < best.Update.Metric)
            {
                shortest[key] = heard;
            }
        }
    }

    /// <summary>
    /// A daemon's feasibility distance is ahead of its packets. So any update may have been unfeasible to it, unless it
    /// is at least as good as the one in the entry.
    /// </summary>
    private bool MayBeIgnored(BabelUpdate update, BabelUpdate held)
    {
        var justWorse = newSource();
        justWorse.Advertise(
            new(default, NodeId.None, held with { Metric = Math.Min(held.Metric + 1, ushort.MaxValue - 1) })
        );
        return update.RouterId == held.RouterId && !justWorse.Permits(update);
    }

    private void Advertise(Sighting sent)
    {
        var update = sent.Update;
        var destination = plan.OwnerOf(update.Prefix!.Value);
        if (destination.IsNone || destination == node)
        {
            return;
        }

        var source = SourceOf(destination, update, sent.At);
        var basis = shortest.GetValueOrDefault((destination, update.RouterId, update.Number));
        if (basis is null || !source.Extends(basis.Update, update))
        {
            string what = basis is null
                ? "with a router id and a sequence number that it has not heard "
                    + "(rule 'advertises-what-it-heard', RFC 8966 section 3.7)"
                : "with a metric no larger than the least that it has heard "
                    + "(rule 'metric-grows', RFC 8966 section 3.5.2)";
            findings.Add(
                new(
                    sent.At,
                    destination,
                    $"{names[node]} advertises {names[destination]} {what}",
                    default,
                    $"at {sent.At.TotalSeconds:0.000} s"
                )
                {
                    Evidence = [.. new[] { basis, sent }.OfType<Sighting>().Select(Describe)],
                }
            );
        }

        source.Advertise(sent);
    }

    private SourceEntry SourceOf(NodeId destination, BabelUpdate update, Duration now)
    {
        var key = (destination, update.RouterId);
        return sources.TryGetValue(key, out var source) && now - source.Refreshed < SourceTime
            ? source
            : sources[key] = newSource();
    }

    private void CheckRoutes(Duration now, NextHops routes)
    {
        Dictionary<(NodeId Neighbour, NodeId Destination), Finding> wrong = [];
        foreach (var (destination, _) in routes.Table)
        {
            Witnesses.Add(RuleJudge.Witness);
            foreach (var neighbour in routes.AllNextHops(destination))
            {
                if (Check(neighbour, destination, now) is { } finding)
                {
                    wrong[(neighbour, destination)] = finding;
                }
            }
        }

        foreach (var (route, finding) in suspects.Where(suspect => !wrong.ContainsKey(suspect.Key)).ToList())
        {
            suspects.Remove(route);
            Convict(finding, now, hasEnded: true);
        }

        foreach (var (route, finding) in wrong)
        {
            // What the kernel merely lagged behind is not what is wrong with the route.
            if (
                !suspects.TryGetValue(route, out var earlier)
                || (earlier.What != finding.What && now - earlier.At <= Grace)
            )
            {
                suspects[route] = finding;
            }
        }
    }

    private Finding? Check(NodeId neighbour, NodeId destination, Duration now)
    {
        var held = entries.GetValueOrDefault((neighbour, destination)) ?? [];
        if (held.Exists(heard => !heard.Update.IsRetraction && IsAlive(heard, now) && IsFeasible(heard)))
        {
            return null;
        }

        var latest = held.LastOrDefault();
        var distance = latest is { Update.IsRetraction: false }
            ? SourceOf(destination, latest.Update, now).SetBy
            : null;
        string fault = latest switch
        {
            null => "which has not advertised it (rule 'uses-what-it-heard', RFC 8966 section 3.5.3)",
            { Update.IsRetraction: true } =>
                "which has retracted it (rule 'obeys-retraction', RFC 8966 sections 3.5.3 and 3.6)",
            _ when !IsFeasible(latest) =>
                "whose update is unfeasible (rule 'feasible', RFC 8966 sections 3.5.1 and 3.6)",
            _ => "whose update has expired (rule 'expires', RFC 8966 section 3.5.3)",
        };
        return new(
            now,
            destination,
            $"{names[node]} routes to {names[destination]} through {names[neighbour]}, {fault}",
            default,
            ""
        )
        {
            Evidence =
            [
                .. new[] { distance, held.FirstOrDefault(), latest }
                    .OfType<Sighting>()
                    .Distinct()
                    .OrderBy(seen => seen.At)
                    .Select(Describe),
            ],
        };

        bool IsFeasible(Sighting heard) => SourceOf(destination, heard.Update, now).Permits(heard.Update);
    }

    /// <summary>
    /// The RFC asks for a small multiple of the interval, and the proof for less than the source GC time.
    /// </summary>
    private static bool IsAlive(Sighting heard, Duration now) =>
        now - heard.At < Duration.Max(LongestLife, heard.Update.Interval * 10);

    private void Convict(Finding suspect, Duration end, bool hasEnded)
    {
        if (end - suspect.At > Grace)
        {
            findings.Add(
                suspect with
                {
                    Lasts = end - suspect.At,
                    Extent = Finding.Span(suspect.At, hasEnded ? end : null, end),
                }
            );
        }
    }

    private string Describe(Sighting seen) =>
        $"at {seen.At.TotalSeconds:0.000} s, {names[node]} {(seen.From.IsNone ? "sent" : "heard")} "
        + $"{seen.Update.Describe(names, plan)}"
        + (seen.From.IsNone ? "" : $" from {names[seen.From]}");
}
