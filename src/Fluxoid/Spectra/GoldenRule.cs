using Fluxoid.Circuits;
using Fluxoid.Expressions;

namespace Fluxoid.Spectra;

/// <summary>
/// The rates at which losses take one level to another. With x an element's phase and f the energy set free, the rate
/// over 2π is 1 / |1 - exp(-f/T)| times
/// <code>
/// a capacitor      2 |x|² f² / (8 EC Q)
/// an inductor      2 |x|² EL / Q
/// a resistor       2 |x|² 2π |f| / R
/// quasiparticles   |sin(x/2)|² xqp (8 EJ / π) √(2 gap / |f|)     (Catelani et al., 2011)
/// </code>
/// </summary>
/// <param name="circuit">The circuit.</param>
/// <param name="ask">Gives the levels' values.</param>
internal sealed class GoldenRule(LumpedCircuit circuit, Func<LevelRequest, Term> ask)
{
    /// <summary>A bath at zero is taken to be at this many GHz, 50 nK, so that its derivatives are finite.</summary>
    private const double Coldest = 1e-6;

    /// <summary>The operator through which a loss acts, if it is not a voltage.</summary>
    public static Probe? ProbeOf(Loss loss) =>
        loss.Branch < 0
            ? null
            : new(loss.Branch, loss.Kind == LossKind.Inductive ? ProbeKind.Phase : ProbeKind.HalfSine);

    /// <summary>In 1/ns, from one level to another.</summary>
    public Term Rate(Loss loss, int from, int to)
    {
        // Only a change of charge parity makes the way up differ from the way down.
        int low = Math.Min(from, to);
        int high = Math.Max(from, to);
        if (loss.IsOhmic)
        {
            Term drop = Height(from) - Height(to);
            return Thermal(drop) * (2 * 64 * Math.Tau) * loss.Strength * Across(loss, low, high) / Term.Abs(drop);
        }
        if (ProbeOf(loss) is not { } probe)
        {
            Term voltage = Voltage(circuit.Seen(loss.From), circuit.Seen(loss.To), low, high);
            return Thermal(Height(from) - Height(to)) * (16 / Units.ChargingTimesCapacitance) * loss.Strength * voltage;
        }
        if (loss.Kind == LossKind.Inductive)
            return Thermal(Height(from) - Height(to))
                * 2
                * loss.Strength
                * ask(new LevelRequest.SquaredProbe(probe, low, high));

        Term released = ask(new LevelRequest.Released(probe, to, from));
        Term density = 8 / Math.PI * loss.Strength * Term.Sqrt(2 * loss.Gap / Term.Abs(released));
        return Thermal(released) * density * ask(new LevelRequest.SquaredProbe(probe, to, from));
    }

    /// <summary>|V|² between two nodes, where [H, x] gives |x| f = 8 |V|.</summary>
    private Term Voltage(int from, int to, int low, int high) =>
        from == to ? 0 : ask(new LevelRequest.SquaredVoltage(Math.Min(from, to), Math.Max(from, to), low, high));

    /// <summary>
    /// |V|² across a resistor. One that is outside sees Σ t_a V_a of the inner nodes, and 2 V_a V_b = V_a² + V_b² -
    /// (V_a - V_b)².
    /// </summary>
    private Term Across(Loss resistor, int low, int high)
    {
        var (outside, netlist) = (circuit.Outside!, circuit.Netlist);
        if (!outside.Holds(resistor.From, resistor.To))
        {
            if (
                !netlist.Capacitances.Masses.Joins(resistor.From, resistor.To)
                && new DegreesOfFreedom(netlist, []).MasslessNonlinear.Length > 0
            )
                throw new NoAnswerException(
                    $"t1 needs a capacitance between the nodes of {resistor.Path}, as junctions without any move them"
                );
            return Voltage(resistor.From, resistor.To, low, high);
        }
        var transfers = outside.Transfers(resistor.From, resistor.To, Height(high) - Height(low));
        return Term.Sum(
            from a in transfers
            from b in transfers
            let product = Own(a.Node) + Own(b.Node) - Voltage(a.Node, b.Node, low, high)
            select 0.5 * product * (a.Phase.Real * b.Phase.Real + a.Phase.Imaginary * b.Phase.Imaginary)
        );

        Term Own(int node) => Voltage(node, outside.Ground, low, high);
    }

    private Term Height(int level) => level == 0 ? 0 : ask(new LevelRequest.Height(StateName.OfLevel(level)));

    /// <summary>2π (1 + n) on the way down, and 2π n on the way up, for n thermal quanta.</summary>
    private Term Thermal(Term released)
    {
        Term boltzmann = Term.Exp(-Term.Abs(released) / Term.Max(circuit.Whole.Temperature, Coldest));
        return Math.Tau * Mask.Less(0, released).Choose(1, boltzmann) / (1 - boltzmann);
    }
}
