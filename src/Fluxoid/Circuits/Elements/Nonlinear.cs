using Fluxoid.Expressions;

namespace Fluxoid.Circuits;

/// <summary>An element whose energy the user writes as an expression of the phase x.</summary>
internal sealed class NonlinearElement()
    : ElementType(
        "nonlinear",
        [Energy],
        [
            new(Energy, Energy, null),
            new(Periodic, Periodic, null),
            new(Range, Range, Units.Radian),
            .. Capacitance,
            LossKeys.Quality,
            Flux,
            Count,
        ]
    )
{
    public const string Range = "range";
    private const string Energy = "energy";
    private const string Periodic = "periodic";
    private const string Phase = "x";

    public override bool YieldsToCells => true;

    public override Device Make(ElementValues values)
    {
        bool periodic = IsCalledPeriodic(values);
        if (periodic == values.Has(Range))
        {
            throw values.Error(
                Periodic,
                periodic
                    ? $"{values.Path} has both 'periodic: true' and a range; keep one"
                    : $"{values.Path} needs 'periodic: true' if its energy repeats every 2π, or else a range, as "
                        + "in 'range: 10 rad'"
            );
        }

        var (form, coefficients) = values.Once(() => Compile(values, periodic));
        if (!form.Potential.UsesVariable)
            return VanishedOrRefused(values);
        var law = new FormulaLaw<Term>(form, periodic ? coefficients : [.. coefficients, values.Positive(Range)]);
        if (values.IsZero(law.CurvatureScale) && values.IsZero(law.Current(0)) && !law.IsConstant())
            return values.Open([.. coefficients.Where(values.IsZero)]);
        values.RequireSound(law, Energy);
        return new(law);
    }

    /// <summary>
    /// An energy whose x is multiplied away by a zero parameter is left out, as a junction with no EJ is.
    /// </summary>
    private static Device VanishedOrRefused(ElementValues values)
    {
        if (values.Parameters.Values.ContainsKey(Phase))
            throw values.Error(
                Energy,
                $"the parameter {Phase} hides the phase in the energy of {values.Path}; rename the parameter"
            );
        return values.Written(Energy)!.Names.Contains(Phase)
            ? Device.Open
            : throw values.Error(Energy, $"the energy of {values.Path} must depend on its phase, {Phase}");
    }

    private static bool IsCalledPeriodic(ElementValues values) =>
        values.Written(Periodic)?.Source.ToUpperInvariant() switch
        {
            "TRUE" or "YES" => true,
            null or "FALSE" or "NO" => false,
            _ => throw values.Error(Periodic, $"periodic of {values.Path} must be true or false"),
        };

    /// <summary>
    /// Traces the energy on a tape of its own, differentiates it there, and lifts the three functions off.
    /// </summary>
    private static (FormulaForm Form, Term[] Coefficients) Compile(ElementValues values, bool periodic)
    {
        var binder = new EnergyBinder(values.Parameters, values.Copy);
        Term energy = binder.Bind(values.Written(Energy)!, Units.GHz, $"the energy of {values.Path}");
        var series = Series.Along(binder.Tape, binder.X);
        var coefficients = new List<Term>();
        var routines = Arrays.Fill(3, order =>
            Routine.Lift(binder.Tape, series.Derivative(energy, order), binder.X, coefficients)
        );
        if (!routines[0].IsSmooth)
        {
            throw values.Error(
                Energy,
                $"the energy of {values.Path} is not smooth: abs, sign, min, max and rounding cannot act on {Phase}"
            );
        }
        var form = new FormulaForm(routines[0], routines[1], routines[2], periodic);
        return (form, binder.Tape.Replay(coefficients, symbol => binder.Parameters[symbol]));
    }

    /// <summary>
    /// Knows the parameters, the copy's number and the phase. A parameter that varies becomes a symbol on this tape.
    /// </summary>
    private sealed class EnergyBinder : Binder
    {
        private readonly ParameterScope scope;
        private readonly int? copy;
        private readonly Dictionary<Term, Term> symbols = [];

        public EnergyBinder(ParameterScope scope, int? copy)
        {
            this.scope = scope;
            this.copy = copy;
            X = Tape.Symbol();
        }

        public Tape Tape { get; } = new(Limits.Tape);
        public Term X { get; }

        /// <summary>The netlist's term for each symbol.</summary>
        public Dictionary<Term, Term> Parameters { get; } = [];

        protected override IEnumerable<string> KnownNames => scope.Values.Keys.Append(Phase);

        protected override Value? Lookup(string name)
        {
            if (name == CopyNumber.Name && !scope.Values.ContainsKey(name))
                return new(copy ?? throw Current.Error(CopyNumber.OnlyInCells), Unit.None);
            if (!scope.Values.TryGetValue(name, out var value))
                return name == Phase ? new(X, Unit.None) : null;
            if (value.Term.IsConstant)
                return value;
            if (!symbols.TryGetValue(value.Term, out var symbol))
            {
                symbol = Tape.Symbol();
                symbols[value.Term] = symbol;
                Parameters[symbol] = value.Term;
            }
            return value with { Term = symbol };
        }
    }
}

/// <summary>A user's energy and its two derivatives, as functions of x and some coefficients.</summary>
internal sealed record FormulaForm(Routine Potential, Routine Current, Routine Curvature, bool IsPeriodic)
{
    public LawTraits Traits { get; } =
        LawTraits.Written
        | (IsPeriodic ? LawTraits.Periodic : LawTraits.None)
        | (Potential.IsEven ? LawTraits.Even : LawTraits.None);
}

/// <summary>
/// A user's law. Its values are the form's coefficients and then, unless it is periodic, its range. Beyond the range
/// it goes on as a parabola with the same energy and current at the join. That is no guess at the truth: it lets
/// the solvers find the states that would leave the range, which are then reported and not listed.
/// </summary>
internal sealed class FormulaLaw<T>(FormulaForm form, T[] values) : Law<T>(form.Traits, values)
    where T : struct, IScalar<T>
{
    /// <summary>Where the curvature is sampled for its scale, as shares of π or of a shorter range.</summary>
    private static readonly double[] ScaleSamples = [-0.83, -0.41, 0, 0.29, 0.67];

    public FormulaForm Form => form;
    private T Reach => Values[^1];

    public override T? Range => form.IsPeriodic ? null : Reach;

    public override T Potential(T x)
    {
        if (form.IsPeriodic)
            return form.Potential.Run(x, Values);
        T inside = Clamp(x);
        T excess = Excess(x);
        return form.Potential.Run(inside, Values)
            + excess * form.Current.Run(inside, Values)
            + 0.5 * CurvatureScale * T.Square(excess);
    }

    public override T Current(T x) =>
        form.IsPeriodic ? form.Current.Run(x, Values) : form.Current.Run(Clamp(x), Values) + CurvatureScale * Excess(x);

    public override T Curvature(T x)
    {
        if (form.IsPeriodic)
            return form.Curvature.Run(x, Values);

        // Written from the smaller of the two, so that bounds that straddle the join keep the sign that both share.
        T own = form.Curvature.Run(Clamp(x), Values);
        T shared = T.Min(own, CurvatureScale);
        T isBeyond = T.Less(Reach, T.Abs(x));
        return shared + isBeyond * T.Max(0, CurvatureScale - shared) + (1 - isBeyond) * T.Max(0, own - CurvatureScale);
    }

    public override Law<TOut> With<TOut>(TOut[] newValues) => new FormulaLaw<TOut>(form, newValues);

    protected override T MeasureCurvature()
    {
        T span = form.IsPeriodic ? Math.PI : T.Min(Reach, Math.PI);
        T largest = 0;
        foreach (double share in ScaleSamples)
            largest = T.Max(largest, T.Abs(form.Curvature.Run(share * span, Values)));
        return largest;
    }

    protected override bool HasSameForm(Law<T> other) => form == ((FormulaLaw<T>)other).Form;

    private T Clamp(T x) => T.Min(T.Max(x, -Reach), Reach);

    private T Excess(T x) => T.Max(x - Reach, 0) + T.Min(x + Reach, 0);
}
