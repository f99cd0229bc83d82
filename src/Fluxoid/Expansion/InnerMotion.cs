using Fluxoid.Expressions;

namespace Fluxoid.Expansion;

/// <summary>
/// What the other modes' zero-point motion does to the port's terms. An element with a capacitance across it, and the
/// participation p, keeps a variance of about √(2 EC |1 - p| / k) while the port is held; for one behind an inductor
/// that is exact.
/// </summary>
internal sealed class InnerMotion
{
    private readonly LocalModel model;
    private readonly PortExpansion port;
    private readonly Term[] variances;
    private readonly Dressing<Term> dressing;

    public InnerMotion(LocalModel model, PortExpansion port)
    {
        this.model = model;
        this.port = port;
        var across = model.Netlist.Capacitors.ToLookup(c => Sorted(c.From, c.To), c => c.Capacitance);
        var branches = model.Network.Branches;
        var capacitances = branches.Map(branch => Term.Sum(across[Sorted(branch.From, branch.To)]));
        var compliances = Arrays.Fill(branches.Length, b =>
            Moves(b) ? Term.Abs(1 - port.Participation(b)) / branches[b].Law.CurvatureScale : 0
        );
        variances = Arrays.Fill(branches.Length, b =>
            Moves(b) ? Term.Sqrt(2 * Units.ChargingTimesCapacitance / capacitances[b] * compliances[b]) : 0
        );
        dressing = model.Taylor.Dress(variances, compliances, currents => model.Free.Solve(currents, 0).Shifts);

        bool Moves(int b) => branches[b].Law.IsNonlinear && !capacitances[b].IsZero && !port.Participation(b).IsZero;

        static (int, int) Sorted(int a, int b) => (Math.Min(a, b), Math.Max(a, b));
    }

    /// <summary>The change of f, as a share.</summary>
    public Term FrequencyShift => Term.Abs(AtPort(dressing.Second, 2)) / port.Frequency;

    /// <summary>
    /// Half the variance, averaged over the periodic elements by their weight in the port's cubic term.
    /// </summary>
    public Term Softening
    {
        get
        {
            var weights = model
                .Network.Branches.Select(
                    (branch, b) =>
                        branch.Law.IsPeriodic
                            ? branch.Law.CurvatureScale * Term.Abs(Term.Power(port.Participation(b), 3))
                            : 0
                )
                .ToList();
            return 0.5
                * Term.Sum(weights.Select((weight, b) => weight * variances[b]))
                / (Term.Sum(weights) + Maths.Tiny);
        }
    }

    /// <summary>The change of the Kerr, as a share of its larger term. Those terms go as 1/f² and 1/f⁴.</summary>
    public Term KerrError(Anharmonicity<Term> oscillator)
    {
        // A softer element takes a larger part of the port's phase.
        var moved = port.Respond([.. dressing.Second.Select((change, b) => change * port.Participation(b))]);
        Term ofFourth =
            AtPort(dressing.Fourth, 4) + 4 * port.PhaseSpread * AtPort(Times(model.Taylor.Fourth, moved), 3);
        Term ofThird = AtPort(dressing.Third, 3) + 3 * port.PhaseSpread * AtPort(Times(model.Taylor.Third, moved), 2);
        Term quartic = ofFourth / 2;
        Term cubic = 20 * oscillator.G3 * ofThird / oscillator.Frequency;
        return Term.Abs(quartic - cubic) / oscillator.KerrScale + 3 * FrequencyShift;
    }

    private static Term[] Times(Term[] left, Term[] right) => [.. left.Zip(right, (a, b) => a * b)];

    /// <summary>Σ derivative zⁿ, with z each branch's zero-point phase in the port's mode.</summary>
    private Term AtPort(Term[] derivatives, int n) =>
        Term.Power(port.PhaseSpread, n)
        * Term.Sum(derivatives.Select((derivative, b) => derivative * Term.Power(port.Participation(b), n)));
}
