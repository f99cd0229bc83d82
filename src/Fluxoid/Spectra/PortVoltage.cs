using Fluxoid.Circuits;

namespace Fluxoid.Spectra;

/// <summary>The port's voltage, with w its phase in the dynamic coordinates.</summary>
/// <param name="Weights">E w, which gives it from the coordinates' charges.</param>
/// <param name="Charging">wᵀ E w: the port's entry of the inverse capacitance, as a charging energy.</param>
internal sealed record PortVoltage(double[] Weights, double Charging)
{
    /// <summary>
    /// A spacing must be this many times the levels' error before a phase element may be divided by it.
    /// </summary>
    private const double ResolvedSpacing = 100;

    public static PortVoltage Of(IStates states) => Of(states.Freedom, states.Charging);

    public static PortVoltage Of(DegreesOfFreedom freedom, double[] charging)
    {
        var (from, to) = freedom.Netlist.Port!.Value;
        Incidence[] row = freedom.Row(from, to);
        int size = freedom.Dynamic;
        var weights = Arrays.Fill(size, a => row.Sum(term => term.Sign * charging[a * size + term.Coordinate]));
        return new(weights, row.Sum(term => term.Sign * weights[term.Coordinate]));
    }

    /// <summary>The port's charge is its capacitance times its voltage.</summary>
    public static Term ChargeElement(Term voltage, Term charging) => voltage / charging;

    /// <summary>[H, φ] = -8 i EC n gives the port's phase, periodic or not.</summary>
    public static Term PhaseElement(Term voltage, Term spacing, Term error) =>
        Mask.Less(ResolvedSpacing * error, Term.Abs(spacing)).Choose(8 * voltage / Term.Abs(spacing), double.NaN);
}
