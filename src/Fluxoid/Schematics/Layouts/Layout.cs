namespace Fluxoid.Schematics;

/// <summary>The directions in which wires leave a site.</summary>
[Flags]
internal enum Arms
{
    None = 0,
    East = 1,
    South = 2,
    West = 4,
    North = 8,
    Horizontal = East | West,
    Vertical = North | South,
}

internal enum Mark
{
    None,
    Terminal,
    Ground,

    /// <summary>Two wires pass, and do not join.</summary>
    Crossing,

    /// <summary>A frame's edge passes, so that room is kept here.</summary>
    Frame,
}

/// <summary>What is at one point of a layout.</summary>
internal sealed class Site
{
    public Arms Arms { get; set; }
    public Mark Mark { get; set; }

    /// <summary>It runs down or to the right, as the arms do.</summary>
    public Block? Block { get; set; }

    /// <summary>The node that is named here.</summary>
    public Node? Node { get; set; }

    /// <summary>The caption of the frame whose top right corner this is.</summary>
    public Label? Caption { get; set; }

    public bool IsOnlyWire(Arms way) => Arms == way && Mark == Mark.None && Block is null && Node is null;
}

/// <summary>A layout on a lattice of columns and rows, which have no sizes yet.</summary>
internal sealed class Layout
{
    public Dictionary<Point, Site> Sites { get; } = [];
    public List<Box> Frames { get; } = [];

    public Site this[Point at] => Sites.TryGetValue(at, out var site) ? site : Sites[at] = new();

    /// <summary>Lays a straight wire, which joins whatever it meets.</summary>
    public void Wire(Point from, Point to)
    {
        Point way = new(Math.Sign(to.X - from.X), Math.Sign(to.Y - from.Y));
        for (var at = from; at != to; at += way)
        {
            this[at].Arms |= ArmTowards(way);
            this[at + way].Arms |= ArmTowards(-1 * way);
        }
    }

    /// <summary>The direction of a site's wire, if it has just one.</summary>
    public Point? OnlyWayFrom(Point at) =>
        Point.Ways.Cast<Point?>().FirstOrDefault(way => ArmTowards(way!.Value) == this[at].Arms);

    /// <summary>Takes away a site and its only wire.</summary>
    public void Remove(Point at, Point way)
    {
        Sites.Remove(at);
        this[at + way].Arms &= ~ArmTowards(-1 * way);
    }

    /// <summary>Adds a frame, with its caption in its top row.</summary>
    public void Frame(Box frame, Label caption)
    {
        Frames.Add(frame);
        this[new(frame.Right, frame.Top)].Caption = caption;
        for (int row = frame.Top; row <= frame.Bottom; row++)
        {
            this[new(frame.Left, row)].Mark = Mark.Frame;
            this[new(frame.Right, row)].Mark = Mark.Frame;
        }
    }

    private static Arms ArmTowards(Point way) =>
        way switch
        {
            { X: > 0 } => Arms.East,
            { X: < 0 } => Arms.West,
            { Y: > 0 } => Arms.South,
            _ => Arms.North,
        };
}
