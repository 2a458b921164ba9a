namespace Manet.Model;

/// <summary>
/// Events that end in a violation. For <c>terminates</c>, those from <c>CycleStart</c> on can be repeated for ever.
/// </summary>
internal sealed record Counterexample(IReadOnlyList<NetworkEvent> Events, int? CycleStart = null);
