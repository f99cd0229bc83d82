using System.Numerics;

namespace Fluxoid.Studies;

/// <summary>An order of a grid's points in which any first few are spread over all of it.</summary>
internal static class CoarseToFine
{
    /// <summary>The golden ratio's multiples fill a circle evenly, wherever they stop.</summary>
    private const double Golden = 0.6180339887498949;

    /// <summary>The ends come first, and then the multiples of ever smaller powers of two.</summary>
    /// <param name="sizes">The points along each axis; the last is the fastest.</param>
    public static int[] Order(int[] sizes)
    {
        int[] points = Arrays.Fill(sizes.Aggregate(1, (product, size) => product * size), point => point);
        double[] ranks = points.Map(point => point * Golden % 1 - Coarseness(point, sizes));
        Array.Sort(ranks, points);
        return points;
    }

    private static int Coarseness(int point, int[] sizes)
    {
        int least = int.MaxValue;
        for (int a = sizes.Length - 1; a >= 0; point /= sizes[a--])
        {
            int index = point % sizes[a];
            least = Math.Min(least, BitOperations.TrailingZeroCount(index == sizes[a] - 1 ? 0 : index));
        }
        return least;
    }
}
