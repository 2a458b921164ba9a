using System.Runtime.CompilerServices;

namespace Manet.Checker;

/// <summary>
/// Lists what can happen in a state, and what follows. Each thread has its own; what it returns lasts until its next
/// call.
/// </summary>
internal class Expander(StateSpace space)
{
    protected StateSpace Space { get; } = space;

    protected ChoiceList List { get; } = new(space);

    protected int[] Next { get; } = new int[space.Width];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public virtual ReadOnlySpan<Choice> Choices(ReadOnlySpan<int> state)
    {
        var global = Space.GlobalOf(state);
        List.Clear();
        for (int node = 0; node < global.Environments.Length; node++)
        {
            List.Add(state, global, node);
        }

        return List.Items;
    }

    /// <summary>The choices that <see cref="After"/> makes, beyond the given one.</summary>
    public virtual List<Choice> Passage(ReadOnlySpan<int> state, in Choice choice) => [];

    /// <summary>What turns its choices into a trace.</summary>
    public virtual Walker NewWalker() => new(Space, this);

    /// <summary>The state to store for a choice, of the state whose choices were last listed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public virtual ReadOnlySpan<int> After(ReadOnlySpan<int> state, in Choice choice)
    {
        state.CopyTo(Next);
        Space.Apply(Next, choice);
        return Next;
    }
}
