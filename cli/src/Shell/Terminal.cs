namespace Manet.Cli;

/// <summary>Where results and progress go, and how the user says stop.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error, CancellationToken cancellation)
{
    private const int WidestProgress = 78;

    private readonly Lock gate = new();
    private long nextProgress = Environment.TickCount64 + 900;
    private bool isLineOpen;

    public TextWriter Output { get; } = output;

    public TextWriter Error { get; } = error;

    public CancellationToken Cancellation { get; } = cancellation;

    /// <summary>
    /// Whether a person watches stderr. It is asked late, since a short run need not pay for the answer.
    /// </summary>
    public Func<bool> IsInteractive { get; init; } = () => false;

    /// <summary>Text from a file may hold escape sequences, which must not reach a terminal.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) && letter != '\n' ? '?' : letter));

    /// <summary>
    /// Shows how far long work has come. It may be called often and from any thread; short work shows nothing.
    /// </summary>
    public void Progress(string line)
    {
        lock (gate)
        {
            if (Environment.TickCount64 < nextProgress)
            {
                return;
            }

            isLineOpen = IsInteractive();
            nextProgress = Environment.TickCount64 + (isLineOpen ? 200 : 5000);
            Error.Write(
                isLineOpen ? $"\r{line[..Math.Min(line.Length, WidestProgress)], -WidestProgress}" : line + "\n"
            );
        }
    }

    public void Complain(string message)
    {
        EndProgress();
        Error.WriteLine($"manet: {Printable(message)}");
    }

    /// <summary>Wipes the progress line, so that a result can follow.</summary>
    public void EndProgress()
    {
        lock (gate)
        {
            Error.Write(isLineOpen ? $"\r{"", WidestProgress}\r" : "");
            isLineOpen = false;
        }
    }
}
