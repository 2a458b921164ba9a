using System.Runtime.CompilerServices;

namespace Manet.Model;

public readonly partial record struct NodeMap<T>
{
    /// <summary>Starts a series of updates, which leave this table as it is.</summary>
    public Builder ToBuilder() => new(this);

    /// <summary>
    /// A table that changes in place, for a step that updates many entries: each cell is copied once, not once an
    /// update. It belongs to that step, and never in a state.
    /// </summary>
    public sealed class Builder
    {
        // A cell may be changed unless this table has it at the same place.
        private NodeMap<T> shared;
        private NodeMap<T> map;

        internal Builder(NodeMap<T> start) => shared = map = start;

        /// <summary>A node's value, or the type's default if it has none.</summary>
        public T? this[NodeId node]
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => map[node];
        }

        /// <summary>Gives a node this value.</summary>
        public void Set(NodeId node, T value)
        {
            if (map.Find(node, out int slot) is null)
            {
                Reshape(map.Set(node, value));
                return;
            }

            var theirs = shared.root;
            if (map.root == theirs)
            {
                map = new(CopyOf(theirs!), map.shift);
            }

            var cell = map.root!;
            for (int level = map.shift; !cell.IsLeaf; level -= Trie.Bits)
            {
                int way = (node.Index >> level) & Trie.Mask;
                theirs = theirs is { IsLeaf: false } ? Trie.Child(theirs, way) : null;
                ref var child = ref Unsafe.As<Trie.Branch>(cell).Children[way];
                if (child == theirs)
                {
                    child = CopyOf(theirs!);
                }

                cell = child!;
            }

            AsLeaf(cell).Values[slot] = value;
        }

        /// <summary>Removes a node's entry.</summary>
        public void Remove(NodeId node) => Reshape(map.Remove(node));

        /// <summary>The table as it is now. If nothing was set or removed, it is the very one that came in.</summary>
        public NodeMap<T> ToMap() => shared = map;

        private static Trie.Cell CopyOf(Trie.Cell cell) =>
            cell.IsLeaf ? AsLeaf(cell).Copy() : Unsafe.As<Trie.Branch>(cell).Copy();

        // With another depth, places no longer compare.
        private void Reshape(NodeMap<T> next)
        {
            map = next;
            shared = next.shift == shared.shift ? shared : next;
        }
    }
}
