using System.Runtime.CompilerServices;

namespace Manet.Checker;

/// <summary>
/// Drops dead messages, expands only a stubborn set, and passes without storing through the states in which that leaves
/// one way on.
/// </summary>
internal sealed class ReducingExpander : Expander
{
    // A passage may be a cycle.
    private const int LongestPassage = 32;

    private readonly NodeChoicesCache cache;
    private readonly StubbornSets stubborn;
    private readonly ChoiceList onward;
    private readonly Choice[]? part;

    // The state whose choices were last asked for, without its dead messages, and its nodes' choices.
    private readonly int[] source;
    private readonly NodeChoices[] atSource;

    /// <summary>If a <paramref name="part"/> is given, it follows no other plans.</summary>
    public ReducingExpander(StateSpace space, Reachability reachability, Choice[]? part)
        : base(space)
    {
        this.part = part;
        cache = new(space, reachability);
        stubborn = new(space, reachability, cache.Nodes);
        onward = new(space);
        source = new int[space.Width];
        atSource = new NodeChoices[space.Nodes];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ReadOnlySpan<Choice> Choices(ReadOnlySpan<int> state)
    {
        state.CopyTo(source);
        cache.Read(source, Masks.All);
        cache.Nodes.AsSpan().CopyTo(atSource);
        return Choose(source, List);
    }

    public override ReadOnlySpan<int> After(ReadOnlySpan<int> state, in Choice choice) => Follow(choice, passage: null);

    public override List<Choice> Passage(ReadOnlySpan<int> state, in Choice choice)
    {
        List<Choice> passage = [];
        Follow(choice, passage);
        return passage;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<Choice> Choose(ReadOnlySpan<int> state, ChoiceList list) =>
        Space.Plans(Space.GlobalOf(state)) is { Length: > 0 } plans ? part ?? plans : stubborn.Choose(state, list);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<int> Follow(Choice choice, List<Choice>? passage)
    {
        source.AsSpan().CopyTo(Next);
        atSource.AsSpan().CopyTo(cache.Nodes);
        for (int passed = 0; ; passed++)
        {
            int global = Next[StateSpace.GlobalField];
            Space.Apply(Next, choice);
            cache.Read(Next, Next[StateSpace.GlobalField] == global ? choice.Move?.Touched ?? Masks.All : Masks.All);
            if (passed == LongestPassage || Choose(Next, onward) is not [var only] || !stubborn.IsKey(only.Move))
            {
                return Next;
            }

            passage?.Add(only);
            choice = only;
        }
    }
}
