using System.Reflection;

namespace Manet.Model;

/// <summary>What a protocol says of itself. Engines read that at different moments, so it must never change.</summary>
internal sealed class Declarations
{
    private const BindingFlags Members = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    private readonly (string Name, object? Value)[] first;

    /// <exception cref="InputException">The protocol says something that cannot be meant.</exception>
    public Declarations(Protocol protocol)
    {
        first = Read(protocol);
        if (protocol.HopLimit < 1)
        {
            throw ContractAudit.Breach(protocol, $"its HopLimit is {protocol.HopLimit}, so no packet could be sent");
        }

        if (Overrides(protocol, "OnOverhear") && !Overrides(protocol, "get_" + nameof(Protocol.Overhears)))
        {
            throw ContractAudit.Breach(protocol, "its OnOverhear would never be called; override Overhears too");
        }

        Reading = protocol.Reading;
        EngineKeepsRoutes = protocol.EngineKeepsRoutes;
        if (EngineKeepsRoutes && Reading is null)
        {
            throw ContractAudit.Breach(protocol, "the engine cannot keep its routes without a Reading");
        }

        CheckUnchanged(protocol);
    }

    public RouteReading? Reading { get; }

    public bool EngineKeepsRoutes { get; }

    public TimerNames Timers { get; } = new();

    /// <exception cref="InputException">The protocol now says something else.</exception>
    public void CheckUnchanged(Protocol protocol)
    {
        var now = Read(protocol);
        for (int at = 0; at < first.Length; at++)
        {
            if (!Equals(first[at].Value, now[at].Value))
            {
                throw ContractAudit.Breach(
                    protocol,
                    $"its {now[at].Name} has changed; work it out from the options alone"
                );
            }
        }
    }

    private static (string Name, object? Value)[] Read(Protocol protocol) =>
        [
            (nameof(protocol.Reading), protocol.Reading),
            (nameof(protocol.EngineKeepsRoutes), protocol.EngineKeepsRoutes),
            (nameof(protocol.Timing), protocol.Timing),
            (nameof(protocol.Overhears), protocol.Overhears),
            (nameof(protocol.UsesCosts), protocol.UsesCosts),
            (nameof(protocol.HopLimit), protocol.HopLimit),
            (nameof(protocol.JitterStep), protocol.JitterStep),
            (nameof(protocol.IsOnDemand), protocol.IsOnDemand),
            (nameof(protocol.ConvergenceTime), protocol.ConvergenceTime(nodes: 2)),
        ];

    private static bool Overrides(Protocol protocol, string name) =>
        protocol
            .GetType()
            .GetMember(name, Members)
            .Any(member => member is MethodInfo method && IsOurs(method.GetBaseDefinition()) && !IsOurs(method));

    private static bool IsOurs(MethodInfo method) => method.Module == typeof(Protocol).Module;
}
