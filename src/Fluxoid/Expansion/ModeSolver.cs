using System.Diagnostics;

namespace Fluxoid.Expansion;

/// <summary>Solves the mode problem at one point after another, with derivatives by perturbation theory.</summary>
internal sealed class ModeSolver(ModeLayout layout) : IEigenSolver
{
    /// <summary>
    /// Each μ is found to about ε times the largest, so below this share of that it has under five digits.
    /// </summary>
    private const double SmallestShare = 1e-11;

    /// <summary>
    /// Two μ are equal if they differ by less than these shares of their own size and of the largest.
    /// </summary>
    private const double SameShare = 1e-10;
    private const double SameShareOfLargest = 1e-14;

    /// <summary>
    /// A coordinate below this share of a vector's largest may be zero by symmetry, and has no sure sign.
    /// </summary>
    private const double SureSignShare = 1e-6;

    private static readonly Concern Degenerate = new(
        WarningKind.Degenerate,
        "some modes are degenerate: any mixture of them is a mode too, and their participations and couplings "
            + "depend on the choice"
    );

    private readonly Machine machine = new(layout.Kernel, 1);
    private readonly double[] outputs = new double[layout.Outputs];
    private readonly Dictionary<int, Perturbation> series = [];

    /// <summary>Each direction's μ, largest first, and its vector.</summary>
    private double[] values = [];
    private double[][] vectors = [];
    private ModeErrors? errors;

    public double[] Solve(Point point)
    {
        machine.Run([.. point.Inputs, .. point.State], outputs);
        return point.IsStable && TryDiagonalise()
            ? layout.Requests.Map(request => Answer(request, point))
            : layout.Requests.Map(_ => double.NaN);
    }

    private bool TryDiagonalise()
    {
        int size = layout.Coordinates.Count;
        var negated = layout.Capacitance.Full(outputs);
        Dense.Scale(negated, -1);
        var found = SymmetricEigen.Generalised(negated, layout.Stiffness.Full(outputs), size, size);
        if (found.Values.Length < size)
            return false;

        values = Arrays.Fill(size, k => k < layout.Modes ? -found.Values[k] : 0);
        vectors = found.Vectors;
        series.Clear();
        errors = null;
        return true;
    }

    private double Answer(ModeRequest request, Point point) =>
        request switch
        {
            ModeRequest.Series term => Answer(term, point),
            ModeRequest.KerrError kerr => IsResolved(kerr.Second)
                ? Errors().OfKerr(kerr.First, kerr.Second)
                : double.NaN,
            ModeRequest.CouplingError coupling => IsResolved(coupling.Mode)
                ? Errors().OfCouplings(coupling.Mode)
                : double.NaN,
            _ => throw new UnreachableException(),
        };

    private double Answer(ModeRequest.Series request, Point point)
    {
        int mode = request.Mode;
        if (!IsResolved(mode))
        {
            point.Log.Report(
                new Concern(
                    WarningKind.NoValue,
                    $"mode {mode + 1} is over 300,000 times faster than the lowest, too fast to compute; a tiny "
                        + "capacitance makes it"
                )
            );
            return double.NaN;
        }

        if (request.Coordinate is null && request.Orders.IsNone)
            return values[mode];
        if (!series.ContainsKey(mode))
            series[mode] = Expand(mode, point);
        if (request.Coordinate is not { } coordinate)
            return series[mode].ValueDerivative(request.Orders);
        if (coordinate == 0 && Partners(mode).Count > 0)
            point.Log.Report(Degenerate);
        return series[mode].VectorDerivative(request.Orders, coordinate);
    }

    private bool IsResolved(int mode) => values[mode] >= SmallestShare * values[0];

    private bool AreEqual(int a, int b) =>
        Math.Abs(values[a] - values[b]) <= SameShare * values[b] + SameShareOfLargest * values[0];

    private List<double[]> Partners(int mode) => [.. vectors.Where((_, k) => k != mode && AreEqual(k, mode))];

    private Perturbation Expand(int mode, Point point)
    {
        ChooseSign(vectors[mode]);
        point.Signs?.Align(mode, vectors[mode]);
        return new(
            values[mode],
            vectors[mode],
            Partners(mode),
            (order, x) => layout.Capacitance.Apply(outputs, order, x),
            (order, x) => layout.Stiffness.Apply(outputs, order, x),
            rest => Resolve(mode, rest)
        );
    }

    /// <summary>The port's phase rises with a mode; failing that, its first large coordinate does.</summary>
    private void ChooseSign(double[] vector)
    {
        double largest = Dense.Largest(vector);
        double atPort = layout.PortCoordinate >= 0 ? vector[layout.PortCoordinate] : 0;
        double telling =
            Math.Abs(atPort) > SureSignShare * largest ? atPort : Array.Find(vector, x => Math.Abs(x) > 0.5 * largest);
        if (telling < 0)
            Dense.Scale(vector, -1);
    }

    /// <summary>(C - μ K)⁻¹ outside a mode's own eigenspace.</summary>
    private double[] Resolve(int mode, double[] rest)
    {
        var change = new double[rest.Length];
        for (int k = 0; k < values.Length; k++)
        {
            if (!AreEqual(k, mode))
                Dense.AddScaled(change, Dense.Dot(vectors[k], rest) / (values[k] - values[mode]), vectors[k]);
        }
        return change;
    }

    private ModeErrors Errors() =>
        errors ??= new(
            new(
                Arrays.Fill(values.Length, k =>
                    IsResolved(k) ? 1 / (Math.Tau * Math.Sqrt(values[k])) : double.PositiveInfinity
                ),
                vectors.Map(vector => layout.Nonlinear.Map(b => ShiftOf(b, vector))),
                layout.Taylor(outputs)
            )
        );

    private double ShiftOf(int branch, double[] vector)
    {
        double shift = 0;
        foreach (var (coordinate, sign) in layout.Coordinates.Row(branch))
            shift += sign * vector[coordinate];
        return shift;
    }
}
