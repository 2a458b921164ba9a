using System.Reflection;

namespace Manet.Runner;

/// <summary>Why work gave no answer.</summary>
public enum RunErrorKind
{
    /// <summary>Something that the user gave is wrong.</summary>
    BadInput,

    /// <summary>It was interrupted, or ran out of memory.</summary>
    Stopped,

    /// <summary>A fault of manet or of the protocol's own code.</summary>
    Internal,
}

/// <summary>A failure, as a user is told of it.</summary>
public sealed record RunError(RunErrorKind Kind, string Message)
{
    /// <summary>What an exception means.</summary>
    public static RunError Of(Exception failure) =>
        failure switch
        {
            AggregateException or TargetInvocationException when failure.InnerException is { } inner => Of(inner),
            InputException => new(RunErrorKind.BadInput, failure.Message),
            OperationCanceledException => new(RunErrorKind.Stopped, "interrupted"),
            OutOfMemoryException => new(RunErrorKind.Stopped, "out of memory"),
            _ => new(RunErrorKind.Internal, $"internal error, in manet or in the protocol's own code: {failure}"),
        };
}
