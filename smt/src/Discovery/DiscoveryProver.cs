using System.Reflection;

namespace Manet.Smt.Discovery;

/// <summary>Gives the verdict of a proof of discovery.</summary>
internal sealed class DiscoveryProver(Protocol protocol, ProveOptions options)
{
    /// <summary>What a subclass may override without changing a step.</summary>
    private static readonly string[] Descriptive = ["get_" + nameof(Protocol.OwnProperties), "Describe", "ToString"];

    private static Property Discovery => Property.Discovery;

    public Verdict Prove()
    {
        if (!Property.Of(protocol).Contains(Discovery))
        {
            return Verdict.Undecided(
                Discovery,
                $"{protocol.Name} has no proof of discovery: it owes its routes only once it has converged"
            );
        }

        if (protocol is not IAggregating aggregating)
        {
            return Unproved(
                $"{protocol.Name} has no proof of discovery: "
                    + $"it does not state the rules of a pending request table ({nameof(IAggregating)})"
            );
        }

        var theorem = new DiscoveryTheorem(aggregating.PendingReading);
        var obligations = theorem.Obligations;
        if (options.ExportDirectory is { } directory)
        {
            Export.Save(obligations, directory);
        }

        if (Z3Library.Fault is { } fault)
        {
            return Unproved(fault);
        }

        // One obligation that is not proved settles that there is no proof, and a false one can take Z3 long.
        options.Progress?.Invoke($"proving {obligations.Count} obligations");
        List<string> proved = [];
        string? obstacle = null;
        foreach (var obligation in obligations)
        {
            obstacle = QuantifiedAttempt.Obstacle(obligation, options);
            if (obstacle is not null)
            {
                break;
            }

            proved.Add(obligation.Name);
        }

        var verdict = obstacle is null ? Audited(theorem) : Unproved(obstacle);
        return Attempt.Tally(verdict, obligations.Count, proved);
    }

    /// <summary>
    /// What subclasses override of the class that states the rules. That class answers for its own handlers only, and
    /// no sample shows that an override keeps to the rules in every case.
    /// </summary>
    public static IEnumerable<string> Overrides(Type type)
    {
        const BindingFlags Own =
            BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;
        for (; type.BaseType!.IsAssignableTo(typeof(IAggregating)); type = type.BaseType)
        {
            foreach (var method in type.GetMethods(Own))
            {
                if (method.GetBaseDefinition().DeclaringType != type && !Descriptive.Contains(method.Name))
                {
                    yield return method.Name.Replace("get_", "", StringComparison.Ordinal);
                }
            }
        }
    }

    /// <summary>The theorem is true. It is the protocol's too, if its handlers take the theorem's steps.</summary>
    private Verdict Audited(DiscoveryTheorem theorem)
    {
        options.Progress?.Invoke("holding the protocol to the theorem's steps");
        var walks = new DiscoveryWalks(protocol, theorem, options.Seed);
        try
        {
            if (walks.Run(options.CancellationToken) is { } fault)
            {
                return Unproved($"the rules are proved, but the protocol does not keep to them: {fault}");
            }
        }
        catch (Exception failure) when (failure is InputException or OperationCanceledException)
        {
            return Unproved(failure is InputException ? failure.Message : "the proof was cancelled");
        }

        var sample = walks.Sample;
        string[] overrides = [.. Overrides(protocol.GetType()).Distinct().Order(StringComparer.Ordinal)];
        if (overrides.Length > 0)
        {
            return Unproved(
                $"the rules are proved, and {sample.Steps:N0} audited steps kept to them, "
                    + $"but the proof does not cover what {protocol.Name} overrides: {string.Join(", ", overrides)}"
            );
        }

        var verdict = Verdict.Good(Outcome.Proved, Discovery, DiscoveryTheorem.Scope, sample.Witnesses);
        string[] unseen =
        [
            .. theorem.Steps.SelectMany(step => step.Cases).Select(way => way.Name).Except(walks.CasesSeen),
        ];
        string sampled =
            "the pending table's rules and the theorem's steps are proved; that the handlers take those steps, and "
            + $"give up no route, is sampled: {sample.Steps:N0} audited steps in {sample.Runs} runs, with up to "
            + $"{sample.MostNodes} nodes. They took every case of the theorem's steps"
            + (unseen.Length == 0 ? "" : $" but {string.Join(", ", unseen)}");
        return verdict.Outcome != Outcome.Proved
            ? verdict
            : verdict.With("audited_steps", sample.Steps) with
            {
                NetworkDescription = "any that is connected and static, with two-way links",
                Conformance = new(ConformanceMethod.Sampled)
                {
                    Runs = sample.Runs,
                    Steps = sample.Steps,
                    MostNodes = sample.MostNodes,
                    Wording = sampled,
                },
                Details = [sampled, .. DiscoveryTheorem.Assumptions.Select(assumption => "assumes: " + assumption)],
            };
    }

    /// <summary>
    /// Violated if a request really starves, and else undecided. Either way it says why there is no proof.
    /// </summary>
    private Verdict Unproved(string cause)
    {
        try
        {
            if (StarvationSearch.Find(protocol, options) is { } found)
            {
                return found with { Details = found.Details.Insert(0, cause) };
            }
        }
        catch (InputException refusal)
        {
            return Verdict.Undecided(Discovery, refusal.Message == cause ? cause : $"{cause}; {refusal.Message}");
        }
        catch (OperationCanceledException) when (options.CancellationToken.IsCancellationRequested)
        {
            // It is reported below.
        }

        string result = options.CancellationToken.IsCancellationRequested
            ? "the search for a starved request was cancelled"
            : "check and fuzz found no starved request";
        return Verdict.Undecided(Discovery, $"{cause}; {result}");
    }
}
