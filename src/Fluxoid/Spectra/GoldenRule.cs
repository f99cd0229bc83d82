using Fluxoid.Circuits;
using Fluxoid.Expressions;

namespace Fluxoid.Spectra;

/// <summary>
/// The rates at which losses take one level to another. With x an element's phase and f the energy set free, the rate
/// over 2π is 1 / |1 - exp(-f/T)| times
/// <code>
/// a capacitor      2 |x|² f² / (8 EC Q)
/// an inductor      2 |x|² EL / Q
/// quasiparticles   |sin(x/2)|² xqp (8 EJ / π) √(2 gap / |f|)     (Catelani et al., 2011)
/// </code>
/// </summary>
/// <param name="temperature">kT/h.</param>
/// <param name="ask">Gives the levels' values.</param>
internal sealed class GoldenRule(Term temperature, Func<LevelRequest, Term> ask)
{
    /// <summary>A bath at zero is taken to be at this many GHz, 50 nK, so that its derivatives are finite.</summary>
    private const double Coldest = 1e-6;

    /// <summary>The operator through which a loss acts, if it is not a voltage.</summary>
    public static Probe? ProbeOf(Loss loss) =>
        loss.Kind == LossKind.Dielectric
            ? null
            : new(loss.Branch, loss.Kind == LossKind.Inductive ? ProbeKind.Phase : ProbeKind.HalfSine);

    /// <summary>In 1/ns, from one level to another.</summary>
    public Term Rate(Loss loss, int from, int to)
    {
        // Only a change of charge parity makes the way up differ from the way down.
        int low = Math.Min(from, to);
        int high = Math.Max(from, to);
        if (ProbeOf(loss) is not { } probe)
        {
            // [H, x] gives |x| f = 8 |V|.
            Term voltage = ask(new LevelRequest.SquaredVoltage(loss.From, loss.To, low, high));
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

    private Term Height(int level) => level == 0 ? 0 : ask(new LevelRequest.Height(StateName.OfLevel(level)));

    /// <summary>2π (1 + n) on the way down, and 2π n on the way up, for n thermal quanta.</summary>
    private Term Thermal(Term released)
    {
        Term boltzmann = Term.Exp(-Term.Abs(released) / Term.Max(temperature, Coldest));
        return Math.Tau * Mask.Less(0, released).Choose(1, boltzmann) / (1 - boltzmann);
    }
}
