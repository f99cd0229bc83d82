namespace Fluxoid.Numerics;

/// <summary>A mixed derivative: the numbers of the parameters, with repeats, as sorted characters.</summary>
internal readonly record struct Orders(string Parameters)
{
    public static Orders None => new("");
    public bool IsNone => Parameters.Length == 0;
    public IEnumerable<(int Parameter, int Order)> Each =>
        Parameters.CountBy(c => c).Select(pair => ((int)pair.Key, pair.Value));
    public double Factorial => Each.Aggregate(1.0, (product, each) => product * Maths.Factorial(each.Order));

    public Orders Plus(int parameter, int order) =>
        new(string.Concat((Parameters + new string((char)parameter, order)).Order()));

    /// <summary>Every way to write this as the sum of two.</summary>
    public List<(Orders First, Orders Second)> Splits()
    {
        List<(Orders First, Orders Second)> splits = [(None, None)];
        foreach (var (parameter, order) in Each)
        {
            splits =
            [
                .. from split in splits
                from share in Enumerable.Range(0, order + 1)
                select (split.First.Plus(parameter, share), split.Second.Plus(parameter, order - share)),
            ];
        }
        return splits;
    }

    /// <summary>The given orders and all below them, starting with none.</summary>
    public static List<Orders> UpTo(IEnumerable<Orders> highest) =>
        [.. highest.SelectMany(orders => orders.Splits()).Select(split => split.First).Prepend(None).Distinct()];
}
