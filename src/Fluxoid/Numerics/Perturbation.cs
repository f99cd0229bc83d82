namespace Fluxoid.Numerics;

/// <summary>A mixed derivative: the numbers of the parameters, with repeats, as sorted characters.</summary>
internal readonly record struct Orders(string Parameters)
{
    public static Orders None => new("");

    public bool IsNone => Parameters.Length == 0;

    public IEnumerable<(int Parameter, int Order)> Each => Parameters.CountBy(c => c).Select(pair => ((int)pair.Key, pair.Value));

    public double Factorial => Each.Aggregate(1.0, (product, each) => product * Maths.Factorial(each.Order));

    public Orders Plus(int parameter, int order) => new(string.Concat((Parameters + new string((char)parameter, order)).Order()));

    /// <summary>Every way to write this as the sum of two.</summary>
    public List<(Orders First, Orders Second)> Splits() => Each.Aggregate(new List<(Orders First, Orders Second)> { (None, None) }, (splits, each) =>
        [.. splits.SelectMany(split => Enumerable.Range(0, each.Order + 1).Select(k => (split.First.Plus(each.Parameter, k), split.Second.Plus(each.Parameter, each.Order - k))))]);
}

/// <summary>
/// Rayleigh-Schrödinger series of one solution of A v = λ B v with vᵀ B v = 1, in any number of parameters.
/// A degenerate solution has a series only while the parameters leave it degenerate; otherwise the result is not a number.
/// </summary>
/// <param name="value">The eigenvalue.</param>
/// <param name="vector">Its vector.</param>
/// <param name="partners">The other vectors of that eigenvalue.</param>
/// <param name="a">Applies a Taylor coefficient of A.</param>
/// <param name="b">Applies a Taylor coefficient of B; null stands for the identity.</param>
/// <param name="resolve">Applies (A - λ B)⁻¹ outside the eigenspace.</param>
internal sealed class Perturbation(
    double value, double[] vector, IReadOnlyList<double[]> partners,
    Func<Orders, double[], double[]> a, Func<Orders, double[], double[]>? b, Func<double[], double[]> resolve)
{
    private readonly Dictionary<Orders, (double Value, double[] Remainder)> values = [];
    private readonly Dictionary<Orders, double[]> vectors = new() { [Orders.None] = vector };

    public double ValueDerivative(Orders orders) => orders.Factorial * Value(orders);

    public double VectorDerivative(Orders orders, int component) => orders.Factorial * Vector(orders)[component];

    private double Value(Orders orders) => orders.IsNone ? value : Solve(orders).Value;

    private double[] Metric(Orders orders, double[] x) => b is not null ? b(orders, x) : orders.IsNone ? x : new double[x.Length];

    /// <summary>At each order (A - λ B) v' + rest = λ' B v, where rest holds lower orders only; so λ' = vᵀ rest.</summary>
    private (double Value, double[] Remainder) Solve(Orders orders)
    {
        if (values.TryGetValue(orders, out var known)) return known;
        var rest = new double[vector.Length];
        double size = 0;
        foreach (var (outer, inner) in orders.Splits().Where(split => !split.First.IsNone))
        {
            var term = a(outer, Vector(inner));
            size += Dense.Norm(term);
            Dense.AddScaled(rest, 1, term);
            foreach (var (ofValue, ofMetric) in outer.Splits().Where(split => split.First != orders && (b is not null || split.Second.IsNone)))
                Dense.AddScaled(rest, -Value(ofValue), Metric(ofMetric, Vector(inner)));
        }
        bool splits = partners.Any(partner => Math.Abs(Dense.Dot(partner, rest)) > 1e-5 * Dense.Norm(partner) * (size + Dense.Norm(rest)));
        return values[orders] = (splits ? double.NaN : Dense.Dot(vector, rest), rest);
    }

    /// <summary>A Taylor coefficient of the vector.</summary>
    public double[] Vector(Orders orders)
    {
        if (vectors.TryGetValue(orders, out var known)) return known;
        var (shift, rest) = Solve(orders);
        var change = resolve(rest);
        Dense.Scale(change, double.IsNaN(shift) ? shift : -1);
        double overlap = 0;
        foreach (var (left, others) in orders.Splits().Where(split => split.First != orders))
            foreach (var (right, ofMetric) in others.Splits().Where(split => split.First != orders))
                overlap += Dense.Dot(Vector(left), Metric(ofMetric, Vector(right)));
        Dense.AddScaled(change, -0.5 * overlap, vector);
        return vectors[orders] = change;
    }
}
