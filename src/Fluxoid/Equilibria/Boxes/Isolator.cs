namespace Fluxoid.Equilibria;

/// <summary>A place that a search cannot drop.</summary>
/// <param name="Box">A tight box round it.</param>
/// <param name="Unique">A box round that which holds exactly one root; null if that could not be proved.</param>
internal sealed record Finding(Box Box, Interval[]? Unique);

/// <summary>
/// Applies Krawczyk's test until a box is empty or is proved to hold one root. In a family the root moves with the
/// values, so its box cannot shrink to a point, and must hold it for every member.
/// </summary>
internal sealed class Isolator(Krawczyk krawczyk, bool isFamily)
{
    /// <summary>The test seldom succeeds on a wider box, and costs more with many arms.</summary>
    private const double WidestForFewArms = 2;
    private const double WidestForManyArms = 0.6;
    public const int FewArms = 6;

    /// <summary>A step is repeated while it leaves less than this share.</summary>
    private const double WorthwhileImage = 0.6;

    /// <summary>
    /// A box below this width is near its root, and is widened by no more than this to prove one on its face.
    /// </summary>
    private const double NearRoot = 1e-3;

    /// <summary>A box narrowed to a point gets this much room: a few hundred roundings.</summary>
    private const double LeastRoom = 1e-13;

    /// <summary>
    /// A root's box stops shrinking at the first width, or once it is below the second and no longer halves.
    /// </summary>
    private const double TightWidth = 1e-12;
    private const double StallingWidth = 1e-6;
    private const int MostTightenings = 200;

    /// <summary>A family's box stops shrinking once a step leaves this share of it.</summary>
    private const double StalledShare = 0.97;

    /// <summary>
    /// A family's image is widened by this share of its width, at most this often, until it holds its own.
    /// </summary>
    private const double Inflation = 0.15;
    private const int MostInflations = 4;

    /// <summary>True if the box is empty, or holds no root but the one found. Otherwise it may be narrowed.</summary>
    public bool TrySettle(Box box, out Finding? found)
    {
        found = null;
        double widest = box.Sectors.Length > FewArms ? WidestForManyArms : WidestForFewArms;
        while (box.Width < widest && krawczyk.Image(box) is { } image)
        {
            if (box.ContainsStrictly(image))
            {
                found = Tighten(box, image);
                return true;
            }
            double before = box.Width;
            if (!box.Intersect(image))
                return true;
            bool isShrinking = box.Width < WorthwhileImage * before;
            if (isFamily && !isShrinking)
                found = ByInflation(box, image);
            else if (!isFamily && (box.Width < NearRoot || Array.TrueForAll(image, side => side.Width < 0.5 * before)))
                found = WithRoom(box, image);
            if (found is not null || !isShrinking)
                break;
        }
        return found is not null;
    }

    /// <summary>A root on a face, or a box narrowed to nothing, needs room around it to be proved.</summary>
    private Finding? WithRoom(Box box, Interval[] image)
    {
        var wider = box.Copy();
        double room = 0.5 * box.Width + LeastRoom;
        for (int a = 0; a < image.Length; a++)
            wider[a] = box[a].Widen(room + Math.Min(image[a].Width, NearRoot));
        return krawczyk.Image(wider) is { } inner && wider.ContainsStrictly(inner) ? Tighten(wider, inner) : null;
    }

    /// <summary>Each image holds every root of the box before it, so the last holds every root of the first.</summary>
    private Finding? ByInflation(Box box, Interval[] image)
    {
        var wider = box.Copy();
        for (int i = 0; i < MostInflations; i++)
        {
            Inflate(wider, image, Inflation);
            if (wider.Width > WidestForFewArms || krawczyk.Image(wider) is not { } next)
                return null;
            if (wider.ContainsStrictly(next))
                return Tighten(wider, next);
            image = next;
        }
        return null;
    }

    private static void Inflate(Box box, Interval[] ranges, double share)
    {
        for (int a = 0; a < ranges.Length; a++)
            box[a] = ranges[a].Widen(share * ranges[a].Width + LeastRoom);
    }

    /// <summary>Shrinks a box that holds exactly one root down to it.</summary>
    private Finding Tighten(Box box, Interval[]? image)
    {
        var unique = box.Ranges;
        for (int i = 0; image is not null && i < MostTightenings; i++)
        {
            double before = box.Width;
            bool holdsRoot = box.Intersect(image);
            System.Diagnostics.Debug.Assert(holdsRoot, "The root lies in every image.");
            bool hasStalled = isFamily
                ? box.Width > StalledShare * before
                : before < StallingWidth && box.Width > 0.5 * before;
            if (box.Width < TightWidth || hasStalled)
                break;
            image = krawczyk.Image(box);
        }
        return new(box, unique);
    }
}
