namespace Manet.Cli;

internal static class ExitCode
{
    public const int Good = 0;
    public const int Violated = 1;
    public const int BadInput = 2;
    public const int Undecided = 3;
    public const int InternalError = 4;

    public static int Of(Outcome outcome) =>
        outcome switch
        {
            Outcome.Violated => Violated,
            Outcome.Undecided => Undecided,
            _ => Good,
        };

    public static int Of(RunError error) =>
        error.Kind switch
        {
            RunErrorKind.BadInput => BadInput,
            RunErrorKind.Stopped => Undecided,
            _ => InternalError,
        };
}
