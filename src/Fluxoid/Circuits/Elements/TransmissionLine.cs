using Fluxoid.Expressions;

namespace Fluxoid.Circuits;

/// <summary>
/// A lossless TEM line between its two nodes, over the ground. Statically it is the inductance Z0 × delay.
/// </summary>
internal sealed class LineElement()
    : ElementType(
        "line",
        [Impedance, Delay],
        [new(Impedance, Impedance, Units.Ohms), new(Delay, Delay, Units.Seconds), Flux]
    )
{
    private const string Impedance = "Z0";
    private const string Delay = "delay";

    public override bool YieldsToCells => true;

    public override Device Make(ElementValues values)
    {
        if (values.IsZero(Delay))
            return values.Short(Delay);
        values.Expect(Impedance, Plausible.Impedance);
        values.Expect(Delay, Plausible.Delay);
        Term delay = values.Positive(Delay);
        return new(new InductorLaw<Term>(1 / (values.Positive(Impedance) * delay))) { Delay = delay };
    }
}

/// <summary>A branch that is a line.</summary>
internal readonly record struct TransmissionLine(int Branch, Term Delay)
{
    /// <summary>
    /// Its capacitance as it acts on a slow motion, in which the phase runs straight from end to end: C (a² + ab + b²)
    /// / 3 is half of C on each end, less a sixth between them.
    /// </summary>
    public IEnumerable<Capacitor> SlowCapacitors(Branch<Term> branch, int ground)
    {
        Term whole = Term.Square(Delay) * branch.Law.Strength;
        yield return new(branch.From, ground, whole / 2, 0, -1) { IsOfLine = true };
        yield return new(branch.To, ground, whole / 2, 0, -1) { IsOfLine = true };
        yield return new(branch.From, branch.To, -whole / 6, branch.Flux, -1) { IsOfLine = true };
    }
}
