namespace Fluxoid.Cli.Plots;

/// <summary>An axis or colour bar: its name, its range in the data's unit, and the unit that it shows.</summary>
internal sealed class Scale
{
    private const int MostSamples = 20_000;

    private readonly string name;
    private readonly string unit;

    private Scale(string name, string unit, double low, double high, bool prefixed)
    {
        // A range that is only rounding noise would fill the panel with that noise.
        double size = Math.Max(Math.Abs(low), Math.Abs(high)),
            room = high - low > 1e-10 * size ? 0
            : size == 0 ? 1
            : 0.05 * size;
        (this.name, Low, High) = (name, low - room, high + room);
        (Factor, this.unit) = prefixed ? Engineering.Scale(size, unit) : (1, unit);
    }

    public double Low { get; }
    public double High { get; }

    /// <summary>Turns a value in the data's unit into the unit shown.</summary>
    public double Factor { get; }

    /// <summary>Whether some values lie outside the range.</summary>
    public bool Clipped { get; private init; }

    public string Label => Labels.Axis(name, unit) + (Clipped ? ", clipped" : "");

    /// <summary>A parameter's range, in the unit that the user gave it.</summary>
    public static Scale Exactly(Column column, double from, double to) =>
        new(column.Name, column.Unit, Math.Min(from, to), Math.Max(from, to), prefixed: false);

    /// <summary>A range in output units, shown with the prefix that suits it.</summary>
    public static Scale Between(Column column, double low, double high) =>
        new(column.Name, column.Unit, low, high, prefixed: true);

    /// <summary>The range of some values, with a margin.</summary>
    public static Scale Around(Column column, IEnumerable<double> values, double margin = 0.05)
    {
        var (low, high) = Extent(values);
        return Between(column, low - margin * (high - low), high + margin * (high - low));
    }

    /// <summary>The same, but runaway values, as at a fold or a pole, do not flatten the rest. They are sought in the given share at each end.</summary>
    public static Scale AroundMost(
        Column column,
        IEnumerable<double> values,
        long count,
        double share = 0.02,
        double margin = 0.05
    )
    {
        // A prime stride does not keep step with a grid's rows.
        int stride =
            count <= MostSamples ? 1
            : count <= 100 * MostSamples ? 97
            : 997;
        double[] sorted = [.. values.Where((value, i) => i % stride == 0 && double.IsFinite(value)).Order()];
        if (sorted.Length < 50)
            return Around(column, values, margin);
        var (least, most) = Extent(values);
        double low = sorted[(int)(share * sorted.Length)],
            high = sorted[^(1 + (int)(share * sorted.Length))],
            span = high - low;
        return span <= 1e-9 * (most - least) || most - least < 6 * span
            ? Around(column, [least, most], margin)
            : new(
                column.Name,
                column.Unit,
                Math.Max(least - margin * span, low - span / 2),
                Math.Min(most + margin * span, high + span / 2),
                prefixed: true
            )
            {
                Clipped = true,
            };
    }

    /// <summary>This range, widened to hold another.</summary>
    public Scale Holding(Scale other, Column column) =>
        new(name, column.Unit, Math.Min(Low, other.Low), Math.Max(High, other.High), prefixed: true)
        {
            Clipped = Clipped,
        };

    /// <summary>The least and greatest finite values; zeros if there are none.</summary>
    public static (double Low, double High) Extent(IEnumerable<double> values) =>
        values
            .Where(double.IsFinite)
            .DefaultIfEmpty()
            .Aggregate((Low: double.MaxValue, High: double.MinValue), (range, value) =>
                (Math.Min(range.Low, value), Math.Max(range.High, value))
            );

    /// <summary>A value in the unit shown. One far outside is brought nearer, as pixels are single precision.</summary>
    public double Place(double value) =>
        Factor * Math.Clamp(value, Low - 100 * (High - Low), High + 100 * (High - Low));

    public string Tick(double shown) =>
        Math.Abs(shown) < 1e-9 * Factor * (High - Low)
            ? "0"
            : Engineering.Number(shown, Math.Abs(shown) < 1e6 ? 11 : 6).Replace('-', '−');
}
