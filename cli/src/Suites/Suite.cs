namespace Manet.Cli;

/// <summary>A YAML file of claims.</summary>
internal sealed record Suite(string Title, IReadOnlyList<Claim> Claims)
{
    public const int Version = 1;

    private static readonly string[] OwnKeys = ["name", "engine", "expect", "figures", "slow"];

    /// <summary>The flags of <c>verify</c> that stand in for those that a claim leaves out.</summary>
    private static readonly Flag[] Inherited = [CommonFlags.Assembly, CommonFlags.Threads, CommonFlags.Seed];

    public static IEnumerable<CliCommand> Engines => App.Commands.Where(command => command.IsEngine);

    public static IReadOnlyList<Flag> KeysOf(CliCommand engine) =>
        [.. engine.Operands.Concat(engine.Flags).DistinctBy(flag => flag.Name)];

    /// <summary>Reads every claim, and finds misspelt names before any engine starts.</summary>
    public static Suite Read(TextFile file, Call verify, int firstNumber = 1)
    {
        var root = YamlText.Parse(file);
        root.RequireVersion(Version);
        root.AllowOnly("version", "title", "defaults", "claims");
        var defaults = root["defaults"];
        defaults?.AllowOnly([
            .. OwnKeys[1..]
                .Concat(Engines.SelectMany(KeysOf).SelectMany(flag => new[] { flag.Key, flag.Name }))
                .Distinct(),
        ]);
        List<Claim> claims = [];
        HashSet<string> names = [];
        foreach (var item in root.Required("claims").Items)
        {
            claims.Add(ReadClaim(item, defaults, verify, firstNumber + claims.Count));
            if (!names.Add(claims[^1].Name))
            {
                throw item.Error($"two claims are named '{claims[^1].Name}'");
            }
        }

        return claims.Count > 0
            ? new(root["title"] is { } title ? OneLine(title.Text) : file.Name, claims)
            : throw root.Error("the suite has no claims");
    }

    private static string OneLine(string text) =>
        Terminal.Printable(string.Join(" ", text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)));

    private static Claim ReadClaim(DataNode item, DataNode? defaults, Call verify, int number)
    {
        string name = OneLine(item.Required("name").Text);
        var engine = (Key("engine") ?? item.Required("engine")).Read(text =>
            Engines.FirstOrDefault(known => known.Name.Equals(text, StringComparison.OrdinalIgnoreCase))
            ?? throw InputException.Unknown("engine", text, Engines.Select(known => known.Name))
        );
        var flags = KeysOf(engine);
        var call = new Call(engine, verify.Terminal)
        {
            IsClaim = true,
            Progress = line => verify.Progress($"claim {number}, {engine.Name}: {line}"),
        };
        call.GiveAll(item, flags, OwnKeys);
        foreach (var field in defaults?.Fields ?? [])
        {
            if (
                FlagsInYaml.Find(flags, field.Key) is { } flag
                && !item.Fields.Any(own => Overrides(FlagsInYaml.Find(flags, own.Key), flag))
            )
            {
                call.GiveIfAbsent(flag, field);
            }
        }

        foreach (var flag in Inherited.Where(flag => flags.Contains(flag) && verify.Has(flag) && !call.Has(flag)))
        {
            call.Give(flag, verify.Texts(flag));
        }

        Vet(call, item);
        return new(
            number,
            name,
            call,
            (Key("expect") ?? item.Required("expect")).Read(text => Spelling.Parse<Outcome>("verdict", text)),
            item
        )
        {
            Figures = [.. (Key("figures")?.Fields ?? []).Select(PinnedFigure.Read)],
            IsSlow = Key("slow") is { } slow && FlagsInYaml.IsOn(slow),
        };

        DataNode? Key(string key) => item[key] ?? defaults?[key];
    }

    private static bool Overrides(Flag? own, Flag byDefault) =>
        own == byDefault
        || (
            (own == NetworkFlags.Links || own == NetworkFlags.Topology || own == NetworkFlags.Scenario)
            && (byDefault == NetworkFlags.Links || byDefault == NetworkFlags.Topology)
        );

    private static void Vet(Call call, DataNode item)
    {
        if (call.Command.Operands is [var operand, ..] && !call.Has(operand))
        {
            throw item.Error($"'{operand.Key}' is missing");
        }

        if (call.Has(CommonFlags.Protocol))
        {
            call.ReadProperty(call.ReadProtocol());
        }
    }
}
