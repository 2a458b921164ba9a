using System.Runtime.CompilerServices;

namespace Manet.Checker;

/// <summary>
/// Drops dead messages, expands only a stubborn set, and passes without storing through the states in which that leaves
/// one way on.
/// </summary>
internal sealed class ReducingExpander(StateSpace space, Reachability reachability) : Expander(space)
{
    // A passage may be a cycle.
    private const int LongestPassage = 32;

    private readonly StubbornSets stubborn = new(space, reachability);
    private readonly ChoiceList onward = new(space);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ReadOnlySpan<Choice> Choices(ReadOnlySpan<int> state)
    {
        var global = Space.GlobalOf(state);
        return global.AllowsChanges ? base.Choices(state) : stubborn.Choose(state, global, List);
    }

    public override ReadOnlySpan<int> After(ReadOnlySpan<int> state, in Choice choice) =>
        Follow(state, choice, passage: null);

    public override List<Choice> Passage(ReadOnlySpan<int> state, in Choice choice)
    {
        List<Choice> passage = [];
        Follow(state, choice, passage);
        return passage;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<int> Follow(ReadOnlySpan<int> state, Choice choice, List<Choice>? passage)
    {
        state.CopyTo(Next);
        for (int passed = 0; ; passed++)
        {
            Space.Apply(Next, choice);
            var global = Space.GlobalOf(Next);
            reachability.Purge(Next);
            if (
                passed == LongestPassage
                || global.AllowsChanges
                || stubborn.Choose(Next, global, onward) is not [var only]
                || !stubborn.IsKey(Next, only.Move)
            )
            {
                return Next;
            }

            passage?.Add(only);
            choice = only;
        }
    }
}
