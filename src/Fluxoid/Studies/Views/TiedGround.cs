using Fluxoid.Equilibria;

namespace Fluxoid.Studies;

/// <summary>Keeps a drawn curve to one state, along a range in which several share the lowest energy.</summary>
internal static class TiedGround
{
    public const string Warning =
        "over part of the range several states share the lowest energy; the thick line follows one of them";

    /// <summary>Null if states tie at most at single points, as where two cross.</summary>
    /// <param name="ground">A sweep along one parameter.</param>
    /// <param name="branches">The same for all minima, with an <c>energy</c> after its quantities.</param>
    /// <param name="quantities">How many columns the two share, after the parameter's.</param>
    public static Table? Followed(Table ground, Table branches, int quantities)
    {
        double[] along = branches[0].ToArray();
        double[] energies = branches[quantities + 1].ToArray();
        double[] numbers = branches[quantities + 2].ToArray();
        var rowsAt = Enumerable.Range(0, along.Length).ToLookup(row => along[row]);
        int[][] lowest = ground[0].ToArray().Map(place => Lowest([.. rowsAt[place]], energies));
        int[] tied = Arrays.Where(lowest.Length, point => IsTied(point) && (IsTied(point - 1) || IsTied(point + 1)));
        if (tied.Length == 0)
            return null;

        double[][] values = Arrays.Fill(ground.Columns.Count, column => ground[column].ToArray());
        foreach (int point in tied)
        {
            int row = lowest[point].MinBy(each => numbers[each]);
            for (int column = 1; column <= quantities; column++)
                values[column][point] = branches[column].Span[row];
        }
        return new(ground.Columns, values, WarningList.None);

        bool IsTied(int point) => lowest.ElementAtOrDefault(point)?.Length > 1;
    }

    private static int[] Lowest(int[] rows, double[] energies)
    {
        double least = rows.Select(row => energies[row]).DefaultIfEmpty().Min();
        return Array.FindAll(rows, row => energies[row] <= Tolerances.HighestTiedWith(least));
    }
}
