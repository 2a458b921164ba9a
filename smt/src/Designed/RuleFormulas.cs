namespace Manet.Smt.Designed;

/// <summary>One call of a designer's method, on unknown arguments.</summary>
internal sealed record RuleCall(string Method, IReadOnlyList<Value> Arguments, Translation Translation)
{
    public Value Result => Translation.Result;

    public Term IsTrue => Result.AsInteger.Term.IsNot(0);

    /// <summary>The call and its result, in the solver's model.</summary>
    public string Show(Solver solver) =>
        $"{Method}({string.Join(", ", Arguments.Select(argument => Show(solver, argument)))})"
        + (solver.IsTrue(Translation.Returns) ? $" gives {ShowResult(solver)}" : " does not return");

    private static string Show(Solver solver, Value value) =>
        value is Integer number ? $"{solver.NumberOf(number.Term)}" : Leaf.Show(solver, value);

    private string ShowResult(Solver solver) => Result is Integer ? solver.ValueOf(IsTrue) : Show(solver, Result);
}

/// <summary>A designer's rules as formulas, called as <see cref="OwnedRuleTable"/> calls them.</summary>
internal sealed class RuleFormulas
{
    private readonly Type declared;

    /// <exception cref="UntranslatableException">The summary or the advertisement has no formula.</exception>
    public RuleFormulas(RoutingRules rules)
    {
        RequireStruct(rules.SummaryType, "summary");
        RequireStruct(rules.AdvertisementType, "advertisement");
        Rules = rules;
        declared = typeof(RoutingRules<,>).MakeGenericType(rules.SummaryType, rules.AdvertisementType);
        Kept = Unknowns.Of(typeof(Nullable<>).MakeGenericType(rules.SummaryType), "kept");
        Heard = Unknowns.Of(rules.AdvertisementType, "heard");
        Cost = Unknowns.Of(typeof(int), "cost").AsInteger;
        var number = Unknowns.Of(typeof(SeqNo), "own");
        OwnNumber = number.AsStruct.Fields[0].AsInteger;
        Originate = Call(declared, "Originate", number);
        OriginateNext = Call(
            declared,
            "Originate",
            Translator.Call(typeof(SeqNo).GetProperty(nameof(SeqNo.Next))!.GetMethod!, number).Result
        );
        Permits = Call(declared, "Permits", Kept, Heard);
        Extend = Call(declared, "Extend", Kept, Heard, Cost);
        AfterHearing = Call(declared, "AfterHearing", Kept, Heard, Cost);
        AfterAdvertising = Call(declared, "AfterAdvertising", Kept, Sent);
        AfterLosing = Call(declared, "AfterLosing", Kept);
        Equalities = [Equality(rules.SummaryType), Equality(rules.AdvertisementType)];
    }

    public RoutingRules Rules { get; }

    public Translator Translator { get; } = new();

    public Unknowns Unknowns { get; } = new();

    public Value Kept { get; }

    public Value Heard { get; }

    public Integer Cost { get; }

    public Integer OwnNumber { get; }

    public RuleCall Originate { get; }

    public RuleCall OriginateNext { get; }

    public RuleCall Permits { get; }

    public RuleCall Extend { get; }

    public RuleCall AfterHearing { get; }

    public RuleCall AfterAdvertising { get; }

    public RuleCall AfterLosing { get; }

    /// <summary>The table keeps a value that equals the new one, so the proof rests on their Equals too.</summary>
    public IReadOnlyList<RuleCall> Equalities { get; }

    public Value Sent => Extend.Result.AsStruct.Fields[1];

    public Term IsNextHop =>
        Term.All(Permits.Translation.Returns, Extend.Translation.Returns, Permits.IsTrue, Leaf.Exists(Extend.Result));

    public string Definitions => string.Join('\n', Translator.Arithmetic.Definitions);

    public IEnumerable<Clause> Typed =>
        [Unknowns.Typed, new("cost", "a link's cost is positive", Cost.Term.Within(1, RoutingRules.MaxCost))];

    /// <summary>Calls a method that the rules have from a base class or an interface.</summary>
    public RuleCall Call(Type type, string method, params Value[] arguments) =>
        new(method, arguments, Translator.Call(type.GetMethod(method)!, [new Reference(Rules), .. arguments]));

    private static void RequireStruct(Type type, string role)
    {
        if (IntegerType.Of(type) is not null)
        {
            throw new UntranslatableException($"the {role} is a bare {type.Name}; make it a field of a struct");
        }
    }

    private RuleCall Equality(Type type)
    {
        var method = Members.Implementation(typeof(IEquatable<>).MakeGenericType(type).GetMethod("Equals")!, type);
        Value[] pair = [Unknowns.Of(type, "one"), Unknowns.Of(type, "other")];
        return new($"{type.Name}.Equals", pair, Translator.Call(method, pair));
    }
}
