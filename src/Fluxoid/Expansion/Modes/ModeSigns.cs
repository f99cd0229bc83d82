namespace Fluxoid.Expansion;

/// <summary>
/// Keeps each mode's sign along a sweep, by its overlap with the same mode at the point before. The first point of a
/// row continues the first point of the row before.
/// </summary>
internal sealed class ModeSigns
{
    /// <summary>
    /// An overlap below this share is rounding error: two modes have crossed, and any sign is as good.
    /// </summary>
    private const double LeastOverlap = 1e-6;

    private Dictionary<(int Rank, int Mode), double[]> last = [];
    private Dictionary<(int Rank, int Mode), double[]> rowStart = [];

    /// <summary>The place of the current state among its point's minima.</summary>
    public int Rank { get; set; }

    /// <summary>Called before each point, with its place in its row.</summary>
    public void Begin(long placeInRow)
    {
        if (placeInRow == 0 && rowStart.Count > 0)
            last = rowStart;
        if (placeInRow == 1)
            rowStart = new(last);
    }

    /// <summary>Turns a vector over if it opposes the last one of its mode, and remembers it.</summary>
    public void Align(int mode, double[] vector)
    {
        if (last.TryGetValue((Rank, mode), out var before) && before.Length == vector.Length)
        {
            bool opposes = Dense.Dot(before, vector) < -LeastOverlap * Dense.Norm(before) * Dense.Norm(vector);
            if (opposes)
                Dense.Scale(vector, -1);
        }
        last[(Rank, mode)] = [.. vector];
    }
}
