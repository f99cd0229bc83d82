namespace Fluxoid.Numerics;

/// <summary>The plane Normal·x + Offset = 0, with a unit normal.</summary>
internal sealed record Plane(double[] Normal, double Offset)
{
    public double Distance(double[] x) => Dense.Dot(Normal, x) + Offset;
}

/// <summary>
/// Finds where a step leaves a region of the unit cube that is known only by a test. It bisects along the step for the
/// edge, and along parallel lines beside it for the edge's slope.
/// </summary>
internal sealed class EdgeFinder(Func<double[], bool> isInside, double[] step)
{
    /// <summary>The edge is located to this, which leaves five digits for a slope over <see cref="Beside"/>.</summary>
    private const double Precision = 1e-10;

    /// <summary>How far beside the step the parallel lines run, and how far along them the edge is sought.</summary>
    private const double Beside = 1e-5;
    private const double Around = 2e-3;

    /// <summary>The point and the plane are set in from the edge by more than their errors.</summary>
    private const double PointInset = 1e-8;
    private const double PlaneInset = 1e-7;

    private readonly double length = Dense.Norm(step);

    /// <summary>
    /// The share of the step that stays inside, given one that does not; and the tangent plane, facing in.
    /// </summary>
    public (double Share, Plane? Edge) Find(double[] from, double outsideShare)
    {
        double reach = Crossing(from, 0, outsideShare * length);
        var point = Dense.Moved(from, reach / length, step);
        var normal = Arrays.Fill(step.Length, axis =>
        {
            double towardCentre = point[axis] > 0.5 ? -Beside : Beside;
            return Crossing(Dense.Moved(point, towardCentre, Arrays.Unit(step.Length, axis)), -Around, Around)
                / towardCentre;
        });
        Dense.Scale(normal, 1 / Dense.Norm(normal));
        var edge = double.IsFinite(Dense.Norm(normal))
            ? new Plane(normal, -Dense.Dot(normal, point) - PlaneInset)
            : null;
        return (Math.Max(0, reach - PointInset) / length, edge);
    }

    private double Crossing(double[] origin, double inside, double outside)
    {
        while (outside - inside > Precision)
        {
            double middle = (inside + outside) / 2;
            if (isInside(Dense.Moved(origin, middle / length, step)))
                inside = middle;
            else
                outside = middle;
        }
        return inside;
    }
}
