namespace Fluxoid.Equilibria;

/// <summary>The tolerances that several solvers share. Any other stands in the file that uses it.</summary>
internal static class Tolerances
{
    /// <summary>Energies this close, as a share, tie: sums of thousands of terms round by less.</summary>
    public const double EnergyTie = 1e-9;

    public static double HighestTiedWith(double energy) => energy + EnergyTie * (1 + Math.Abs(energy));

    /// <summary>
    /// A state is called flat if changing the curvatures by this share of their scale changes its index. This one is
    /// for a state that is located to rounding error.
    /// </summary>
    public const double Flatness = 1e-9;

    /// <summary>
    /// The same for a state found by a search: rounding fixes a fold only to √ε, and its curvature with it.
    /// </summary>
    public const double SearchFlatness = 1e-6;

    /// <summary>Two searches that end within this many radians have found the same state.</summary>
    public const double SamePhase = 1e-4;

    /// <summary>The same for flat states: rounding fixes the bottom of a sextic well only to about ε^(1/5).</summary>
    public const double SameFlatPhase = 1e-2;

    /// <summary>
    /// In the lanes, a slope or a cosine below this is near a fold, and is left to the general solver.
    /// </summary>
    public const double FoldMargin = 1e-4;
}
