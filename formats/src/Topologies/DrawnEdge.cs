namespace Manet.Formats;

/// <summary>An edge of GraphML or GML, which may come before its nodes.</summary>
internal sealed record DrawnEdge(string Source, string Target, int Line, bool IsDirected)
{
    public string? Weight { get; set; }

    /// <summary>Which ends have an arrow, if the file is a drawing.</summary>
    public (bool AtSource, bool AtTarget)? Arrows { get; set; }

    /// <summary>yEd marks every edge directed, so there the arrows say what the author meant.</summary>
    public void AddTo(TopologyBuilder builder)
    {
        var (atSource, atTarget) = IsDirected ? Arrows ?? (false, true) : default;
        var (from, to) = atSource && !atTarget ? (Target, Source) : (Source, Target);
        builder.Link(
            builder.Declared(from, Line),
            builder.Declared(to, Line),
            Line,
            twoWay: atSource == atTarget,
            builder.Weight(Weight, Line)
        );
    }
}
