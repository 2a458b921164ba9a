namespace Manet.Model;

/// <summary>What a proof needs to know of a table that the engine owns.</summary>
internal abstract record OwnedTable;

/// <summary>
/// A table of a designer's rules. Whatever the handlers do, it changes only by these steps, for each destination other
/// than the node itself. A neighbour is a next hop only while <c>Permits(summary, its latest advertisement)</c>.
/// <list type="bullet">
/// <item>Hear an advertisement from its issuer, at a cost from 1 to <see cref="RoutingRules.MaxCost"/>, and keep it for
/// at most a lifetime: the summary becomes <c>AfterHearing</c>. The cost of a kept advertisement may change.</item>
/// <item>Advertise <c>Extend</c> of a next hop's advertisement: the summary becomes <c>AfterAdvertising</c>, and its
/// collection is put off. The advertisement leaves within the jitter.</item>
/// <item>Drop a neighbour's advertisement.</item>
/// <item>Have no next hop left: the summary becomes <c>AfterLosing</c>.</item>
/// <item>Collect the summary, or reboot and be quiet.</item>
/// </list>
/// A destination advertises <c>Originate</c> of its own number, which rises by at most one in a step.
/// </summary>
internal sealed record OwnedRuleTable(RoutingRules Rules, TableTiming Timing) : OwnedTable;

/// <summary>
/// A <see cref="RouteTable"/> under <see cref="Protocol.Reading"/>, which changes only by the route rules and hears
/// only what its sender's table issued. Two things are still the handlers': the timers, if there is a
/// <see cref="Protocol.Timing"/>, and how far numbers jump, so a run can still show that they leave the window.
/// </summary>
internal sealed record OwnedRouteTable : OwnedTable;
