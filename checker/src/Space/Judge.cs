using System.Runtime.CompilerServices;

namespace Manet.Checker;

/// <summary>
/// Tells whether states violate the property, and remembers its answers by what the property reads. Each thread has its
/// own.
/// </summary>
internal sealed class Judge
{
    private readonly StateSpace space;
    private readonly Moment when;
    private readonly int[] view;
    private readonly RowCache<bool> answers;
    private readonly HashSet<string> witnesses = [];

    public Judge(StateSpace space)
    {
        this.space = space;
        when = space.Property.When;
        view = new int[space.Property.Reads.HasFlag(Reads.Messages) ? space.Width : 1 + space.Nodes];
        answers = new(view.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool IsViolated(ReadOnlySpan<int> state)
    {
        if (when == Moment.Eventually || (when != Moment.Always && !IsAtRest(state)))
        {
            return false;
        }

        view[0] = space.GlobalOf(state).View;
        for (int field = 1; field < view.Length; field++)
        {
            view[field] = field <= space.Nodes ? space.LocalOf(state, field - 1).View : state[field];
        }

        return answers.TryGet(view, out bool isViolated) ? isViolated : answers.Set(view, Check(space.Decode(state)));
    }

    private bool Check(Network network)
    {
        int before = witnesses.Count;
        bool isViolated = network.Check(witnesses: witnesses) is not null;
        if (witnesses.Count > before)
        {
            space.NoteJudged(witnesses);
        }

        return isViolated;
    }

    /// <summary>As <see cref="Network.IsAtRest"/>, without decoding the state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsAtRest(ReadOnlySpan<int> state)
    {
        if (state[(1 + space.Nodes)..].ContainsAnyExcept(0))
        {
            return false;
        }

        var environments = space.GlobalOf(state).Environments;
        for (int node = 0; node < environments.Length; node++)
        {
            if (
                Array.Exists(space.EnabledMoves(environments[node], state[StateSpace.FieldOf(node)]), move =>
                    move.IsOwed
                )
            )
            {
                return false;
            }
        }

        return true;
    }
}
