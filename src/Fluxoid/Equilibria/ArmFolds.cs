namespace Fluxoid.Equilibria;

/// <summary>Where an arm's principal curve folds back: the fluxes at which its loop has several minima.</summary>
internal static class ArmFolds
{
    /// <summary>A slope or a phase this near its limit is on it: β_tot = 1 has no fold, and Φ(π) = π.</summary>
    private const double Rounding = 1e-12;

    /// <summary>
    /// A fold narrower than this in s is shallower than its cube, and so within <see cref="Rounding"/>.
    /// </summary>
    private const double NarrowestFold = 1e-4;
    private const int MostOpenPieces = 256;

    /// <summary>The lanes iterate on every distinct element at once, which stops paying past this many.</summary>
    private const int MostGroups = 16;

    /// <summary>The paper's β_tot, which is 1 - dΦ/ds at s = π.</summary>
    public static double Beta(this Arm arm) => 1 - arm.At(Math.PI, arm.Principal).Slope;

    /// <summary>
    /// Whether it is proved that, for every flux up to half a quantum, the ground state is the one principal root with
    /// s in [0, π]. Each energy rises on [0, π], so the ground state has all its phases there. It is then enough that
    /// the principal curve rises until it reaches π and stays above, and that no flip brings Φ below π.
    /// </summary>
    public static bool HasOneLowBranch(this Arm arm)
    {
        if (!arm.IsPeriodic || !arm.IsReducible || arm.Groups.Length > MostGroups)
            return false;
        if (!Array.TrueForAll(arm.Groups, group => group.Shape.RisesFromZero) || arm.SectorsUpTo(0) is not { } sectors)
            return false;
        return sectors.TrueForAll(sector =>
            Subdivision.Failures(new(0, Math.PI), s => IsHarmless(s, sector), NarrowestFold, MostOpenPieces).Count == 0
        );

        bool IsHarmless(Interval s, Sector sector)
        {
            var over = arm.Over(s, sector);
            if (over.Phase.Low >= Math.PI || (sector.Total == 0 && over.Slope.Low > 0))
                return true;
            if (over.Curvature.Low > 0 && arm.Multiplicity(sector, Side.Principal) == 0)
                return true;
            return !over.Slope.HasZero && StaysAbove(s.Low) && StaysAbove(s.High);

            bool StaysAbove(double end) => arm.Over(Interval.Exactly(end), sector).Phase.High >= Math.PI - Rounding;
        }
    }

    /// <summary>
    /// The ranges of Φ that the principal curve passes backwards: in one turn, or within the free law's range.
    /// </summary>
    public static List<Interval> Folds(this Arm arm)
    {
        if (arm.Shape.IsConvex)
            return [];
        var sector = arm.Principal;
        var stops = Stops(arm);
        if (arm.IsPeriodic)
        {
            // Start where the curve rises, so that each fold is met whole.
            int start = Math.Max(0, stops.FindIndex(Rises));
            stops = [.. stops[start..], .. stops[1..(start + 1)].Select(s => s + Math.Tau)];
        }

        List<double> turns = Rises(stops[0]) ? [] : [stops[0]];
        foreach (var (a, b) in stops.Zip(stops.Skip(1)))
        {
            if (Rises(a) != Rises(b))
                turns.Add(Rises(a) ? Roots.Edge(Rises, b, a) : Roots.Edge(Rises, a, b));
        }
        if (!Rises(stops[^1]))
            turns.Add(stops[^1]);
        return
        [
            .. turns
                .Chunk(2)
                .Select(pair => new Interval(arm.At(pair[^1], sector).Phase, arm.At(pair[0], sector).Phase)),
        ];

        bool Rises(double s) => !(arm.At(s, sector).Slope < -Rounding);
    }

    /// <summary>Free phases in order, with at most one change of the slope's sign between neighbours.</summary>
    private static List<double> Stops(Arm arm)
    {
        // Plain junctions fold at most once, around π.
        if (arm.IsSinusoidal)
            return [0, Math.PI, Math.Tau];
        Interval span = arm.Shape.Nominal.Range is { } range ? new(-range.Value, range.Value) : new(0, Math.Tau);
        var sector = arm.Principal;
        var unsure = Subdivision.Failures(span, s => !arm.Over(s, sector).Slope.HasZero, NarrowestFold, MostOpenPieces);
        return [span.Low, .. unsure.SelectMany(piece => new[] { piece.Low, piece.High }), span.High];
    }
}
