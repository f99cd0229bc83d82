namespace Fluxoid.Numerics;

/// <summary>
/// Rayleigh-Schrödinger series of one solution of A v = λ B v with vᵀ B v = 1, in any number of parameters. A
/// degenerate solution has a series only while the parameters leave it degenerate; otherwise the result is not a
/// number.
/// </summary>
/// <param name="value">The eigenvalue.</param>
/// <param name="vector">Its vector.</param>
/// <param name="partners">The other vectors of that eigenvalue.</param>
/// <param name="a">Applies a Taylor coefficient of A.</param>
/// <param name="b">Applies a Taylor coefficient of B; null stands for the identity.</param>
/// <param name="resolve">Applies (A - λ B)⁻¹ outside the eigenspace.</param>
internal sealed class Perturbation(
    double value,
    double[] vector,
    IReadOnlyList<double[]> partners,
    Func<Orders, double[], double[]> a,
    Func<Orders, double[], double[]>? b,
    Func<double[], double[]> resolve
)
{
    /// <summary>
    /// A push toward a partner above this share of the whole perturbation splits the level. The share is above the
    /// error of iteratively found vectors.
    /// </summary>
    private const double SplittingShare = 1e-5;

    private readonly Dictionary<Orders, (double Value, double[] Remainder)> values = [];
    private readonly Dictionary<Orders, double[]> vectors = new() { [Orders.None] = vector };

    public double ValueDerivative(Orders orders) => orders.Factorial * Value(orders);

    public double VectorDerivative(Orders orders, int component) => orders.Factorial * Vector(orders)[component];

    private double Value(Orders orders) => orders.IsNone ? value : Solve(orders).Value;

    private double[] Metric(Orders orders, double[] x) =>
        b is not null ? b(orders, x)
        : orders.IsNone ? x
        : new double[x.Length];

    /// <summary>
    /// At each order (A - λ B) v' + rest = λ' B v, where rest holds lower orders only; so λ' = vᵀ rest.
    /// </summary>
    private (double Value, double[] Remainder) Solve(Orders orders)
    {
        if (values.TryGetValue(orders, out var known))
            return known;
        var rest = new double[vector.Length];
        double size = 0;
        foreach (var (outer, inner) in orders.Splits().Where(split => !split.First.IsNone))
        {
            var term = a(outer, Vector(inner));
            size += Dense.Norm(term);
            Dense.AddScaled(rest, 1, term);
            foreach (
                var (ofValue, ofMetric) in outer
                    .Splits()
                    .Where(split => split.First != orders && (b is not null || split.Second.IsNone))
            )
                Dense.AddScaled(rest, -Value(ofValue), Metric(ofMetric, Vector(inner)));
        }
        double noise = SplittingShare * (size + Dense.Norm(rest));
        bool splits = partners.Any(partner => Math.Abs(Dense.Dot(partner, rest)) > noise * Dense.Norm(partner));
        return values[orders] = (splits ? double.NaN : Dense.Dot(vector, rest), rest);
    }

    /// <summary>A Taylor coefficient of the vector.</summary>
    public double[] Vector(Orders orders)
    {
        if (vectors.TryGetValue(orders, out var known))
            return known;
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
