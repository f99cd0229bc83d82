using Fluxoid.Circuits;
using Fluxoid.Expressions;

namespace Fluxoid.Expansion;

/// <summary>
/// How the circuit's other modes spoil the port's one-mode picture. The port is driven at its own frequency f, with
/// every capacitor in place. If the picture holds, that takes no current and the nodes move as they do statically.
/// Another mode makes it take a current -Σ u2, and adds a share N to the kinetic energy. For one such mode exactly,
/// f² then moves by the share 2Σ / (1 + √(1 + 4N)).
/// </summary>
internal sealed class OtherModes
{
    private readonly LocalModel model;
    private readonly PortExpansion port;
    private readonly Term[] shifts;

    public OtherModes(LocalModel model, PortExpansion port)
    {
        this.model = model;
        this.port = port;
        var springs = model.SpringsAt(8 * port.Charging * port.Curvature);
        var response = new Kirchhoff(springs, port.Nodes).Solve(new Term[springs.Ends.Length], 1);
        int branches = model.Phases.Length;
        shifts = response.Shifts[..branches];

        var capacitances = model.Netlist.Capacitances.Values;
        Term kinetic = Term.Sum(
            capacitances.Select((capacitance, c) => capacitance * Term.Square(response.Shifts[branches + c]))
        );
        Weight = Term.Max(kinetic / port.Capacitance - 1, 0);
        FrequencyShift = Term.Abs(response.PortCurrent / port.Curvature) / (1 + Term.Sqrt(1 + 4 * Weight));
    }

    /// <summary>N, the other modes' weight in the port's.</summary>
    public Term Weight { get; }

    /// <summary>How far f is from its mode, as a share.</summary>
    public Term FrequencyShift { get; }

    /// <summary>The mode's own Kerr, with its shape taken from the driven response.</summary>
    public Term Kerr => ModeCouplings.CrossKerr(model, Mode, Mode) / 2;

    /// <summary>
    /// The largest mean square phase that the other modes put on a junction, which weakens it by half as much. One
    /// with its own capacitance has √(2 EC / EJ) in all, and the share that does not move with the port is theirs.
    /// </summary>
    public Term JunctionVariance
    {
        get
        {
            var across = model.Netlist.Capacitors.ToLookup(c => Sorted(c.From, c.To), c => c.Capacitance);
            Term largest = 0;
            foreach (int b in model.Representative.Distinct())
            {
                var (from, to, law, _) = model.Network.Branches[b];
                if (!law.IsPeriodic || !across.Contains(Sorted(from, to)) || port.Participation(b).IsZero)
                    continue;
                Term charging = Units.ChargingTimesCapacitance / Term.Sum(across[Sorted(from, to)]);
                Term share = Term.Min(Term.Abs(port.Participation(b)), 1);
                largest = Term.Max(largest, Feels(b) * (1 - share) * Term.Sqrt(2 * charging / law.CurvatureScale));
            }
            return largest;

            static (int, int) Sorted(int a, int b) => (Math.Min(a, b), Math.Max(a, b));
        }
    }

    private ModeTerms Mode =>
        field ??= new(port.Frequency, shifts.Map(shift => shift * (port.PhaseSpread / Term.Sqrt(1 + Weight))));

    /// <summary>The change of g_n, as a share: the port's phase keeps only 1 / √(1 + N) of its spread.</summary>
    public Term RateError(int n) => 1 - Term.Power(1 + Weight, -0.5 * n) + 0.5 * n * FrequencyShift;

    /// <summary>
    /// 1 for a junction that matters to the port, and less for one that holds under a hundredth of its energy.
    /// </summary>
    private Term Feels(int branch)
    {
        const double TellingShare = 0.01;
        int copies = Copies[model.Representative[branch]];
        Term energy =
            copies * model.Network.Branches[branch].Law.CurvatureScale * Term.Square(port.Participation(branch));
        return Term.Min(energy / (TellingShare * port.Curvature), 1);
    }

    private Dictionary<int, int> Copies => field ??= model.Representative.CountBy(b => b).ToDictionary();
}
