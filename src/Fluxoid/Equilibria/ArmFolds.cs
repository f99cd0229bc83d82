namespace Fluxoid.Equilibria;

/// <summary>Where an arm's principal curve folds back: the fluxes at which its loop has several minima.</summary>
internal static class ArmFolds
{
    /// <summary>The paper's β_tot, which is 1 - d Phase / ds at s = π.</summary>
    public static double Beta(this Arm arm) => 1 - arm.At(Math.PI, arm.Principal).Slope;

    /// <summary>The ranges of total phase that the curve passes backwards.</summary>
    public static List<Interval> Folds(this Arm arm)
    {
        var sector = arm.Principal;
        var turns = new List<double>();

        // Plain junctions fold at most once, around π.
        int samples = arm.IsSinusoidal ? 2 : 2048;
        double start = arm.At(0, sector).Slope > 0 ? 0 : Enumerable.Range(0, samples).Select(i => Math.Tau * i / samples).First(Rises);
        for (int i = 0; i < samples; i++)
        {
            double a = start + Math.Tau * i / samples, b = start + Math.Tau * (i + 1) / samples;
            if (Rises(a) == Rises(b)) continue;
            double s = Roots.Bracketed(x => (Rises(x) ? 1 : -1, double.NaN), Rises(a) ? b : a, Rises(a) ? a : b);
            turns.Add(arm.At(s, sector).Phase);
        }
        return [.. turns.Chunk(2).Select(pair => new Interval(pair[^1], pair[0]))];

        bool Rises(double s) => !(arm.At(s, sector).Slope < -1e-12);
    }
}
