namespace Manet.Cli;

/// <summary>Where results and progress go, and how the user says stop.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error, CancellationToken cancellation)
{
    private const int WidestProgress = 78;

    private readonly Lock gate = new();
    private readonly HashSet<string> warned = [];
    private long nextProgress = Environment.TickCount64 + 900;
    private bool isLineOpen;

    public TextWriter Output { get; } = output;

    public TextWriter Error { get; } = error;

    public CancellationToken Cancellation { get; } = cancellation;

    /// <summary>
    /// Whether a person watches stderr. It is asked late, since a short run need not pay for the answer.
    /// </summary>
    public Func<bool> IsInteractive { get; init; } = () => false;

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
        Error.WriteLine($"manet: {Quoting.Printable(message)}");
    }

    /// <summary>Shows a warning once, however many runs of a suite or a study raise it.</summary>
    public void Warn(string message)
    {
        lock (gate)
        {
            if (warned.Add(message))
            {
                Complain($"warning: {message}");
            }
        }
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
