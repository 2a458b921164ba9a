using Mono.Cecil.Cil;

namespace Manet.Smt;

/// <summary>A basic block: instructions that run together.</summary>
internal sealed class Block(FlowGraph graph)
{
    public FlowGraph Graph => graph;

    public List<Instruction> Code { get; } = [];

    /// <summary>Where its last instruction leads.</summary>
    public List<Block> Jumps { get; } = [];

    /// <summary>The catch and finally blocks of a try block that starts here.</summary>
    public List<Block> Handlers { get; } = [];

    public IEnumerable<Block> Next => Jumps.Concat(Handlers);

    public bool IsBranch => Code[^1].OpCode.FlowControl == FlowControl.Cond_Branch;

    public bool OnlyThrows => !Onward().Any(block => block.Code[^1].OpCode.FlowControl == FlowControl.Return);

    public static HashSet<T> Closure<T>(IEnumerable<T> start, Func<T, IEnumerable<T>> next)
    {
        HashSet<T> found = [];
        for (var open = new Queue<T>(start); open.TryDequeue(out var item); )
        {
            foreach (var other in found.Add(item) ? next(item) : [])
            {
                open.Enqueue(other);
            }
        }

        return found;
    }

    /// <summary>This block and all that can follow it, without going on from <paramref name="end"/>.</summary>
    public HashSet<Block> Onward(Block? end = null) => Closure([this], block => block == end ? [] : block.Next);
}
