namespace Manet.Smt.Designed;

/// <summary>Which of two values of a field is better.</summary>
internal enum Direction
{
    Newer,
    Smaller,
    Larger,
}

/// <summary>A field of the summary, and the field of an advertisement that is compared with it.</summary>
/// <param name="Kept">Its index among the summary's leaves.</param>
/// <param name="Heard">The same for the advertisement. Null for a flag that an advertisement has at its best.</param>
/// <param name="Direction">Which value is better. A null is worst.</param>
internal sealed record RankKey(int Kept, int? Heard, Direction Direction);

/// <summary>Compares fields one after another, until one differs.</summary>
internal sealed class LexicographicRanking(RuleFormulas rules, IReadOnlyList<RankKey> keys) : Ranking
{
    private readonly Leaf[] kept = Leaf.AllOf(rules.Kept);
    private readonly Leaf[] heard = Leaf.AllOf(rules.Heard);

    public override string Text => string.Join(", then ", keys.Select(Describe).Prepend("any summary beats none"));

    /// <summary>
    /// Adds a key while some key leaves the rules no worse than tied, which can never spoil a later one. If that ends
    /// in no proof, the result is the nearest usual order, against which the rules' faults are shown.
    /// </summary>
    /// <param name="rules">The rules to rank.</param>
    /// <param name="holds">Whether the obligations are true of a ranking: strictly, or with ties for next hops.</param>
    public static LexicographicRanking Find(RuleFormulas rules, Func<Ranking, bool, bool> holds)
    {
        var candidates = Candidates(rules);
        List<RankKey> keys = [];
        while (!Holds(keys, isStrict: true))
        {
            if (candidates.Except(keys).FirstOrDefault(key => Holds([.. keys, key], isStrict: false)) is not { } next)
            {
                var usual = candidates.Where(key => key.Heard is not null);
                return new(rules, [.. keys.Concat(usual).DistinctBy(key => key.Kept)]);
            }

            keys.Add(next);
        }

        foreach (var key in keys.ToArray().Where(key => Holds([.. keys.Except([key])], isStrict: true)))
        {
            keys.Remove(key);
        }

        return new(rules, keys);

        bool Holds(List<RankKey> tried, bool isStrict) => holds(new LexicographicRanking(rules, tried), isStrict);
    }

    public override Rank OfSummary(Value summary) =>
        new(Leaf.Exists(summary), [.. keys.Select(key => As(key, Leaf.AllOf(summary)[key.Kept]))]);

    public override Rank OfAdvertisement(Value advertisement) =>
        new(
            Term.True,
            [.. keys.Select(key => As(key, key.Heard is { } at ? Leaf.AllOf(advertisement)[at] : Best(key)))]
        );

    public override Rank Any(Unknowns unknowns, string name) =>
        new(
            unknowns.Of(Vocabulary.Bool, name + ".exists"),
            [
                .. keys.Select(key =>
                    As(key, kept[key.Kept]) with
                    {
                        IsPresent = unknowns.Of(Vocabulary.Bool, $"{name}.{kept[key.Kept].Name}.exists"),
                        Term = unknowns.Of(Vocabulary.Int, $"{name}.{kept[key.Kept].Name}"),
                    }
                ),
            ]
        );

    protected override Term Beats(Rank one, Rank another)
    {
        var beats = Term.False;
        for (int at = keys.Count - 1; at >= 0; at--)
        {
            var left = one.Leaves[at];
            var right = another.Leaves[at];
            var isBetter = keys[at].Direction switch
            {
                Direction.Newer => Ahead(left, right.Term).Within(1, Integer.Literal((left.Size.Modulus / 2) - 1)),
                Direction.Smaller => left.Term < right.Term,
                _ => left.Term > right.Term,
            };
            var isTied = Term.If(left.IsPresent, right.IsPresent & left.Term.Is(right.Term), !right.IsPresent);
            beats = (left.IsPresent & (!right.IsPresent | isBetter)) | (isTied & beats);
        }

        return beats;
    }

    /// <summary>The likeliest first: sequence numbers, then fields of one name, with the usual direction.</summary>
    private static RankKey[] Candidates(RuleFormulas rules)
    {
        var kept = Leaf.AllOf(rules.Kept);
        var pairs =
            from own in kept.Index()
            from other in Leaf.AllOf(rules.Heard).Index()
            where own.Item.IsQuantity ? other.Item.IsQuantity : IsAlike(own.Item, other.Item)
            from direction in Directions(own.Item, other.Item).Index()
            orderby direction.Index, !own.Item.IsSequenceNumber, own.Item.Name != other.Item.Name
            select new RankKey(own.Index, other.Index, direction.Item);
        var flags =
            from own in kept.Index()
            where own.Item.Type == typeof(bool)
            from direction in (Direction[])[Direction.Larger, Direction.Smaller]
            select new RankKey(own.Index, null, direction);
        return [.. pairs, .. flags];
    }

    private static bool IsAlike(Leaf one, Leaf another) =>
        one.Type == another.Type && one.IsSequenceNumber == another.IsSequenceNumber;

    private static Direction[] Directions(Leaf kept, Leaf heard) =>
        kept switch
        {
            { IsSequenceNumber: true } => [Direction.Newer, Direction.Larger],
            { IsQuantity: true, Size.IsSigned: false } when IsAlike(kept, heard) =>
            [
                Direction.Smaller,
                Direction.Larger,
                Direction.Newer,
            ],
            _ => [Direction.Smaller, Direction.Larger],
        };

    /// <summary>A field needs a window exactly if it is compared round the circle.</summary>
    private static Leaf As(RankKey key, Leaf leaf) => leaf with { IsSequenceNumber = key.Direction == Direction.Newer };

    private Leaf Best(RankKey key) =>
        kept[key.Kept] with
        {
            IsPresent = Term.True,
            Term = key.Direction == Direction.Larger ? 1 : 0,
        };

    private string Describe(RankKey key)
    {
        string name = kept[key.Kept].Name;
        string other = key.Heard is { } at && heard[at].Name != name ? $" (an advertisement's {heard[at].Name})" : "";
        return kept[key.Kept].Type == typeof(bool)
            ? $"{name} {(key.Direction == Direction.Larger ? "true" : "false")}{other}"
            : $"the {Spelling.Of(key.Direction)} {name}{other}";
    }
}
