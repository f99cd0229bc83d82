namespace Fluxoid.Numerics;

/// <summary>The mixed orders that some <see cref="Jet"/>s keep, numbered from 0 for the value itself.</summary>
internal sealed class JetSpace
{
    private readonly List<Orders> orders;

    public JetSpace(IEnumerable<Orders> highest)
    {
        orders = Orders.UpTo(highest);
        Degree = orders.Max(each => each.Parameters.Length);
        Products =
        [
            .. from whole in orders
            from split in whole.Splits()
            where !split.First.IsNone && !split.Second.IsNone
            select (NumberOf(split.First), NumberOf(split.Second), NumberOf(whole)),
        ];
    }

    /// <summary>Values alone.</summary>
    public static JetSpace Plain { get; } = new([]);

    public IReadOnlyList<Orders> All => orders;
    public int Count => orders.Count;

    /// <summary>The most derivatives in one order.</summary>
    public int Degree { get; }

    /// <summary>The pairs of coefficients, neither of them the value, whose product is kept.</summary>
    public (int First, int Second, int Product)[] Products { get; }

    public int NumberOf(Orders some) => orders.IndexOf(some);

    public int[] OfDegree(int degree) => Arrays.Where(Count, number => orders[number].Parameters.Length == degree);
}
