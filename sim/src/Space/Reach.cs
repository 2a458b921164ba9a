using System.Runtime.CompilerServices;

namespace Manet.Sim;

/// <summary>The nodes that a transmission reaches. Never changed, so a frame on the air can keep it.</summary>
/// <param name="nodes">Those that can decode it by rising id, then those that only sense it.</param>
/// <param name="decoding">How many can decode it.</param>
internal sealed class Audience(int[] nodes, int decoding)
{
    public int[] Nodes { get; } = nodes;

    public int Decoding { get; } = decoding;

    public ReadOnlySpan<int> Hearers => Nodes.AsSpan(0, Decoding);

    public ReadOnlySpan<int> Sensers => Nodes.AsSpan(Decoding);

    /// <summary>The same nodes, as the 802.11 medium takes them.</summary>
    public NodeGroup[] Groups
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => field ??= NodeGroup.Of(this);
    }
}

/// <summary>Who hears whom. Times never go back from one call to the next.</summary>
internal abstract class Reach
{
    public static Reach Of(TimedScenario scenario, double range, double senseRange) =>
        scenario.Movement is { } movement
            ? new MovingReach(movement, range, senseRange)
            : new FixedLinks(scenario.Topology!);

    public abstract Audience Around(int node, long now);

    /// <summary>In square metres. All stated links have the same length.</summary>
    public abstract double SquaredDistance(int one, int another, long now);

    /// <summary>
    /// Whether a flood with no losses would get from one node to another. The search heads for the goal, so it seldom
    /// visits the whole network.
    /// </summary>
    public bool Connects(NodeId from, NodeId to, long now)
    {
        HashSet<int> seen = [from.Index];
        var frontier = new PriorityQueue<int, double>();
        frontier.Enqueue(from.Index, 0);
        while (!seen.Contains(to.Index) && frontier.TryDequeue(out int node, out _))
        {
            foreach (int hearer in Around(node, now).Hearers)
            {
                if (seen.Add(hearer))
                {
                    frontier.Enqueue(hearer, SquaredDistance(hearer, to.Index, now));
                }
            }
        }

        return seen.Contains(to.Index);
    }
}

/// <summary>Stated links, and scripted changes to them.</summary>
internal sealed class FixedLinks(Topology start) : Reach
{
    private readonly Audience?[] audiences = new Audience?[start.Count];

    public Topology Links { get; private set; } = start;

    public override Audience Around(int node, long now)
    {
        if (audiences[node] is null)
        {
            int[] hearers = [.. Links.Neighbours(new NodeId(node)).Select(hearer => hearer.Index)];
            audiences[node] = new Audience(hearers, hearers.Length);
        }

        return audiences[node]!;
    }

    public override double SquaredDistance(int one, int another, long now) => 1;

    /// <summary>False if the link is already as wanted.</summary>
    public bool Apply(LinkChange change)
    {
        if (Links.AreLinked(change.One, change.Another) == change.Up)
        {
            return false;
        }

        Links = Links.Toggle(change.One, change.Another);
        audiences[change.One.Index] = audiences[change.Another.Index] = null;
        return true;
    }
}
