namespace Manet.Runner;

/// <summary>Ordered from worst to best: a claim is as good as its worst comparison.</summary>
public enum Reproduction
{
    /// <summary>The interval of some comparison lies wholly outside the stated range.</summary>
    NotReproduced,

    /// <summary>Runs are missing, or an interval crosses an end of the range.</summary>
    Inconclusive,

    /// <summary>The interval of each comparison lies in the range.</summary>
    Reproduced,
}

/// <summary>A statement of a paper, as a range in which a measured quantity must lie.</summary>
/// <param name="Says">The statement, in words.</param>
/// <param name="Section">Where the paper makes it.</param>
/// <param name="Metric">What is measured.</param>
/// <param name="Sweeps">The names of the sweeps that it is about.</param>
/// <param name="Of">The series that it is about.</param>
internal sealed record PaperClaim(
    string Says,
    string Section,
    Metric Metric,
    IReadOnlyList<string> Sweeps,
    IReadOnlyList<string> Of
)
{
    public static readonly string[] Keys =
    [
        "says",
        "section",
        "metric",
        "sweep",
        "at",
        "each",
        "of",
        "over",
        "minus",
        "growth",
        "above",
        "below",
    ];

    /// <summary>The quantity is the ratio to each of these series.</summary>
    public IReadOnlyList<string> Over { get; init; } = [];

    /// <summary>The quantity is the difference from each of these series.</summary>
    public IReadOnlyList<string> Minus { get; init; } = [];

    /// <summary>The quantity is the ratio of a sweep's last point to its first.</summary>
    public bool IsGrowth { get; init; }

    /// <summary>Whether it must hold at each point, and not just on average over them.</summary>
    public bool IsOfEachPoint { get; init; }

    /// <summary>The points that it is about; all if empty.</summary>
    public IReadOnlyList<string> At { get; init; } = [];

    public double Above { get; init; } = double.NegativeInfinity;

    public double Below { get; init; } = double.PositiveInfinity;

    public string Range =>
        double.IsInfinity(Below) ? $"above {Above}"
        : double.IsInfinity(Above) ? $"below {Below}"
        : $"from {Above} to {Below}";

    /// <summary>Reads a claim about a study that still has all its points.</summary>
    public static PaperClaim Read(DataNode item, Study study)
    {
        item.AllowOnly(Keys);
        string metric = Names(item.Required("metric"), "metric", study.Metrics.Select(known => known.Name))
            is [var only]
            ? only
            : throw item.Error("'metric' takes one name");
        var all = study.Sweeps.Select(sweep => sweep.Name).ToList();
        var sweeps = item["sweep"] is null ? all : Names(item["sweep"], "sweep", all);
        var claim = new PaperClaim(
            item.Required("says").Text,
            item["section"]?.Text ?? "",
            study.Metrics.First(known => known.Name == metric),
            sweeps,
            Names(item.Required("of"), "protocol", study.Series)
        )
        {
            Over = Names(item["over"], "protocol", study.Series),
            Minus = Names(item["minus"], "protocol", study.Series),
            IsGrowth = item["growth"] is { } growth && FlagsInYaml.IsOn(growth),
            IsOfEachPoint = item["each"] is { } each && FlagsInYaml.IsOn(each),
            At = Names(
                item["at"],
                "point",
                study
                    .Sweeps.Where(sweep => sweeps.Contains(sweep.Name))
                    .SelectMany(sweep => sweep.Points)
                    .Select(point => point.X)
                    .Distinct()
            ),
            Above = Number(item["above"]) ?? double.NegativeInfinity,
            Below = Number(item["below"]) ?? double.PositiveInfinity,
        };
        if (new[] { claim.Over.Count > 0, claim.Minus.Count > 0, claim.IsGrowth }.Count(isGiven => isGiven) > 1)
        {
            throw item.Error("give only one of 'over', 'minus' and 'growth'");
        }

        if (claim.Of.Count == 0 || sweeps.Count == 0)
        {
            throw item.Error("a claim needs a protocol and a sweep");
        }

        var absent =
            from sweep in study.Sweeps
            where sweeps.Contains(sweep.Name)
            from series in claim.Of.Concat(claim.Over).Concat(claim.Minus).Except(sweep.Series)
            select $"the sweep '{sweep.Name}' does not run '{series}'; name the claim's sweeps with 'sweep'";
        if (absent.FirstOrDefault() is { } cause)
        {
            throw item.Error(cause);
        }

        bool hasRange = (item["above"] ?? item["below"]) is not null && claim.Above < claim.Below;
        return hasRange ? claim : throw item.Error("a claim needs a range: 'above', 'below' or both");
    }

    /// <summary>Reproduced if the whole interval lies in the range, and not reproduced if none of it does.</summary>
    public Reproduction Judge(Estimate? measured) =>
        measured switch
        {
            not { HasInterval: true } => Reproduction.Inconclusive,
            _ when measured.Low > Above && measured.High < Below => Reproduction.Reproduced,
            _ when measured.High <= Above || measured.Low >= Below => Reproduction.NotReproduced,
            _ => Reproduction.Inconclusive,
        };

    private static List<string> Names(DataNode? field, string what, IEnumerable<string> known) =>
        [
            .. StudyFile
                .OneOrMany(field)
                .Select(item =>
                    item.Read(name => known.Contains(name) ? name : throw InputException.Unknown(what, name, known))
                ),
        ];

    private static double? Number(DataNode? field) =>
        field?.Read(text =>
            double.TryParse(text, System.Globalization.NumberStyles.Float, null, out double value)
            && double.IsFinite(value)
                ? value
                : throw new InputException($"'{field.Key}' takes a number")
        );
}
