using System.Globalization;

namespace Manet.Model;

/// <summary>
/// What it costs each node to send to each other. A cost belongs to the pair, so it outlasts the link.
/// </summary>
/// <param name="Stated">For each sender, the costs that were stated. Any other is 1.</param>
/// <param name="Fault">
/// Why a file's weights are no costs, if they are not. They may be signal strengths, so only a protocol that reads a
/// cost is refused.
/// </param>
internal readonly record struct LinkCosts(NodeMap<NodeMap<double>> Stated, string? Fault = null)
{
    public const double Most = 1e9;

    /// <exception cref="InputException">There is a <see cref="Fault"/>.</exception>
    public double this[NodeId from, NodeId to] =>
        Fault is not null ? throw new InputException(Fault)
        : Stated[from].TryGet(to, out double cost) ? cost
        : 1;

    /// <summary>Each stated cost. One that is the same both ways comes once, lower id first.</summary>
    public IEnumerable<(NodeId From, NodeId To, bool TwoWay, double Cost)> All
    {
        get
        {
            var stated = Stated;
            return from sender in stated
                from link in sender.Value
                let twoWay = stated[link.Key][sender.Key] == link.Value
                where !twoWay || sender.Key.Index < link.Key.Index
                select (sender.Key, link.Key, twoWay, link.Value);
        }
    }

    public static bool IsCost(double cost) => cost is > 0 and <= Most;

    public static string NoCost(string text) =>
        FormattableString.Invariant($"'{text}' is not a cost, which is a number above 0 and at most {Most:N0}");

    /// <exception cref="InputException">The text is not a cost.</exception>
    public static double Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double cost) && IsCost(cost)
            ? cost
            : throw new InputException(NoCost(text));

    public static string Text(double cost) => cost.ToString(CultureInfo.InvariantCulture);

    public int Whole(NodeId from, NodeId to, int unit) =>
        (int)Math.Clamp(Math.Round(this[from, to] * unit, MidpointRounding.AwayFromZero), 1, Most);

    public bool IsStated(NodeId from, NodeId to) => Stated[from].Contains(to);

    public LinkCosts With(NodeId from, NodeId to, double cost) =>
        this with
        {
            Stated = Stated.Set(from, Stated[from].Set(to, cost)),
        };

    /// <summary>The stated costs as <c>--cost</c> spells them.</summary>
    public IEnumerable<string> Describe(NodeNames names) =>
        All.Select(link => $"{names[link.From]}{(link.TwoWay ? '-' : '>')}{names[link.To]}={Text(link.Cost)}");
}
