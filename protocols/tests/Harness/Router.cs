using System.Globalization;
using System.Reflection;

namespace Manet.Protocols.Tests;

/// <summary>
/// One node, driven input by input. Each input gives the step's effects as lines of text, so a test reads as who sends
/// what.
/// </summary>
internal sealed class Router
{
    private readonly Protocol protocol;
    private readonly NodeContext context;
    private readonly Dictionary<TimerId, Duration> timers = [];

    /// <summary>
    /// Starts the node <paramref name="self"/> in a network whose nodes are <paramref name="nodes"/>, such as "A B D".
    /// </summary>
    public Router(Protocol protocol, string self, string nodes)
    {
        string[] names = nodes.Split(' ');
        this.protocol = protocol;
        context = new NodeContext(protocol, names.Length);
        Names = new NodeNames(names);
        Id = Names.Find(self);
        Started = Step(Input.Start);
    }

    public NodeNames Names { get; }

    public NodeId Id { get; }

    public object State { get; private set; } = null!;

    /// <summary>The effects of the start.</summary>
    public string[] Started { get; }

    /// <summary>The messages and packets of the last step.</summary>
    public Message[] Sent { get; private set; } = [];

    /// <summary>The neighbour whose queued unicasts the last step dropped, or none.</summary>
    public NodeId Discarded => context.Recalls is [(var neighbour, true)] ? neighbour : NodeId.None;

    /// <summary>The neighbour whose queued unicasts the last step took back, or none.</summary>
    public NodeId Recalled => context.Recalls is [var (neighbour, _)] ? neighbour : NodeId.None;

    /// <summary>The node's tables, a line for each row.</summary>
    public string[] Rows =>
        [.. protocol.RowsOf(State, Names).Select(row => $"{row.Table} {row.Key}".TrimEnd() + $": {row.Value}")];

    public IEnumerable<DataPacket> Buffered => protocol.BufferedIn(State);

    public NodeId this[string name] => Names.Find(name);

    public bool IsWidening(string destination) => protocol.IsWideningIn(State, this[destination]);

    /// <summary>A row's value, or null.</summary>
    public string? Row(string table, string key = "") =>
        protocol.RowsOf(State, Names).FirstOrDefault(row => row.Table == table && row.Key == key).Value;

    /// <summary>The length that a running timer was last given, or null.</summary>
    public Duration? Timer(string kind, string? subject = null) =>
        Find(kind, subject, null) is { } timer ? timers[timer] : null;

    public Advertisement Advert(string destination, uint number, int hops) =>
        new(this[destination], new(new SeqNo(number), hops));

    public NodeSet Set(string names) => [.. names.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Names.Find)];

    public DataPacket Packet(string source, string destination, int id = 0) =>
        (DataPacket)Input.Originate(new(this[source], this[destination], id)).Message!;

    public string[] Receive(string from, Message message) => Step(Input.Receive(this[from], Issued(from, message)));

    public string[] Overhear(string from, string to, Message message) =>
        Step(Input.Overhear(this[from], this[to], message));

    public string[] Originate(string destination, int id = 0) =>
        Step(Input.Originate(new DataPacket(Id, this[destination], id)));

    public string[] Discover(string destination) => Step(Input.Discover(this[destination]));

    public string[] LoseNeighbour(string neighbour) => Step(Input.NeighbourLost(this[neighbour]));

    public string[] FailSend(string neighbour, Message message) => Step(Input.SendFailed(this[neighbour], message));

    public string[] Restart() => Step(Input.Restart);

    /// <summary>Fires a timer, which must be running.</summary>
    public string[] Fire(string kind, string? subject = null, int? tag = null)
    {
        var timer = Find(kind, subject, tag)
            ?? throw new InvalidOperationException($"no timer '{kind}' is running for '{subject}'");
        timers.Remove(timer);
        return Step(Input.Fire(timer));
    }

    /// <summary>A test's message, with each advertisement as the table of its sender would have issued it.</summary>
    private Message Issued(string from, Message message)
    {
        if (!protocol.EngineKeepsRoutes || !message.Advertisements.Any())
        {
            return message;
        }

        var copy = message with { };
        for (var type = message.GetType(); type is not null; type = type.BaseType)
        {
            foreach (var field in type.GetFields(BindingFlags.Instance | BindingFlags.NonPublic))
            {
                field.SetValue(
                    copy,
                    field.GetValue(message) switch
                    {
                        Advertisement one => Issue(one),
                        ValueList<Advertisement> all => ValueList.Create<Advertisement>([.. all.Select(Issue)]),
                        var other => other,
                    }
                );
            }
        }

        return copy;

        Advertisement Issue(Advertisement one) => new(one.Destination, one.AdvertisedDistance, this[from]);
    }

    private TimerId? Find(string kind, string? subject, int? tag) =>
        timers
            .Keys.Where(timer =>
                timer.Kind.Name == kind
                && timer.Subject == (subject is null ? NodeId.None : this[subject])
                && (tag ?? timer.Tag) == timer.Tag
            )
            .OrderBy(timer => timer.Tag)
            .Cast<TimerId?>()
            .FirstOrDefault();

    private string[] Step(Input input)
    {
        object? before = input.Kind is InputKind.Start or InputKind.Restart ? null : State;
        if (before is null)
        {
            timers.Clear();
        }

        context.Begin(Id);
        State = protocol.Step(context, before, input);
        StepAudit.Check(protocol, Names, before, input, State, context);
        Effect[] effects = [.. context.Effects];
        foreach (var effect in effects)
        {
            if (effect.Kind == EffectKind.CancelTimer)
            {
                timers.Remove(effect.Timer);
            }
            else if (effect.Kind is EffectKind.SetTimer or EffectKind.ExtendTimer or EffectKind.InheritTimer)
            {
                timers[effect.Timer] = effect.After;
            }
        }

        Sent = [.. effects.Where(effect => effect.Kind == EffectKind.Send).Select(effect => effect.Message!)];
        return [.. effects.Select(Describe)];
    }

    private string Describe(Effect effect)
    {
        string? message = effect.Message?.Describe(Names);
        string jitter = effect.Jitter == Duration.Zero ? "" : $" ~{effect.Jitter}";
        string timer =
            effect.Timer.Kind?.Name
            + (effect.Timer.Subject.IsNone ? "" : " " + Names[effect.Timer.Subject])
            + (effect.Timer.Tag == 0 ? "" : $" #{effect.Timer.Tag}");
        return effect.Kind switch
        {
            EffectKind.Send when effect.To.IsNone => $"broadcast {message}{jitter}"
                + (effect.Chance < 1 ? string.Create(CultureInfo.InvariantCulture, $" p={effect.Chance:0.###}") : ""),
            EffectKind.Send => $"to {Names[effect.To]} {message}{jitter}"
                + (effect.Timer.Kind is null ? "" : $" carrying {timer}"),
            EffectKind.SetTimer => $"set {timer} {effect.After}{jitter}",
            EffectKind.ExtendTimer => $"extend {timer} {effect.After}",
            EffectKind.InheritTimer => $"inherit {timer} {effect.After}",
            EffectKind.CancelTimer => $"cancel {timer}",
            EffectKind.Deliver => $"deliver {message}",
            EffectKind.Drop => $"drop {message} {Spelling.Of(effect.Cause)}",
            _ => $"note {effect.Note}",
        };
    }
}
