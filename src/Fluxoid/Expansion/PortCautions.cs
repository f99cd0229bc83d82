namespace Fluxoid.Expansion;

/// <summary>
/// The tests of the port's approximate quantities. Each can fail in three ways: zero-point motion reaches the higher
/// orders, another mode takes part, or another well is near. docs/warnings.md has the formulas.
/// </summary>
/// <param name="model">The circuit about an equilibrium.</param>
/// <param name="port">Its expansion.</param>
/// <param name="wellGap">How far the next well lies above this one.</param>
internal sealed class PortCautions(LocalModel model, PortExpansion port, Term wellGap)
{
    private const string HigherOrders = "zero-point motion reaches the potential's higher orders";
    private const string AnotherMode = "the port moves with another mode of the circuit";

    private const string ThroughAnotherMode = "the parameter acts on the port through another mode";

    /// <summary>
    /// A slope of f below this share of f, over its parameter's unit, may be all rounding error, as at a sweet spot.
    /// </summary>
    private const double NegligibleSlope = 1e-9;

    private Anharmonicity<Term>? oscillator;

    /// <summary>Null if the circuit has only the one mode.</summary>
    private OtherModes? Others =>
        model.Netlist.Capacitances.Modes > 1 || model.Netlist.IsOpenOrDistributed ? field ??= new(model, port) : null;

    private Anharmonicity<Term> Oscillator => oscillator ??= Expand();

    /// <summary>Null if no other mode puts zero-point motion on the port's elements.</summary>
    private InnerMotion? Inner => Others is null ? null : field ??= new(model, port);

    private WrittenLaws Written => field ??= new(model, port);

    /// <summary>
    /// f01 = f + kerr. Where the Kerr's two terms cancel, the next order does not, so both count. The higher orders and
    /// phase slips grow with a junction's spread, and triple the sum where EJ is near 2 EC.
    /// </summary>
    private Term FrequencyError
    {
        get
        {
            Term leading = (12 * Term.Abs(port.Rate(4)) + Oscillator.CubicKerr) * (1 / port.Frequency);
            Term later = HasOnlyPlainLaws ? 0 : (Oscillator.LaterShift + Written.FrequencyShift) / port.Frequency;
            return leading * (1 + 2 * Term.Square(port.JunctionSpread)) + later + (Inner?.FrequencyShift ?? 0);
        }
    }

    /// <summary>
    /// A plain junction's higher derivatives are no larger than its lower ones; any other law's can be.
    /// </summary>
    private bool HasOnlyPlainLaws =>
        model
            .Network.Branches.Index()
            .All(each =>
                each.Item.Law.IsSinusoidal || !each.Item.Law.IsNonlinear || port.Participation(each.Index).IsZero
            );

    /// <summary>The share by which normal ordering changes a coefficient.</summary>
    private Term Ordering
    {
        get
        {
            Term ofJunctions = Term.Square(port.JunctionSpread);
            if (HasOnlyPlainLaws)
                return 0.5 * ofJunctions;
            Term[] spreads = port.Path(1).Map(share => share * port.PhaseSpread);
            return 0.5 * Term.Max(ofJunctions, model.Taylor.MeanVariance(spreads, spreads.Map(Term.Square)));
        }
    }

    public IEnumerable<Caution> OfFrequency()
    {
        yield return new(Concern.Approximation("f", HigherOrders, "ask for level(1), or the spectrum"), FrequencyError);
        yield return Caution.OfOtherWell("f", wellGap, port.Frequency);
        if (Others is { } others)
            yield return new(
                Concern.Approximation("f", AnotherMode, "ask for mode(k)"),
                AtResonance(others.FrequencyShift),
                Caution.TrustedShift
            );
    }

    public IEnumerable<Caution> OfKerr()
    {
        const SizeWording Wording = SizeWording.ShareOfTerms;
        Term ownError =
            Oscillator.KerrError + Written.KerrShift / Oscillator.KerrScale + (Inner?.KerrError(Oscillator) ?? 0);
        yield return new(
            Concern.Approximation("kerr", HigherOrders, "ask for level(2) - 2 * level(1), or the spectrum", Wording),
            ownError
        );
        yield return Caution.OfOtherWell("kerr", wellGap, 2 * port.Frequency);
        if (Others is not { } others)
            yield break;

        // The two errors may add, so the larger one answers for both.
        Term modeError = AtResonance(Term.Abs(others.Kerr - port.Kerr) / Oscillator.KerrScale);
        Term both = Mask.Less(ownError, Term.Max(modeError, Caution.TrustedError))
            .Choose(modeError + ownError, modeError);
        yield return new(Concern.Approximation("kerr", AnotherMode, "ask for self_kerr(k)", Wording), both);
    }

    /// <summary>
    /// For the coefficient of (a + a†)ⁿ. Normal ordering weakens a junction's terms by half its phase's variance, and
    /// the spread changes with the frequency; the cubic term also makes such a coefficient from lower ones. One that
    /// symmetry makes zero stays so.
    /// </summary>
    public IEnumerable<Caution> OfRate(string quantity, int n, Term rate) =>
        OfRate(quantity, n)
            .Select(caution => caution with { Size = Mask.Less(0, Term.Abs(rate)).Choose(caution.Size, 0) });

    private IEnumerable<Caution> OfRate(string quantity, int n)
    {
        Term ordering = Ordering + (Inner?.Softening ?? 0);
        Term error = Term.Max(ordering, Term.Abs(ordering + 0.5 * n * port.Kerr / port.Frequency));
        error = Term.Max(error, 0.25 * n * Oscillator.CubicKerr / port.Frequency);
        yield return new(
            Concern.Approximation(
                quantity,
                HigherOrders,
                "ask for level(k) and phase_element(i, j), or for the exact uN"
            ),
            error
        );
        foreach (var caution in OfOtherModes(quantity, n))
            yield return caution;
    }

    /// <summary>
    /// For a normal-ordered coefficient of n operators. It has the zero-point motion, but rests on the bare frequency.
    /// </summary>
    public IEnumerable<Caution> OfSupercoefficient(string quantity, int n) =>
        [
            new(Concern.Approximation(quantity, HigherOrders, "ask for quasi_level or rate"), 0.5 * n * FrequencyError),
            Caution.OfOtherWell(quantity, wellGap, port.Frequency),
            .. OfOtherModes(quantity, n),
        ];

    private IEnumerable<Caution> OfOtherModes(string quantity, int n)
    {
        if (Others is { } others)
            yield return new(
                Concern.Approximation(quantity, AnotherMode, "ask for coupling(i, j, k) and mode_zpf(k, X)"),
                AtResonance(others.RateError(n))
            );
    }

    /// <summary>For a zero-point spread, which goes as the root of the true frequency or of its inverse.</summary>
    public IEnumerable<Caution> OfSpread(string quantity)
    {
        yield return new(
            Concern.Approximation(quantity, HigherOrders, "ask for phase_element(0, 1) or charge_element(0, 1)"),
            0.5 * FrequencyError
        );
        yield return Caution.OfOtherWell(quantity, wellGap, port.Frequency);
        if (Others is { } others)
            yield return new(
                Concern.Approximation(quantity, AnotherMode, "ask for mode_zpf(k, X)"),
                AtResonance(others.RateError(1))
            );
    }

    /// <summary>For a dephasing time, given as a function of the frequency that dephases.</summary>
    public IEnumerable<Caution> OfDephasing(Func<Term, Term> timeOf)
    {
        const string Name = "dephasing";
        const string Advice = "give it level(1) as its third argument";

        // f01 = f + kerr, and a rate is the size of a slope, so it changes by at most the Kerr's own rate.
        // The Kerr's error may vary as fast as the Kerr does.
        Term change = timeOf(port.Frequency) / timeOf(port.Kerr);
        Term error = Term.Max(change * (1 + 2 * Oscillator.KerrError), FrequencyError);
        yield return new(Concern.Approximation(Name, HigherOrders, Advice), error);
        yield return Caution.OfOtherWell(Name, wellGap, port.Frequency);
        if (Others is { } others)
            yield return new(
                Concern.Approximation(Name, AnotherMode, "give it mode(k) as its third argument"),
                AtResonance(Term.Max(others.RateError(2), timeOf(port.Frequency) / timeOf(others.Pull)))
            );
    }

    /// <summary>
    /// For a derivative of f. A small shift can have a large slope, as when a flux tunes a neighbouring mode.
    /// </summary>
    /// <param name="quantity">What the derivative is called.</param>
    /// <param name="slopeOf">Takes that derivative of a frequency, over one unit of each parameter.</param>
    public IEnumerable<Caution> OfSlope(string quantity, Func<Term, Term> slopeOf)
    {
        if (Others is not { } others)
            yield break;
        Term slope = Term.Max(Term.Abs(slopeOf(port.Frequency)), NegligibleSlope * port.Frequency);
        yield return new(
            Concern.Approximation(quantity, ThroughAnotherMode, "ask for the derivative of mode(k)"),
            Term.Abs(slopeOf(others.Pull)) / slope
        );
    }

    /// <summary>
    /// Right on another mode the driven response has no value, though f has; the error is then as large as any.
    /// </summary>
    private Term AtResonance(Term error) =>
        Mask.Less(0, port.Frequency).Choose(Mask.Less(-1, error).Choose(error, 1), 0);

    private Anharmonicity<Term> Expand()
    {
        var taylor = model.Taylor;
        Term[] a = port.Path(1);
        Term[] b = port.Path(2);
        Term[] c = port.Path(3);
        Term g5 = Term.Power(port.PhaseSpread, 5) * Term.Sum(taylor.FifthOrderEnergies(a, b));
        Term g6 = Term.Power(port.PhaseSpread, 6) * Term.Sum(taylor.SixthOrderEnergies(a, b, c));
        Term g8 = Term.Power(port.PhaseSpread, 8) * Term.Sum(taylor.EighthDerivatives(a)) / Maths.Factorial(8);
        return new(port.Frequency, port.Rate(3), port.Rate(4), g5, g6, g8);
    }
}
