namespace Fluxoid.Cli.Plots;

/// <summary>An axis or colour bar: its name, its range in the data's unit, and the unit that it shows.</summary>
internal sealed class Scale
{
    /// <summary>The share of the range left free at each end.</summary>
    private const double UsualMargin = 0.05;

    /// <summary>A range narrower than this share of its size is rounding noise, which must not fill a panel.</summary>
    private const double RangeNoise = 1e-10;

    /// <summary>A value below this share of the range is zero but for rounding.</summary>
    private const double ZeroNoise = 1e-9;

    /// <summary>The share of a curve's values, at each end, that a fold or a pole may send far away.</summary>
    private const double UsualRunawayShare = 0.02;

    /// <summary>Values run away if they make the range this many times that of the rest.</summary>
    private const double RunawayRatio = 6;

    /// <summary>With fewer values than this, each is too large a part of the picture to leave out.</summary>
    private const int FewestToClip = 50;

    /// <summary>Enough to estimate a percentile, and quick to sort.</summary>
    private const int MostSamples = 20_000;

    /// <summary>Pixels are single precision, so a point is drawn no more than this many ranges away.</summary>
    private const double FarthestPlace = 100;

    /// <summary>Smaller ticks get the digits to tell a narrow range's apart; larger ones would not fit.</summary>
    private const double LargeTick = 1e6;
    private const int LargeTickDigits = 6;

    /// <summary>One more than a range at <see cref="RangeNoise"/> needs.</summary>
    private const int SmallTickDigits = 11;

    // Strides through long and very long columns. They are prime, so that they do not keep step with a grid's rows.
    private const int ShortStride = 97;
    private const int LongStride = 997;

    private readonly string name;
    private readonly ShownUnit unit;
    private readonly Extent range;

    private Scale(string name, ShownUnit unit, Extent values)
    {
        this.name = name;
        this.unit = unit;
        bool isConstant = !(values.Width > RangeNoise * values.Size);
        double roomAroundConstant = values.Size == 0 ? 1 : UsualMargin * values.Size;
        range = isConstant ? values.Widened(roomAroundConstant) : values;
    }

    public double Low => range.Low;
    public double High => range.High;

    /// <summary>Turns a value in the data's unit into the unit shown.</summary>
    public double Factor => unit.Factor;

    public string Label => Labels.Axis(name, unit.Name) + (Clipped ? ", clipped" : "");

    /// <summary>Whether the values are the logarithms of what the ticks show.</summary>
    public bool IsLogarithmic { get; private init; }

    /// <summary>Whether some values lie outside the range.</summary>
    private bool Clipped { get; set; }

    /// <summary>A parameter's range, in the unit that the user gave it.</summary>
    public static Scale Exactly(Column column, Extent range) => new(column.Name, new(1, column.Unit), range);

    /// <summary>A range between two powers of ten, for the logarithms of plain numbers.</summary>
    public static Scale Decades(string name, int low, int high) =>
        new(name, new(1, ""), new(low, high)) { IsLogarithmic = true };

    /// <summary>A range in output units, shown with the prefix that suits it.</summary>
    public static Scale Between(Column column, Extent range) =>
        new(column.Name, Engineering.UnitFor(range.Size, column.Unit), range);

    /// <summary>The range of some values, with a margin.</summary>
    public static Scale Around(Column column, IEnumerable<double> values, double margin = UsualMargin) =>
        Between(column, Extent.Of(values).WithMargin(margin));

    /// <summary>The same, but runaway values, as at a fold or a pole, do not flatten the rest.</summary>
    public static Scale AroundMost(
        Column column,
        IEnumerable<double> values,
        long count,
        double runawayShare = UsualRunawayShare,
        double margin = UsualMargin
    )
    {
        var all = Extent.Of(values);
        double[] sorted = SortedSample(values, count);
        if (sorted.Length < FewestToClip)
            return Between(column, all.WithMargin(margin));

        int tail = (int)(runawayShare * sorted.Length);
        var bulk = new Extent(sorted[tail], sorted[^(1 + tail)]);
        bool bulkIsConstant = bulk.Width <= ZeroNoise * all.Width;
        if (bulkIsConstant || all.Width < RunawayRatio * bulk.Width)
            return Between(column, all.WithMargin(margin));

        // Half as much again on each side shows which way the values leave.
        var widest = bulk.Widened(bulk.Width / 2);
        var needed = all.Widened(margin * bulk.Width);
        var scale = Between(column, new(Math.Max(needed.Low, widest.Low), Math.Min(needed.High, widest.High)));
        scale.Clipped = true;
        return scale;
    }

    /// <summary>This range, widened to hold another of the same column.</summary>
    public Scale Holding(Scale other, Column column)
    {
        var scale = Between(column, Extent.Of(Low, High, other.Low, other.High));
        scale.Clipped = Clipped;
        return scale;
    }

    /// <summary>A value in the unit shown. One far outside is brought nearer.</summary>
    public double Place(double value)
    {
        var reach = range.WithMargin(FarthestPlace);
        return Factor * Math.Clamp(value, reach.Low, reach.High);
    }

    public string Tick(double shown)
    {
        if (IsLogarithmic)
            return Math.Round(shown) == 0 ? "1" : $"1e{Engineering.Number(shown)}".Replace('-', '−');
        if (Math.Abs(shown) < ZeroNoise * Factor * range.Width)
            return "0";
        int digits = Math.Abs(shown) < LargeTick ? SmallTickDigits : LargeTickDigits;
        return Engineering.Number(shown, digits).Replace('-', '−');
    }

    private static double[] SortedSample(IEnumerable<double> values, long count)
    {
        int stride = count switch
        {
            <= MostSamples => 1,
            <= ShortStride * MostSamples => ShortStride,
            _ => LongStride,
        };
        return [.. values.Where((value, i) => i % stride == 0 && double.IsFinite(value)).Order()];
    }
}
