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
    /// A periodic law's values a turn apart differ by rounding alone, far below this share of its scale.
    /// </summary>
    private const double PeriodMismatch = 1e-9;

    /// <summary>
    /// Phases with no special relation to π, over the two turns from -3π. With those a turn later they cover the turn
    /// round 0 and both its neighbours, closely enough to meet a feature a few hundredths of a radian wide.
    /// </summary>
    private static readonly double[] Probes = Arrays.Fill(128, i => -9.41 + 0.0983 * i);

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
        if (law.IsPeriodic && !Array.TrueForAll(Probes, Repeats))
            return "is called periodic, but changes when x grows by 2π; correct it, or give a range instead";
        return null;

        bool IsFiniteOver(Interval x) =>
            bounds.Potential(x).IsFinite && bounds.Current(x).IsFinite && bounds.Curvature(x).IsFinite;

        bool Repeats(double x)
        {
            double here = law.Potential(x);
            double turnLater = law.Potential(x + Math.Tau);
            return Math.Abs(turnLater - here) <= PeriodMismatch * (law.CurvatureScale.Value + Math.Abs(here));
        }
    }
}
