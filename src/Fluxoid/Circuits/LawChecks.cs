namespace Fluxoid.Circuits;

/// <summary>Checks that a law which a user wrote is what the solvers take it for.</summary>
internal static class LawChecks
{
    /// <summary>
    /// Where bounds stay infinite on pieces this narrow, as a share of the range, the law has a singularity.
    /// </summary>
    private const double FinestShare = 1e-10;
    private const int MostOpenPieces = 4096;

    /// <summary>
    /// Where a law's form does not show that it repeats, its values a turn apart are proved to differ by less than this
    /// share of its scale. A finer bound would take too many pieces.
    /// </summary>
    private const double PeriodMismatch = 1e-7;
    private const int MostPeriodPieces = 100_000;

    /// <summary>With the phases a turn later, these cover the turn round 0 and both its neighbours.</summary>
    private static readonly Interval TwoTurns = new(-3 * Math.PI, Math.PI);

    /// <summary>What is wrong, as the end of a sentence about the energy; null if nothing is.</summary>
    public static string? Flaw(this Law<Real> law)
    {
        double reach = law.Range?.Value ?? Interval.Pi.High;
        var bounds = law.Enclosure();
        var singular = Subdivision.Failures(new(-reach, reach), IsFiniteOver, FinestShare * reach, MostOpenPieces);
        if (singular.Count > 0)
        {
            double place = singular.MinBy(piece => Math.Abs(piece.Middle)).Middle;
            return $"is not smooth and finite near x = {Text.Number(Math.Round(place, 4) + 0.0)}; "
                + "it and its first two derivatives must have values at every phase"
                + (law.IsPeriodic ? "" : " within its range");
        }
        if (!(law.CurvatureScale > 0))
            return "has no curvature at these values; remove the element, or make it a current source";
        if (law.IsPeriodic && !Repeats(law))
            return "is called periodic, but changes when x grows by 2π; correct it, or give a range instead";
        return null;

        bool IsFiniteOver(Interval x) =>
            bounds.Potential(x).IsFinite && bounds.Current(x).IsFinite && bounds.Curvature(x).IsFinite;
    }

    private static bool Repeats(Law<Real> law)
    {
        if (law is FormulaLaw<Real> formula && formula.Form.Potential.RepeatsEachTurn(law.Values))
            return true;
        var bounds = law.Enclosure();
        double allowed = PeriodMismatch * law.CurvatureScale.Value;
        bool differs = false;
        var open = Subdivision.Failures(TwoTurns, IsSettled, FinestShare, MostPeriodPieces);
        return !differs && open.Count == 0;

        // D(x) = U(x + 2π) - U(x) lies in D(m) + D'(m) t + D''(X) t²/2, with t = x - m.
        bool IsSettled(Interval x)
        {
            var middle = Interval.Exactly(x.Middle);
            var atMiddle = Change(bounds.Potential, middle);
            differs |= Interval.Abs(atMiddle).Low > allowed;
            var t = x - middle;
            var over =
                atMiddle + Change(bounds.Current, middle) * t + Change(bounds.Curvature, x) * Interval.Square(t) / 2;
            return differs || over.Magnitude <= allowed;
        }

        static Interval Change(Func<Interval, Interval> of, Interval x) => of(x + Interval.Tau) - of(x);
    }
}
