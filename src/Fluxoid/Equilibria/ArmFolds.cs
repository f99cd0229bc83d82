namespace Fluxoid.Equilibria;

/// <summary>Where an arm's principal curve folds back: the fluxes at which its loop has several minima.</summary>
internal static class ArmFolds
{
    /// <summary>The paper's β_tot, which is 1 - d Phase / ds at s = π.</summary>
    public static double Beta(this Arm arm) => 1 - arm.At(Math.PI, arm.Principal).Slope;

    /// <summary>
    /// Whether, for every flux up to half a quantum, the ground state is the one principal root with s in [0, π]. With single humps
    /// each energy rises on [0, π], so the ground state has all its phases there. It is then enough that the principal curve rises
    /// until it reaches π and stays above, and that no flip brings the phases' sum below π.
    /// </summary>
    public static bool HasOneLowBranch(this Arm arm)
    {
        const int Samples = 256, MostGroups = 16;
        if (!arm.IsReducible || !arm.Shape.SingleHump || arm.Size > MostGroups || arm.Sectors(0) is not { } sectors) return false;
        return sectors.TrueForAll(sector => Enumerable.Range(0, Samples + 1).All(i => arm.At(Math.PI * i / Samples, sector) is var at
            && (at.Phase >= Math.PI - 1e-12 || (sector.Total == 0 && at.Slope > 0) || arm.Multiplicity(sector, at.Curvature) == 0)));
    }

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
