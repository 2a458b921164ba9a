namespace Manet.Runner;

/// <summary>
/// The flag that settles a file's format. Each format is of one kind, which says what file it is for.
/// </summary>
internal static class FormatFlags
{
    public static readonly Flag Format = Flag.Repeated(
        "format",
        "FORMAT",
        "The format of a file that could be in several, such as edge-list, contacts or positions. Repeatable."
    );

    public static FileFormat? ReadFormat(this Invocation invocation, FileKind kind) =>
        invocation.ReadFormats().Where(format => FormatSigns.KindOf(format) == kind).Distinct().ToList() switch
        {
            [] => null,
            [var only] => only,
            _ => throw new InputException($"--format gives more than one format for --{Spelling.Of(kind)}"),
        };

    /// <summary>Warns of a format whose kind of file is not given.</summary>
    public static void WarnOfIdleFormats(this Invocation invocation)
    {
        foreach (var format in invocation.ReadFormats())
        {
            string option = Spelling.Of(FormatSigns.KindOf(format));
            if (!invocation.Usage.Flags.Any(flag => flag.Name == option && invocation.Has(flag)))
            {
                invocation.Context.Warn(
                    $"--format {Spelling.Of(format)} is not used: it is for the file of --{option}"
                );
            }
        }
    }

    private static FileFormat[] ReadFormats(this Invocation invocation) =>
        invocation.Read(Format, text => Spelling.Parse<FileFormat>(Format.Name, text));
}
