namespace Manet.Runner;

/// <summary>Reads the YAML of a suite.</summary>
internal static class SuiteFile
{
    public const int Version = 1;

    private static readonly string[] OwnKeys = ["name", "engine", "expect", "figures", "slow"];

    /// <summary>Reads every claim, and finds misspelt names before any engine starts.</summary>
    public static Suite Read(TextFile file, SuiteDefaults inherited, int firstNumber = 1)
    {
        var root = YamlText.Parse(file);
        root.RequireVersion(Version);
        root.AllowOnly("version", "title", "defaults", "claims");
        var defaults = root["defaults"];
        defaults?.AllowOnly([
            .. OwnKeys[1..]
                .Concat(Engine.All.SelectMany(engine => engine.Keys).SelectMany(flag => new[] { flag.Key, flag.Name }))
                .Distinct(),
        ]);
        List<Claim> claims = [];
        HashSet<string> names = [];
        foreach (var item in root.Required("claims").Items)
        {
            claims.Add(ReadClaim(item, defaults, inherited, firstNumber + claims.Count));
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
        Quoting.Printable(string.Join(" ", text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)));

    private static Claim ReadClaim(DataNode item, DataNode? defaults, SuiteDefaults inherited, int number)
    {
        string name = OneLine(item.Required("name").Text);
        var engine = (Key("engine") ?? item.Required("engine")).Read(Engine.Find);
        var flags = engine.Keys;
        var invocation = new Invocation(engine, new RunContext());
        invocation.GiveAll(item, flags, OwnKeys);
        foreach (var field in defaults?.Fields ?? [])
        {
            if (
                FlagsInYaml.Find(flags, field.Key) is { } flag
                && !DaemonFlags.OfReplay.Contains(flag)
                && !item.Fields.Any(own => Overrides(FlagsInYaml.Find(flags, own.Key), flag))
            )
            {
                invocation.GiveIfAbsent(flag, field);
            }
        }

        foreach (var (flag, values) in inherited.Flags)
        {
            if (values.Count > 0 && flags.Contains(flag) && !invocation.Has(flag))
            {
                invocation.Give(flag, values);
            }
        }

        Vet(invocation, item);
        return new(
            number,
            name,
            engine,
            invocation,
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
        || (own == DaemonFlags.Daemon && (byDefault.Name == CommonFlags.Protocol.Name || byDefault == CommonFlags.Set))
        || (own?.Name == CommonFlags.Protocol.Name && DaemonFlags.All.Contains(byDefault))
        || (
            (own == NetworkFlags.Links || own == NetworkFlags.Topology || own == NetworkFlags.Scenario)
            && (byDefault == NetworkFlags.Links || byDefault == NetworkFlags.Topology)
        );

    private static void Vet(Invocation invocation, DataNode item)
    {
        bool hasDaemons = invocation.Has(DaemonFlags.Daemon);
        if (hasDaemons)
        {
            invocation.Blame(DaemonFlags.Daemon, () => invocation.AsksOfDaemons());
            invocation.ReadDaemons();
        }

        if (
            invocation.Usage.Operands is [var operand, ..]
            && !invocation.Has(operand)
            && !(hasDaemons && operand == CommonFlags.Protocol)
        )
        {
            throw item.Error($"'{operand.Key}' is missing");
        }

        if (invocation.Has(CommonFlags.Protocol))
        {
            invocation.ReadProperty(invocation.ReadProtocol());
        }
    }
}
