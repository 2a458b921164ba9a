namespace Manet.Sim;

/// <summary>What a movement file holds.</summary>
public sealed class ParsedMovement
{
    internal ParsedMovement(Movement movement, FileFormat format, IReadOnlyList<string> warnings)
    {
        Movement = movement;
        Format = format;
        Warnings = warnings;
    }

    /// <summary>Where its nodes are.</summary>
    public Movement Movement { get; }

    /// <summary>The format that it was read in.</summary>
    public FileFormat Format { get; }

    /// <summary>What was ignored or looks wrong. Each names the file.</summary>
    public IReadOnlyList<string> Warnings { get; }
}

/// <summary>
/// Reads movement in ns-2's format (from <c>setdest</c>, BonnMotion or SUMO), in BonnMotion's own, as SUMO's floating
/// car data, or as a table of positions. Heights are ignored.
/// </summary>
public static class MovementFile
{
    /// <summary>
    /// The movement in a file's text. The format is told from the text; <paramref name="file"/> is only for messages.
    /// </summary>
    /// <exception cref="InputException">A line cannot be read.</exception>
    public static Movement Parse(string file, string text) => Read(file, text).Movement;

    /// <summary>As <see cref="Parse"/>, with the format and the warnings. A stated format settles any doubt.</summary>
    /// <exception cref="InputException">A line cannot be read.</exception>
    public static ParsedMovement Read(string file, string text, FileFormat? format = null)
    {
        var source = new TextFile(file, text);
        var lines = SourceLine.Of(file, source.Text);
        if (!lines.Any())
        {
            throw new InputException($"{file}: there are no nodes in it");
        }

        var chosen = FormatSigns.Of(source, FileKind.Movement, format) ?? Guess(source, lines);
        var heights = new Heights();
        var movement = chosen switch
        {
            FileFormat.Ns2 => Ns2Movement.Read(file, lines, heights),
            FileFormat.SumoFcd => SumoFcd.Read(source, heights),
            FileFormat.Positions => PositionTable.Read(source, lines, heights),
            FileFormat.Bonnmotion3d => BonnMotion.Read(lines, heights),
            _ => BonnMotion.Read(lines, heights: null),
        };
        heights.Warn(source);
        return new(movement, chosen, source.Warnings);
    }

    private static FileFormat Guess(TextFile file, IEnumerable<SourceLine> lines)
    {
        FormatSigns.RefuseForeign(file);
        return lines.First() switch
        {
            var first when TclStatement.Resembles(first) => FileFormat.Ns2,
            var first when first.Text.TrimStart().StartsWith('<') => FileFormat.SumoFcd,
            _ when PositionTable.HasHeader(lines) => FileFormat.Positions,
            _ => BonnMotion.Guess(file, lines),
        };
    }
}

/// <summary>The range of the heights in a file. The simulator's world is flat.</summary>
internal sealed class Heights
{
    private double least = double.PositiveInfinity;
    private double most = double.NegativeInfinity;

    public double Add(double height)
    {
        least = Math.Min(least, height);
        most = Math.Max(most, height);
        return height;
    }

    public void Warn(TextFile file)
    {
        if (least < most)
        {
            file.Warn(
                FormattableString.Invariant($"heights are ignored, though they go from {least:0.##} to {most:0.##} m")
            );
        }
    }
}
