namespace Fluxoid.Spectra;

/// <summary>The oscillator states for one ξ: where they sit, their frequency, and how many to start with.</summary>
internal readonly record struct OscillatorAxis(double Centre, double Frequency, int States);

/// <summary>
/// A first guess of the basis, from the phase space that the wanted levels fill. Its factors were tuned for speed; the
/// basis then grows until the levels settle, so no result depends on them.
/// </summary>
internal sealed class FirstBasis
{
    /// <summary>
    /// A well that is nearly flat at its bottom still has walls, as stiff as this share of its unstrained frequency.
    /// </summary>
    private const double SoftestShare = 0.3;

    /// <summary>
    /// Wells that span this many times the widest one's width count as several, and need as many more states.
    /// </summary>
    private const double SeveralWells = 1.3;

    /// <summary>A well lies slanted to an axis if its shadow there is this many times its width along it.</summary>
    private const double Slanted = 1.5;

    /// <summary>With many modes in one well, each starts with this many states fewer, as all multiply.</summary>
    private const int ManyModesSaving = 2;

    /// <summary>Added to each charge's variance, so that a light island keeps a few charge states.</summary>
    private const double LeastChargeVariance = 0.2;

    /// <summary>Far past any basis that can be solved; it only keeps the count within an integer.</summary>
    private const double MostStates = 1e6;

    private readonly QuantumProblem problem;
    private readonly Wells wells;

    /// <summary>
    /// A level falls off as exp(-action) past its turning points, and its error goes as the square of what is cut off.
    /// </summary>
    private readonly double tailAction;

    public FirstBasis(QuantumProblem problem, Wells wells, double tolerance)
    {
        this.problem = problem;
        this.wells = wells;
        tailAction = 0.5 * Math.Log(1 / tolerance);
        Axes = new(problem, wells.Lowest);
        double[] unstrained = problem.Freedom.Extended > 0 ? problem.UnstrainedStiffness : [];
        Oscillators = Arrays.Fill(problem.Freedom.Extended, k => Cover(Axes.Moves[k], Axes.Duals[k], unstrained));
        ChargeSpread = SpreadOfCharges();
    }

    public SeparatedAxes Axes { get; }
    public OscillatorAxis[] Oscillators { get; }

    /// <summary>The charge basis is the ellipsoid nᵀ ChargeSpread⁻¹ n ≤ 1.</summary>
    public double[] ChargeSpread { get; }

    /// <summary>With three coordinates or more a spare state is dear, so the guess is tight.</summary>
    private bool IsLarge => problem.Freedom.Dynamic > 2;

    /// <summary>
    /// The oscillator whose states fill the box of position and momentum that holds every well's levels.
    /// </summary>
    private OscillatorAxis Cover(double[] move, double[] dual, double[] unstrained)
    {
        double softest = SoftestShare * Math.Sqrt(Dense.Form(unstrained, move, move));
        double low = double.PositiveInfinity;
        double high = double.NegativeInfinity;
        double momentum = 0;
        double widest = 0;
        foreach (var well in wells.Kept)
        {
            double frequency = Math.Max(Math.Sqrt(Math.Abs(Dense.Form(well.Hessian, move, move))), softest);
            if (IsLarge && well != wells.Lowest && well.Level > wells.Ceiling + 0.5 * frequency)
                continue;

            double place = Dense.Dot(
                dual,
                Dense.Difference(well.Place, wells.Lowest.Place).AsSpan(problem.Freedom.Periodic)
            );
            double fastest = Math.Sqrt(2 * (Math.Max(0, wells.TopLevel - well.Level) + tailAction * frequency));
            double shadow = problem.Freedom.Periodic > 0 ? Shadow(well, dual, unstrained) : 0;
            double halfWidth = shadow > Slanted * fastest / frequency ? shadow : fastest / frequency;
            low = Math.Min(low, place - halfWidth);
            high = Math.Max(high, place + halfWidth);
            momentum = Math.Max(momentum, fastest);
            widest = Math.Max(widest, 2 * halfWidth);
        }

        double states = momentum * (high - low) / 4;
        bool spansSeveral = high - low > SeveralWells * widest;
        if (spansSeveral && !IsLarge)
            states *= SeveralWells;

        // About a single well, oscillator states have the right tails by themselves.
        if (!spansSeveral && IsLarge)
            states -= 0.5 * tailAction;
        if (problem.Freedom.Extended > ExactSolver.MostCoordinates)
            states = Math.Max(states - ManyModesSaving, Math.Min(states, ManyModesSaving));
        return new((low + high) / 2, 2 * momentum / (high - low), (int)Math.Min(MostStates, 2 + states));
    }

    /// <summary>How far a well's levels reach along a ξ, with the other coordinates free to follow.</summary>
    private double Shadow(Well well, double[] dual, double[] unstrained)
    {
        var (frequencies, shapes) = problem.Oscillators(
            Dense.Moved(well.Hessian, SoftestShare * SoftestShare, unstrained)
        );
        double height = Math.Max(0, wells.TopLevel - well.Level);
        var squares = frequencies.Zip(shapes, (f, shape) =>
            Maths.Square(Dense.Dot(dual, shape.AsSpan(problem.Freedom.Periodic)) / f) * 2 * (height + tailAction * f)
        );
        return Math.Sqrt(squares.Sum());
    }

    /// <summary>The charges' covariance in the lowest well, widened for the excited levels and for the tails.</summary>
    private double[] SpreadOfCharges()
    {
        int periodic = problem.Freedom.Periodic;
        if (periodic == 0)
            return [];
        var (frequencies, shapes) = problem.Oscillators(wells.Lowest.Hessian);
        double[] mass = Spectra.Oscillators.Inverse(
            problem.Charging().Map(entry => 8 * entry),
            problem.Freedom.Dynamic
        );
        var charges = shapes.Map(shape => Dense.Times(mass, shape));
        var variances = frequencies.Map(frequency => frequency / 2 + wells.Span / (2 * tailAction));
        return Dense.Matrix(periodic, (a, b) =>
        {
            double covariance = charges.Select((charge, k) => charge[a] * charge[b] * variances[k]).Sum();
            return 4 * tailAction * ((a == b ? LeastChargeVariance : 0) + covariance);
        });
    }
}
