using Manet.Sim;

namespace Manet.Formats;

/// <summary>
/// Reads links that come and go: samples <c>t i j</c> as SocioPatterns has them, spans <c>i j start end</c> as the
/// Haggle traces have them, or the ONE simulator's events <c>t CONN i j up</c>.
/// </summary>
internal sealed class ContactTrace(TextFile file)
{
    private const double LatestTime = 1e15;

    private static readonly string[] StartColumns = ["t", "time", "timestamp", "start", "starttime", "begin", "onset"];
    private static readonly string[] EndColumns = ["end", "endtime", "stop", "terminus"];

    private readonly TopologyBuilder builder = new(file.Name);
    private readonly OrderedDictionary<(NodeId One, NodeId Another), List<(double Start, double End)>> spans = [];

    /// <summary>Whether the lines can be nothing else.</summary>
    public static bool IsPlainlyOne(TextRow[] top) =>
        top.Any(IsEvent) || (HeaderIn(top) is var header and >= 0 && top[header].Column("i") >= 0);

    public static bool HasTimes(TextRow header) =>
        header.Column(StartColumns) is var time and >= 0 && time != Ends(header).From;

    public static bool Rises(TextRow[] rows, int column) =>
        rows.Zip(rows.Skip(1)).All(pair => pair.First.Number(column) <= pair.Second.Number(column));

    public static TopologyFile Read(TextFile file, IEnumerable<TextRow> rows) => new ContactTrace(file).ReadAll(rows);

    /// <summary>The place of the header, under any title; -1 if there is none.</summary>
    private static int HeaderIn(TextRow[] top) =>
        Array.FindIndex(top[..Math.Min(top.Length, EdgeList.MostTitleLines + 1)], row =>
            HasTimes(row) && Ends(row) is (>= 0, >= 0)
        );

    private static bool IsEvent(TextRow row) =>
        row[1].Equals("CONN", StringComparison.OrdinalIgnoreCase) && row.Filled > 4;

    private static (int From, int To) Ends(TextRow header) =>
        header.Column("i") >= 0 ? (header.Column("i"), header.Column("j")) : EdgeList.Ends(header);

    private TopologyFile ReadAll(IEnumerable<TextRow> rows)
    {
        TextRow[] top = [.. rows.Take(TextRow.Sampled)];
        double step = 0;
        if (top.Any(IsEvent))
        {
            ReadEvents(rows);
        }
        else if (top.Length > 0)
        {
            int header = HeaderIn(top);
            step = ReadContacts(rows.Skip(header + 1), header < 0 ? Guess(top) : Named(top[header]));
        }

        return new(file, FileFormat.Contacts, builder) { LinkChanges = Changes(step) };
    }

    private Columns Named(TextRow header)
    {
        var (one, another) = Ends(header);
        var columns = new Columns(one, another, header.Column(StartColumns), header.Column(EndColumns));
        header.WarnOfUnused(file, one, another, columns.Start, columns.End);
        return columns;
    }

    private Columns Guess(TextRow[] top)
    {
        bool Share(int one, int another) =>
            top.Select(row => row[one]).Intersect(top.Select(row => row[another])).Any();

        const string Otherwise = "a header such as 't i j' or 'i j start end' says otherwise";
        var columns = new Columns(One: 1, Another: 2, Start: 0);
        if (top.All(row => row.Number(2) <= row.Number(3)))
        {
            file.Warn($"the columns are taken for 'i j start end'; {Otherwise}");
            columns = new(One: 0, Another: 1, Start: 2, End: 3);
        }
        else if (
            top.All(row => row.Number(2) is not null)
            && (
                (Rises(top, 2) && !Rises(top, 0))
                || (Share(0, 1) && !Share(1, 2) && !Rises(top, 0))
                || top.All(row => row.Number(2) > Flow.LatestSecond && !(row.Number(1) > Flow.LatestSecond))
            )
        )
        {
            file.Warn($"the columns are taken for 'i j t'; {Otherwise}");
            columns = new(One: 0, Another: 1, Start: 2);
        }

        int width = columns.End < 0 ? 3 : 4;
        if (top.Any(row => row.Filled > width))
        {
            file.Warn($"the columns after the first {width} are not used");
        }

        return columns;
    }

    /// <summary>Gives how long a sample lasts, which is the least time between two; 0 if the lines are spans.</summary>
    private double ReadContacts(IEnumerable<TextRow> rows, Columns columns)
    {
        HashSet<double> times = [];
        foreach (var row in rows)
        {
            double start = Time(row, columns.Start);
            double end = columns.End < 0 ? start : Time(row, columns.End);
            if (end < start)
            {
                throw file.Error(row.Line, "this contact ends before it starts");
            }

            SpansOf(row, columns.One, columns.Another)?.Add((start, end));
            times.Add(start);
        }

        double[] order = [.. times.Order()];
        return columns.End >= 0
            ? 0
            : order.Zip(order.Skip(1), (earlier, later) => later - earlier).DefaultIfEmpty(LatestTime).Min();
    }

    private void ReadEvents(IEnumerable<TextRow> rows)
    {
        foreach (var row in rows)
        {
            if (!IsEvent(row))
            {
                file.Warn("events other than CONN are left out");
                continue;
            }

            double time = Time(row, 0);
            bool isUp = row[4].ToUpperInvariant() switch
            {
                "UP" => true,
                "DOWN" => false,
                _ => throw file.Error(row.Line, $"a connection goes up or down, not {SourceLine.Quote(row[4])}"),
            };
            var known = SpansOf(row, 2, 3) ?? [];
            bool isOpen = known is [.., (_, double.PositiveInfinity)];
            if (known.Count > 0 && time < (isOpen ? known[^1].Start : known[^1].End))
            {
                throw file.Error(row.Line, "the time goes back; sort the events by time");
            }

            if (isUp && !isOpen)
            {
                known.Add((time, double.PositiveInfinity));
            }
            else if (!isUp && isOpen)
            {
                known[^1] = (known[^1].Start, time);
            }
        }
    }

    private double Time(TextRow row, int column) =>
        row.Number(column) is { } time and >= 0 and <= LatestTime
            ? time
            : throw file.Error(
                row.Line,
                $"the time is {SourceLine.Quote(row[column])}, which is not a number of seconds"
            );

    /// <summary>The contacts of a line's two nodes so far; null if they are the same node.</summary>
    private List<(double Start, double End)>? SpansOf(TextRow row, int one, int another)
    {
        if (row[one].Length == 0 || row[another].Length == 0)
        {
            throw file.Error(row.Line, "a contact needs a time and two nodes");
        }

        var first = builder.Node(row[one], row.Line);
        var second = builder.Node(row[another], row.Line);
        var pair = first.Index < second.Index ? (first, second) : (second, first);
        if (!spans.TryGetValue(pair, out var known))
        {
            builder.Link(row[one], row[another], row.Line);
            known = first == second ? null : spans[pair] = [];
        }

        return known;
    }

    /// <summary>Joins each pair's contacts that touch. Samples and dates count from the first contact.</summary>
    private ValueList<LinkChange> Changes(double step)
    {
        double first = spans.Values.SelectMany(known => known).Select(span => span.Start).DefaultIfEmpty().Min();
        double origin = step > 0 || first >= Flow.LatestSecond ? first : 0;
        List<LinkChange> changes = [];
        foreach (var ((one, another), known) in spans)
        {
            known.Sort();
            for (int next = 0; next < known.Count; )
            {
                var (start, end) = known[next++];

                // The slack is for times in fractions, which do not add up exactly.
                for (; next < known.Count && known[next].Start <= end + (1.001 * step); next++)
                {
                    end = Math.Max(end, known[next].End);
                }

                if (end + step == start)
                {
                    file.Warn("contacts that last no time carry nothing in a simulation");
                    continue;
                }

                Add(start, up: true);
                Add(end + step, up: false);
            }

            void Add(double time, bool up)
            {
                if (time - origin < Flow.LatestSecond)
                {
                    changes.Add(new(Duration.Seconds(time - origin), one, another, up));
                }
            }
        }

        return [.. changes.OrderBy(change => change.At)];
    }

    private sealed record Columns(int One, int Another, int Start, int End = -1);
}
