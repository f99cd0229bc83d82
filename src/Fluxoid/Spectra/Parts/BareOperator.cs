using System.Numerics;

namespace Fluxoid.Spectra;

/// <summary>An operator's element into one bare level.</summary>
internal readonly record struct BareElement(int Level, Complex Value, double Size);

/// <summary>What an operator makes of one bare level.</summary>
/// <param name="Elements">Its elements, the largest first.</param>
/// <param name="Whole">The squared length of the result.</param>
/// <param name="Leftover">The squared length of what lies outside the bare levels that are kept.</param>
internal sealed record BareColumn(BareElement[] Elements, double Whole, double Leftover);

/// <summary>An operator of one subsystem, as a matrix whose columns are made when they are first needed.</summary>
/// <param name="states">The bare levels that it acts on.</param>
/// <param name="apply">What it makes of a vector of the subsystem's own basis.</param>
/// <param name="project">A vector's amplitude on each bare level.</param>
internal sealed class BareOperator(
    double[][] states,
    Converter<double[], double[]> apply,
    Func<double[], Complex[]> project
)
{
    /// <summary>An element, or a leftover's square, below this share of its column is rounding error.</summary>
    private const double NoiseShare = 1e-13;

    private readonly BareColumn?[] made = new BareColumn?[states.Length];

    public BareColumn this[int level] => made[level] ??= Make(level);

    public double[] Apply(double[] x) => apply(x);

    private BareColumn Make(int level)
    {
        double[] vector = apply(states[level]);
        double whole = Dense.Dot(vector, vector);
        double inside = 0;
        List<BareElement> elements = [];
        foreach (var (row, value) in project(vector).Index())
        {
            double square = Maths.SquaredSize(value);
            inside += square;
            if (!(square <= NoiseShare * NoiseShare * whole))
                elements.Add(new(row, value, Math.Sqrt(square)));
        }
        elements.Sort((a, b) => b.Size.CompareTo(a.Size));
        return new([.. elements], whole, Math.Max(0, (1 - NoiseShare) * whole - inside));
    }
}
