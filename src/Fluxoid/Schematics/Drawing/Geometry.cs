namespace Fluxoid.Schematics;

/// <summary>A place on a sheet, in pixels, or in a layout, in columns and rows. y runs down.</summary>
internal readonly record struct Point(int X, int Y)
{
    public static Point East => new(1, 0);
    public static Point South => new(0, 1);
    public static Point West => new(-1, 0);
    public static Point North => new(0, -1);
    public static Point[] Ways { get; } = [West, South, East, North];

    public static Point operator +(Point a, Point b) => new(a.X + b.X, a.Y + b.Y);

    public static Point operator -(Point a, Point b) => new(a.X - b.X, a.Y - b.Y);

    public static Point operator *(int factor, Point way) => new(factor * way.X, factor * way.Y);

    public int StepsTo(Point other) => Math.Abs(X - other.X) + Math.Abs(Y - other.Y);
}

internal readonly record struct Box(int Left, int Top, int Right, int Bottom)
{
    public int Width => Right - Left;
    public int Height => Bottom - Top;

    public static Box Between(Point a, Point b) =>
        new(Math.Min(a.X, b.X), Math.Min(a.Y, b.Y), Math.Max(a.X, b.X), Math.Max(a.Y, b.Y));

    public static Box Around(IEnumerable<Point> points) => Around(points.Select(point => Between(point, point)));

    public static Box Around(IEnumerable<Box> boxes) =>
        boxes.Aggregate(
            (a, b) =>
                new(
                    Math.Min(a.Left, b.Left),
                    Math.Min(a.Top, b.Top),
                    Math.Max(a.Right, b.Right),
                    Math.Max(a.Bottom, b.Bottom)
                )
        );

    public Box Grown(int by) => new(Left - by, Top - by, Right + by, Bottom + by);

    public bool Overlaps(Box other) =>
        Left < other.Right && other.Left < Right && Top < other.Bottom && other.Top < Bottom;

    /// <summary>0 for a point inside or on the edge.</summary>
    public int StepsTo(Point point) =>
        point.StepsTo(new(Math.Clamp(point.X, Left, Right), Math.Clamp(point.Y, Top, Bottom)));
}

/// <summary>Where a block starts, and whether it runs down or to the right.</summary>
internal readonly record struct Pose(Point Origin, bool IsVertical)
{
    public Point At(int along, int across = 0) => Origin + (IsVertical ? new(across, along) : new(along, across));

    public Pose Moved(int along, int across = 0) => this with { Origin = At(along, across) };
}

/// <summary>A block's length, and its room on each side of its wire: before is above, or to the left.</summary>
internal readonly record struct Extent(int Length, int Before, int After);
