namespace Manet.Formats;

/// <summary>A trace, run again so that it can be drawn.</summary>
public sealed class TraceAnimation
{
    private readonly Animation animation;

    private TraceAnimation(Animation animation) => this.animation = animation;

    /// <summary>Runs the trace's events on a protocol, for as long as the protocol follows them.</summary>
    public static TraceAnimation Of(Protocol protocol, Trace trace, CancellationToken cancellationToken = default) =>
        new(Animation.Of(Replay.Of(protocol, trace, cancellationToken.ThrowIfCancellationRequested), trace.CycleStart));

    /// <summary>The viewer: one page that steps through the run, and needs no network.</summary>
    public string ToHtml() => HtmlPage.Of(animation);

    /// <summary>A Mermaid sequence diagram of the nodes that take part.</summary>
    public string ToMermaid() => Exports.Mermaid(animation);

    /// <summary>The last state as a Graphviz graph, with the violation in red.</summary>
    public string ToGraphviz() => Exports.Graphviz(animation);

    /// <summary>Every state, in the Informal Trace Format of Apalache and Quint.</summary>
    public string ToItf() => Exports.Itf(animation);
}
