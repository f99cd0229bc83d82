namespace Fluxoid.Numerics;

/// <summary>Proofs over an interval by halving it.</summary>
internal static class Subdivision
{
    /// <summary>
    /// Halves an interval wherever a test fails, and returns the pieces on which it still fails, in order. It stops at
    /// a width, or when too many pieces are open. Either way the test holds everywhere outside the pieces returned.
    /// </summary>
    public static List<Interval> Failures(Interval whole, Func<Interval, bool> holds, double finest, int mostOpen)
    {
        List<Interval> open = holds(whole) ? [] : [whole];
        for (double width = whole.Width; width > finest && open.Count > 0 && open.Count <= mostOpen; width /= 2)
        {
            Interruption.Poll();
            var halves = new List<Interval>();
            foreach (var piece in open)
            {
                Interval low = piece.Below(piece.Middle);
                Interval high = piece.Above(piece.Middle);
                if (!holds(low))
                    halves.Add(low);
                if (!holds(high))
                    halves.Add(high);
            }
            open = halves;
        }
        return open;
    }

    /// <summary>Joins the ordered pieces that lie within a gap of each other.</summary>
    public static List<Interval> Clusters(List<Interval> pieces, double gap)
    {
        var clusters = new List<Interval>();
        foreach (var piece in pieces)
        {
            if (clusters.Count > 0 && piece.Low - clusters[^1].High < gap)
                clusters[^1] = Interval.Hull(clusters[^1], piece);
            else
                clusters.Add(piece);
        }
        return clusters;
    }
}
