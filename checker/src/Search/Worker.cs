using System.Runtime.CompilerServices;

namespace Manet.Checker;

/// <summary>One thread's part in a search: its buffers, and what it does to a batch of states.</summary>
internal sealed class Worker(StateSpace space, StateStore store, Expander expander)
{
    private readonly int[] batch = new int[store.Batch * store.Width];
    private readonly Judge judge = new(space);

    public StateBuffer Successors { get; } = new(store);

    /// <summary>How many batches it has read.</summary>
    public long Batches { get; private set; }

    /// <summary>Adds to a shared set the states that violate the property.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Judge(ReadOnlySpan<int> states, StateSet violating)
    {
        for (; !states.IsEmpty; states = states[store.Width..])
        {
            if (judge.IsViolated(states[..store.Width]))
            {
                Keep(states[..store.Width], violating);
            }
        }
    }

    /// <summary>Sends the states' successors to the store.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Expand(ReadOnlySpan<int> states)
    {
        for (; !states.IsEmpty; states = states[store.Width..])
        {
            var state = states[..store.Width];
            foreach (ref readonly var choice in expander.Choices(state))
            {
                Successors.Add(expander.After(state, choice));
            }
        }
    }

    /// <summary>Adds to a shared set the states that have a successor among the targets.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FindPredecessors(ReadOnlySpan<int> states, StateSet targets, StateSet found)
    {
        for (; !states.IsEmpty; states = states[store.Width..])
        {
            var state = states[..store.Width];
            foreach (ref readonly var choice in expander.Choices(state))
            {
                if (targets.IndexOf(expander.After(state, choice)) >= 0)
                {
                    Keep(state, found);
                    break;
                }
            }
        }
    }

    public ReadOnlySpan<int> Read(StateRange range)
    {
        Batches++;
        return store.Read(range, batch);
    }

    private static void Keep(ReadOnlySpan<int> state, StateSet shared)
    {
        lock (shared)
        {
            shared.Add(state);
        }
    }
}
