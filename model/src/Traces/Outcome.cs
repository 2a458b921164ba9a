namespace Manet.Model;

/// <summary>What an engine concluded.</summary>
public enum Outcome
{
    /// <summary>True of every network, under the listed assumptions.</summary>
    Proved,

    /// <summary>True in every state within the stated bounds.</summary>
    Holds,

    /// <summary>A stated number of sampled runs found nothing.</summary>
    Passed,

    /// <summary>False, with a trace.</summary>
    Violated,

    /// <summary>Not settled, for the stated reason.</summary>
    Undecided,
}
