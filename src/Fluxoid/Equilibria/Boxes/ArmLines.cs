namespace Fluxoid.Equilibria;

/// <summary>A function over a range with middle m: it lies within Error of Centre + Slope (s - m).</summary>
/// <param name="Centre">The line's value at m.</param>
/// <param name="Slope">Its slope.</param>
/// <param name="Error">A bound on the distance from it.</param>
/// <param name="Size">A bound on the function and the line, against which rounding is measured.</param>
internal readonly record struct Line(double Centre, double Slope, double Error, double Size)
{
    /// <summary>
    /// From bounds such that the function lies in centre + slope (s - m), for |s - m| up to a radius.
    /// </summary>
    public static Line Of(Interval centre, Interval slope, double radius) =>
        new(
            centre.Middle,
            slope.Middle,
            centre.Radius + slope.Radius * radius,
            centre.Magnitude + slope.Magnitude * radius
        );
}

/// <summary>An arm's phase and current over its range, as lines.</summary>
internal readonly record struct ArmLines(Line Phase, Line Current)
{
    /// <summary>
    /// On a narrower range a chord's slope is mostly rounding; on a wider one it has several tangent points.
    /// </summary>
    private const double NarrowestChord = 1e-4;
    private const double WidestChord = 6;

    /// <summary>
    /// By the mean value theorem. Only these lines bound the derivatives too, and so can prove a root unique.
    /// </summary>
    public static ArmLines Tangents(Box box, int arm)
    {
        ref readonly var over = ref box.Over(arm);
        ref readonly var middle = ref box.Centre(arm);
        double radius = box[arm].Radius;
        return new(Line.Of(middle.Phase, over.Slope, radius), Line.Of(middle.Current, over.Curvature, radius));
    }

    /// <summary>A plain junction's current by its chord, whose error is about an eighth of the tangent's.</summary>
    public static ArmLines Chords(Box box, int arm, Arm of)
    {
        var range = box[arm];
        if (!of.Shape.Nominal.IsSinusoidal || range.Width is not (> NarrowestChord and < WidestChord))
            return Tangents(box, arm);
        var (slope, offset) = range.SineChord();
        var critical = of.Shape.Enclosure.Strength;
        var phase = of.Chain.Edges.Count == 1 ? Interval.Exactly(range.Middle) : box.Centre(arm).Phase;
        return new(
            Line.Of(phase, box.Over(arm).Slope, range.Radius),
            Line.Of(critical * offset, critical * Interval.Exactly(slope), range.Radius)
        );
    }
}
