namespace Manet.Model;

internal enum EffectKind
{
    /// <summary>A broadcast if <see cref="Effect.To"/> is none, else a unicast or a forwarded packet.</summary>
    Send,
    SetTimer,
    ExtendTimer,
    InheritTimer,
    CancelTimer,
    Deliver,
    Drop,
    Note,

    /// <summary>
    /// No protocol writes this: the engine adds what judging the step has shown, in <see cref="Effect.Note"/>.
    /// </summary>
    Witness,
}

/// <summary>
/// One thing that a step asks of its engine. Only the fields of its kind are set; <see cref="NodeContext"/> says what
/// each means.
/// </summary>
internal record struct Effect
{
    public EffectKind Kind;
    public NodeId To;
    public DropCause Cause;
    public Message? Message;
    public string? Note;

    /// <summary>
    /// The timer to act on. For a send, the timer whose remaining time travels with it; its kind is null if none does.
    /// </summary>
    public TimerId Timer;
    public Duration After;
    public Duration Jitter;
    public double Chance;
}
