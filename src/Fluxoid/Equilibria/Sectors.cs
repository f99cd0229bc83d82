namespace Fluxoid.Equilibria;

/// <summary>How many copies in each of an arm's groups are flipped, and how many in all.</summary>
internal sealed record Sector(int[] Flips, int Total);

/// <summary>The ways to flip an arm's followers, and what each means for the index and the multiplicity.</summary>
internal static class Sectors
{
    /// <summary>
    /// The least index that an arm can have with its ends held. Each flipped element curves down, and holding the ends
    /// takes away one downhill direction at most; among plain junctions a lone flip is always a saddle.
    /// </summary>
    public static int LeastIndex(this Arm arm, int flips) =>
        flips == 1 && arm.IsSinusoidal ? 1 : Math.Max(0, flips - 1);

    /// <summary>
    /// The index with the ends held: the number of negative curvatures, less one if the sum of their reciprocals is
    /// negative. That sum is the slope over the free curvature.
    /// </summary>
    public static int Index(int flips, double curvature, double slope) =>
        flips
        + (
            slope >= 0 ? 0
            : curvature < 0 ? 1
            : -1
        );

    /// <summary>
    /// The sectors that can hold an equilibrium up to an index, or null if there are too many to try.
    /// </summary>
    public static List<Sector>? SectorsUpTo(this Arm arm, int maxIndex)
    {
        List<Sector> sectors = [arm.Principal];
        if (arm.LeastIndex(1) > maxIndex)
            return sectors;
        for (int g = 0; g < arm.Groups.Length; g++)
        {
            foreach (var before in sectors.ToArray())
            {
                for (
                    int flips = 1;
                    flips <= arm.Groups[g].MostFlips && arm.LeastIndex(before.Total + flips) <= maxIndex;
                    flips++
                )
                {
                    if (
                        sectors.Count > Limits.Equilibria
                        || (long)sectors.Count * arm.Groups.Length > Limits.Operations
                    )
                        return null;
                    int[] all = [.. before.Flips];
                    all[g] = flips;
                    sectors.Add(new(all, before.Total + flips));
                }
            }
        }
        return sectors;
    }

    /// <summary>
    /// How many equilibria swapping copies makes of this one. A state with some of the free element's copies flipped is
    /// counted where the free one is among them, and gets 0 where it is not.
    /// </summary>
    public static double Multiplicity(this Arm arm, Sector sector, Side freeSide)
    {
        if (freeSide == Side.Principal && sector.Flips[0] > 0)
            return 0;
        double count =
            freeSide == Side.Flipped ? Maths.Binomial(arm.Groups[0].Members.Count + 1, sector.Flips[0] + 1) : 1;
        for (int g = 1; g < arm.Groups.Length; g++)
            count *= Maths.Binomial(arm.Groups[g].Members.Count, sector.Flips[g]);
        return count;
    }

    public static Side SideOf(double curvature) => curvature < 0 ? Side.Flipped : Side.Principal;
}
