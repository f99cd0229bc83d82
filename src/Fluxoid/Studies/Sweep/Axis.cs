namespace Fluxoid;

/// <summary>Which state a sweep reports.</summary>
public enum SweepState
{
    /// <summary>The lowest minimum.</summary>
    Ground,

    /// <summary>Every minimum, a row each, lowest first.</summary>
    All,

    /// <summary>
    /// Starts each pass of the last axis in the ground state, stays in that minimum while it exists, then rolls
    /// downhill.
    /// </summary>
    Follow,
}

/// <summary>The values that a sweep gives one parameter, in that parameter's unit.</summary>
public sealed class Axis
{
    private readonly double[]? values;
    private readonly double from;
    private readonly double to;

    /// <summary>Evenly spaced values, both ends included.</summary>
    public Axis(string name, double from, double to, long points)
    {
        Name = name;
        Points = points;
        this.from = from;
        this.to = to;
        if (points < 1)
            throw new InputException($"the sweep of {name} needs at least one point");
        if (!double.IsFinite(to - from))
            throw new InputException($"the range of {name} must be finite");
    }

    /// <summary>Any values, in the order given.</summary>
    public Axis(string name, IEnumerable<double> values)
    {
        Name = name;
        this.values = [.. values];
        Points = this.values.Length;
        if (Points == 0 || !Array.TrueForAll(this.values, double.IsFinite))
            throw new InputException($"the sweep of {name} needs at least one value, and all finite");
    }

    /// <summary>The parameter, or an element's value such as <c>Ja.Ic</c>.</summary>
    public string Name { get; }

    /// <summary>The number of values.</summary>
    public long Points { get; }

    /// <summary>One of the values.</summary>
    public double this[long index] =>
        values?[index]
        ?? (
            index == 0 ? from
            : index == Points - 1 ? to
            : from + (to - from) * index / (Points - 1)
        );

    /// <summary>
    /// Fills a column for some rows of a grid, in which each value lasts for <paramref name="run"/> rows.
    /// </summary>
    internal void Fill(Span<double> column, long firstRow, long run)
    {
        long index = firstRow / run % Points;
        if (run == 1 && values is null && index > 0 && index + column.Length < Points)
        {
            double width = to - from;
            double steps = Points - 1;
            double at = index;
            foreach (ref double value in column)
                value = from + width * at++ / steps;
            return;
        }
        for (int row = 0; row < column.Length; )
        {
            int length = run == 1 ? 1 : (int)Math.Min(column.Length - row, run - (firstRow + row) % run);
            if (length == 1)
                column[row] = this[index];
            else
                column.Slice(row, length).Fill(this[index]);
            row += length;
            index = index + 1 == Points ? 0 : index + 1;
        }
    }
}
