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
        var ofCopies = branches
            .Index()
            .ToLookup(
                each => model.Representative[each.Index],
                each => Term.Sum(across[Sorted(each.Item.From, each.Item.To)])
            );
        var compliances = model.PerBranch(b =>
            Moves(b) ? Term.Abs(1 - port.Participation(b)) / branches[b].Law.CurvatureScale : 0
        );
        variances = model.PerBranch(b => Moves(b) ? MeanVariance(ofCopies[b], compliances[b]) : 0);
        dressing = model.Taylor.Dress(variances, compliances, currents => model.Free.Solve(currents, 0).Shifts);

        bool Moves(int b) =>
            branches[b].Law.IsNonlinear && ofCopies[b].Any(shunt => !shunt.IsZero) && !port.Participation(b).IsZero;

        static (int, int) Sorted(int a, int b) => (Math.Min(a, b), Math.Max(a, b));
    }

    /// <summary>
    /// A copy next to the ground may have more capacitance across it than the others. A negative one counts by size.
    /// </summary>
    private static Term MeanVariance(IEnumerable<Term> capacitances, Term compliance)
    {
        double copies = capacitances.Count();
        var kinds = capacitances.Where(shunt => !shunt.IsZero).CountBy(Term.Abs);
        return Term.Sum(
            kinds.Select(kind =>
                kind.Value / copies * Term.Sqrt(2 * Units.ChargingTimesCapacitance / kind.Key * compliance)
            )
        );
    }

    /// <summary>The change of f, as a share.</summary>
    public Term FrequencyShift =>
        Term.Abs(model.Total(b => dressing.Second[b] * Term.Square(port.Participation(b)))) / (2 * port.Curvature);

    /// <summary>
    /// Half the variance, averaged over the periodic elements by their weight in the port's cubic term.
    /// </summary>
    public Term Softening
    {
        get
        {
            return 0.5 * model.Total(b => Weight(b) * variances[b]) / (model.Total(Weight) + Maths.Tiny);

            Term Weight(int b)
            {
                var law = model.Network.Branches[b].Law;
                return law.IsPeriodic ? law.CurvatureScale * Term.Abs(Term.Power(port.Participation(b), 3)) : 0;
            }
        }
    }

    /// <summary>The change of the Kerr, as a share of its larger term. Those terms go as 1/f² and 1/f⁴.</summary>
    public Term KerrError(Anharmonicity<Term> oscillator)
    {
        // The relaxed potential changes by the branches' own changes along its path x = a t + b t² + c t³.
        Term[] a = port.Path(1);
        Term[] b = port.Path(2);
        Term[] c = port.Path(3);
        var (second, third, fourth) = dressing;
        Term ofCube = model.Total(e => a[e] * (third[e] * Term.Square(a[e]) / 6 + second[e] * b[e]));
        Term ofFourthPower = model.Total(e =>
            Term.Square(a[e]) * (fourth[e] * Term.Square(a[e]) / 24 + 0.5 * third[e] * b[e])
            + second[e] * (0.5 * Term.Square(b[e]) + a[e] * c[e])
        );
        Term quartic = 12 * Term.Power(port.PhaseSpread, 4) * ofFourthPower;
        Term cubic = 120 * oscillator.G3 * Term.Power(port.PhaseSpread, 3) * ofCube / oscillator.Frequency;
        return Term.Abs(quartic - cubic) / oscillator.KerrScale + 3 * FrequencyShift;
    }
}
