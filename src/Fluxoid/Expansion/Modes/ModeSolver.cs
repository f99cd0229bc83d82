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
    /// A coordinate below this share of a vector's largest may be zero by symmetry, and has no sure sign.
    /// </summary>
    private const double SureSignShare = 1e-6;

    public static readonly Concern Degenerate = new(
        WarningKind.Degenerate,
        "some modes are degenerate: any mixture of them is a mode too, and their participations and couplings "
            + "depend on the choice"
    );

    private static readonly Concern Unsettled = new(
        WarningKind.NoValue,
        "the modes could not be found: the state is too nearly flat, or too many of them are equal"
    );

    private readonly ModeBasis basis = layout.Pattern is { } pattern
        ? new SparseModes(layout, pattern)
        : new DenseModes(layout);
    private readonly Dictionary<int, Perturbation> series = [];

    /// <summary>The modes whose vectors have been given their signs at this point.</summary>
    private readonly HashSet<int> oriented = [];
    private ModeErrors? errors;

    public ModeLayout Layout => layout;

    /// <summary>The kernel's outputs at the point to solve.</summary>
    public double[] Outputs { get; } = new double[layout.Outputs];

    private Machine Machine => field ??= new(layout.Kernel, 1);

    public double[] Solve(Point point)
    {
        Machine.Run([.. point.Inputs, .. point.State], Outputs);
        var answers = Arrays.Fill(layout.Requests.Length, _ => double.NaN);
        if (point.IsStable)
            Answer(answers, point.Log, point.Signs, null);
        return answers;
    }

    /// <summary>Answers every request from the <see cref="Outputs"/>.</summary>
    public void Answer(double[] answers, PointLog log, ModeSigns? signs, NearbyErrors? nearby)
    {
        if (!basis.TrySolve(Outputs))
        {
            log.Report(Unsettled);
            return;
        }
        series.Clear();
        oriented.Clear();
        errors = null;
        for (int r = 0; r < answers.Length; r++)
        {
            if (layout.Requests[r] is ModeRequest.Series term)
                answers[r] = Answer(term, log, signs);
            else
                answers[r] = nearby?.Recall(r, Outputs, basis.Values) ?? Estimate(r, nearby);
        }
    }

    private double Estimate(int request, NearbyErrors? nearby)
    {
        ErrorEstimate estimate = layout.Requests[request] switch
        {
            ModeRequest.KerrError kerr when IsResolved(kerr.Second) => Errors().OfKerr(kerr.First, kerr.Second),
            ModeRequest.CouplingError coupling when IsResolved(coupling.Mode) => new(
                Errors().OfCouplings(coupling.Mode)
            ),
            ModeRequest.Series => throw new UnreachableException(),
            _ => new(double.NaN),
        };
        nearby?.Remember(request, estimate, Outputs, basis.Values);
        return estimate.Size;
    }

    private double Answer(ModeRequest.Series request, PointLog log, ModeSigns? signs)
    {
        int mode = request.Mode;
        if (!IsResolved(mode))
        {
            log.Report(
                new Concern(
                    WarningKind.NoValue,
                    $"mode {mode + 1} is over 300,000 times faster than the lowest, too fast to compute; a tiny "
                        + "capacitance makes it"
                )
            );
            return double.NaN;
        }

        if (request.Coordinate is not { } coordinate)
            return request.Orders.IsNone ? basis.Values[mode] : SeriesOf(mode, signs).ValueDerivative(request.Orders);
        if (coordinate == 0 && basis.IsDegenerate(mode))
            log.Report(Degenerate);
        return request.Orders.IsNone
            ? Oriented(mode, signs)[coordinate]
            : SeriesOf(mode, signs).VectorDerivative(request.Orders, coordinate);
    }

    private bool IsResolved(int mode) => basis.Values[mode] >= SmallestShare * basis.Values[0];

    private Perturbation SeriesOf(int mode, ModeSigns? signs)
    {
        if (!series.ContainsKey(mode))
            series[mode] = Expand(mode, Oriented(mode, signs));
        return series[mode];
    }

    private Perturbation Expand(int mode, double[] vector) =>
        new(
            basis.Values[mode],
            vector,
            [.. basis.Vectors.Where((_, k) => k != mode && basis.AreEqual(k, mode))],
            (order, x) => layout.Capacitance.Apply(Outputs, order, x),
            (order, x) => layout.Stiffness.Apply(Outputs, order, x),
            rest => basis.Resolve(mode, rest)
        );

    /// <summary>The port's phase rises with a mode; failing that, its first large coordinate does.</summary>
    private double[] Oriented(int mode, ModeSigns? signs)
    {
        double[] vector = basis.Vectors[mode];
        if (!oriented.Add(mode))
            return vector;
        double atPort = layout.PortCoordinate >= 0 ? vector[layout.PortCoordinate] : 0;
        if (SignOf(vector.AsSpan(0, layout.Coordinates.Count), atPort) < 0)
            Dense.Scale(vector, -1);
        signs?.Align(mode, vector);
        return vector;
    }

    /// <summary>The sign of a mode's phase at the port, or if that is in doubt of its first large one.</summary>
    public static double SignOf(ReadOnlySpan<double> phases, double atPort)
    {
        double largest = Dense.Largest(phases);
        if (Math.Abs(atPort) > SureSignShare * largest)
            return Math.Sign(atPort);
        foreach (double phase in phases)
        {
            if (Math.Abs(phase) > 0.5 * largest)
                return Math.Sign(phase);
        }
        return 1;
    }

    private ModeErrors Errors() =>
        errors ??= new(
            new(
                Arrays.Fill(basis.Values.Length, k =>
                    IsResolved(k) ? NormalModes.FrequencyOf<Real>(basis.Values[k]).Value : double.PositiveInfinity
                ),
                basis.Vectors.Map(vector => layout.Nonlinear.Map(b => ShiftOf(b, vector))),
                layout.Taylor(Outputs)
            )
            {
                Unseen = basis.UnseenVariances(layout.Nonlinear),
            }
        );

    private double ShiftOf(int branch, double[] vector)
    {
        double shift = 0;
        foreach (var (coordinate, sign) in layout.Coordinates.Row(branch))
            shift += sign * vector[coordinate];
        return shift;
    }
}
