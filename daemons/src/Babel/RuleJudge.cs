namespace Manet.Daemons;

/// <summary>Holds every node of a run to Babel's rules, and gives the first departure first.</summary>
internal sealed class RuleJudge(AddressPlan plan, NodeNames names, Func<SourceEntry> newSource) : Judge
{
    public const string Witness = "route-checked";
    public const string Premise = "a daemon that speaks Babel installed a route";

    private readonly BabelSpeaker?[] speakers = new BabelSpeaker?[names.Count];
    private readonly List<Finding> findings = [];

    public override void Observe(DaemonStep step)
    {
        ref var speaker = ref speakers[step.Node.Index];
        if (step.IsStart)
        {
            Retire(speaker, step.At);
            speaker = new BabelSpeaker(step.Node, plan, names, newSource);
        }

        speaker!.Observe(step);
    }

    public override IReadOnlyList<Finding> Finish(Duration end)
    {
        Array.ForEach(speakers, speaker => Retire(speaker, end));
        return [.. findings.OrderBy(finding => finding.At)];
    }

    private void Retire(BabelSpeaker? speaker, Duration end)
    {
        if (speaker is { HasSpoken: true })
        {
            findings.AddRange(speaker.Finish(end));
            Witnesses.UnionWith(speaker.Witnesses);
        }
    }
}
