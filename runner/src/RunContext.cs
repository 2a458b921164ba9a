namespace Manet.Runner;

/// <summary>How work is stopped, and where it reports what is not its result. By default it is silent.</summary>
public sealed record RunContext
{
    /// <summary>Stops the work. A search then says undecided; other work throws.</summary>
    public CancellationToken CancellationToken { get; init; }

    /// <summary>Is told how far long work has come, often and from any thread.</summary>
    public Action<string>? Progress { get; init; }

    /// <summary>
    /// Is told of input that is valid but perhaps not meant. Readers and questions warn only through this.
    /// </summary>
    public Action<string> Warn { get; init; } = _ => { };

    /// <summary>
    /// Is told why a by-product could not be written. The work then goes on, since its result may have taken hours. If
    /// this is null, the failure is thrown.
    /// </summary>
    public Action<string>? WriteFailed { get; init; }

    /// <summary>The <see cref="CampaignOptions.WorkerCommand"/> of a question that runs as a campaign.</summary>
    public IReadOnlyList<string>? WorkerCommand { get; init; }

    /// <summary>Writes a by-product, and says whether it could.</summary>
    public bool Write(string path, string text)
    {
        try
        {
            Files.Write(path, text);
            return true;
        }
        catch (InputException failure) when (WriteFailed is not null)
        {
            WriteFailed(failure.Message);
            return false;
        }
    }

    /// <summary>This context, with the token and the progress of an engine's options where it has none.</summary>
    internal RunContext Over(Action<string>? progress, CancellationToken token) =>
        this with
        {
            Progress = Progress ?? progress,
            CancellationToken = CancellationToken.CanBeCanceled ? CancellationToken : token,
        };
}
