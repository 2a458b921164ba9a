using System.Runtime.CompilerServices;

namespace Manet.Model;

/// <summary>
/// The <see cref="RouteTable"/> that the engine keeps for a node, if <see cref="Protocol.EngineKeepsRoutes"/>. Each
/// operation is the table's of the same name: it changes the engine's table for good, and returns it. Keep that as a
/// copy, to read and to advertise from. What is done to a copy changes no route, and its advertisements count no more.
/// </summary>
public sealed class EngineRoutes
{
    private readonly NodeContext node;
    private NodeId sender;
    private RouteTable? current;

    internal EngineRoutes(NodeContext node) => this.node = node;

    /// <summary>The table as it is now. At a start or restart it is empty, with the node's own number at 1.</summary>
    public RouteTable Table => current ?? throw node.UsedAfterItsStep();

    /// <summary>
    /// Takes an advertisement from the sender of the message being handled. One that the sender's table did not issue
    /// changes nothing, and is noted as <c>advertisement-refused</c>.
    /// </summary>
    public RouteTable Accept(Advertisement heard) => IsSenders(heard) ? Keep(Table.Accept(sender, heard)) : Table;

    /// <summary>As <see cref="Accept"/> of each in turn, and much faster for a long list.</summary>
    public RouteTable AcceptAll(ValueList<Advertisement> heard)
    {
        bool areSenders = true;
        foreach (var advertisement in heard)
        {
            areSenders &= IsSenders(advertisement);
        }

        var taken = areSenders ? heard : heard.RemoveAll(other => sender.IsNone || other.Issuer != sender);
        return Keep(Table.AcceptAll(sender, taken.AsSpan()));
    }

    /// <summary>As <see cref="Accept"/>, by <see cref="RouteReading.Reverse"/>.</summary>
    public RouteTable AcceptReverse(Advertisement heard) =>
        IsSenders(heard) ? Keep(Table.AcceptReverse(sender, heard)) : Table;

    /// <summary>
    /// As <see cref="Accept"/>, by <see cref="RouteReading.Hello"/>, if the sender advertises itself.
    /// </summary>
    public RouteTable HearHello(Advertisement heard) =>
        IsSenders(heard) && heard.Destination == sender ? Keep(Table.HearHello(heard)) : Table;

    /// <summary>Takes the sender of the message being handled, by <see cref="RouteReading.Unnumbered"/>.</summary>
    public RouteTable HearUnnumbered() => sender.IsNone ? Table : Keep(Table.HearUnnumbered(sender));

    /// <inheritdoc cref="RouteTable.Invalidate"/>
    public RouteTable Invalidate(NodeId destination) => Keep(Table.Invalidate(destination));

    /// <inheritdoc cref="RouteTable.HearError"/>
    public RouteTable HearError(NodeId destination, SeqNo reported) => Keep(Table.HearError(destination, reported));

    /// <inheritdoc cref="RouteTable.Expire"/>
    public RouteTable Expire(NodeId destination) => Keep(Table.Expire(destination));

    /// <inheritdoc cref="RouteTable.Delete"/>
    public RouteTable Delete(NodeId destination) => Keep(Table.Delete(destination));

    /// <inheritdoc cref="RouteTable.RaiseOwnNumber"/>
    public RouteTable RaiseOwnNumber(SeqNo atLeast) => Keep(Table.RaiseOwnNumber(atLeast));

    /// <summary>Gives the node any number of its own, such as another first one.</summary>
    public RouteTable SetOwnNumber(SeqNo number) => Keep(Table.WithOwnNumber(number));

    /// <inheritdoc cref="RouteTable.SetPrecursors"/>
    public RouteTable SetPrecursors(NodeId destination, NodeSet precursors) =>
        Keep(Table.SetPrecursors(destination, precursors));

    /// <inheritdoc cref="RouteTable.AddPrecursors"/>
    public RouteTable AddPrecursors(NodeId destination, NodeSet precursors) =>
        Keep(Table.AddPrecursors(destination, precursors));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void Begin(RouteTable table, in Input input)
    {
        Keep(table);
        sender = input.Kind is InputKind.Receive or InputKind.Overhear ? input.Peer : NodeId.None;
    }

    /// <summary>The table that the step leaves.</summary>
    internal RouteTable End()
    {
        var last = Table;
        current = null;
        return last;
    }

    private bool IsSenders(Advertisement heard)
    {
        if (!sender.IsNone && heard.Issuer == sender)
        {
            return true;
        }

        node.Note(TableNotes.AdvertisementRefused);
        return false;
    }

    // The table is the engine's already, or an operation has just made it and nobody else has it yet.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private RouteTable Keep(RouteTable table)
    {
        if (!table.IsEngines)
        {
            table.IsEngines = true;
        }

        return current = table;
    }
}

/// <summary>
/// What engines hold for a node whose handlers' copy is not the table that the engine keeps. Where it is, as nearly
/// always, they hold the handlers' state alone.
/// </summary>
internal sealed record StateAndRoutes(object State, RouteTable Table);
