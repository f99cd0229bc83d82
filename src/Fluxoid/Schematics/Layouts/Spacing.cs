namespace Fluxoid.Schematics;

/// <summary>
/// Gives a layout's rows and columns their places, and draws it. Each row is a band of its own, and the sites of a row
/// keep their distance, so nothing can overlap.
/// </summary>
internal sealed class Spacing
{
    /// <summary>Kept free on each side of a wire.</summary>
    private const int Clearance = 9;

    /// <summary>On each side of a terminal, so that its wire can be seen.</summary>
    private const int TerminalRoom = 16;

    /// <summary>On each side of a frame's edge.</summary>
    private const int FrameRoom = 5;

    private readonly Layout layout;
    private readonly Dictionary<Point, Box> rooms;
    private readonly Dictionary<int, int> xOfColumn = [];
    private readonly Dictionary<int, int> yOfRow = [];

    private Spacing(Layout layout, int left)
    {
        this.layout = layout;
        rooms = layout.Sites.ToDictionary(pair => pair.Key, pair => RoomOf(pair.Value));
        PlaceRows();
        PlaceColumns(left);
    }

    /// <summary>Draws a layout to the right of some x, with its row 0 at y = 0.</summary>
    public static void Draw(Layout layout, Sheet sheet, int left) => new Spacing(layout, left).Draw(sheet);

    /// <summary>What a site needs round its point.</summary>
    private static Box RoomOf(Site site)
    {
        if (site.Block is { } block)
        {
            bool isVertical = site.Arms == Arms.Vertical;
            var (length, before, after) = block.Measure(isVertical);
            var pose = new Pose(default, isVertical);
            return Box.Between(pose.At(-length / 2, -before), pose.At(length - length / 2, after));
        }
        if (site.Caption is { } caption)
            return new(-caption.Width - FrameRoom, -FrameRoom, FrameRoom, caption.Height);
        var room = default(Box).Grown(
            site.Mark switch
            {
                Mark.Frame => FrameRoom,
                Mark.Ground => Sheet.GroundSize,
                _ => Clearance,
            }
        );
        if (site.Mark == Mark.Terminal)
            room = room with { Left = -TerminalRoom, Right = TerminalRoom };
        if (site.Node?.Label is not { } name)
            return room;
        int top = -name.Height - Annotations.NameGap;
        var above = site.Arms.HasFlag(Arms.North)
            ? name.At(new(Annotations.NameGap, top), Anchor.Start)
            : name.At(new(0, top), Anchor.Middle);
        return Box.Around([room, above.Box.Grown(1)]);
    }

    /// <summary>The sites that do more than pass a wire on in some direction.</summary>
    private IEnumerable<Point> Stops(Arms way) =>
        layout.Sites.Where(pair => !pair.Value.IsOnlyWire(way)).Select(pair => pair.Key);

    private void PlaceRows()
    {
        int bottom = 0;
        foreach (var row in Stops(Arms.Vertical).GroupBy(at => at.Y).OrderBy(row => row.Key))
        {
            yOfRow[row.Key] = bottom - row.Min(at => rooms[at].Top);
            bottom = yOfRow[row.Key] + row.Max(at => rooms[at].Bottom);
        }
        int origin = yOfRow.GetValueOrDefault(0);
        foreach (int row in yOfRow.Keys.ToArray())
            yOfRow[row] -= origin;
    }

    private void PlaceColumns(int left)
    {
        Dictionary<int, int> filledTo = [];
        foreach (var column in Stops(Arms.Horizontal).GroupBy(at => at.X).OrderBy(column => column.Key))
        {
            int x = column.Max(at => filledTo.GetValueOrDefault(at.Y, left) - rooms[at].Left);
            xOfColumn[column.Key] = x;
            foreach (var at in column)
                filledTo[at.Y] = x + rooms[at].Right;
        }
    }

    private Point PixelOf(Point at) => new(xOfColumn[at.X], yOfRow[at.Y]);

    private void Draw(Sheet sheet)
    {
        foreach (var row in Stops(Arms.Horizontal).GroupBy(at => at.Y))
            DrawLine(sheet, [.. row.OrderBy(at => at.X)], isVertical: false);
        foreach (var column in Stops(Arms.Vertical).GroupBy(at => at.X))
            DrawLine(sheet, [.. column.OrderBy(at => at.Y)], isVertical: true);
        foreach (var (at, site) in layout.Sites)
        {
            var marks = site.Mark switch
            {
                Mark.Terminal => sheet.Terminals,
                Mark.Ground => sheet.Grounds,
                Mark.Crossing => sheet.Hops,
                Mark.None when layout.OnlyWayFrom(at) is not null => sheet.OpenEnds,
                _ => null,
            };
            marks?.Add(PixelOf(at));
            if (site.Node is { } node)
                sheet.Nodes.Add((node, PixelOf(at)));
            if (site.Caption is { } caption)
                sheet.Labels.Add(caption.At(PixelOf(at) + new Point(-FrameRoom, FrameRoom / 2), Anchor.End));
        }
        foreach (var (left, top, right, bottom) in layout.Frames)
            sheet.Frames.Add(Box.Between(PixelOf(new(left, top)), PixelOf(new(right, bottom))));
    }

    /// <summary>Draws the wires and blocks along one row or column.</summary>
    private void DrawLine(Sheet sheet, Point[] stops, bool isVertical)
    {
        for (int index = 0; index < stops.Length; index++)
        {
            var from = stops[index];
            if (layout[from].Block is not null || !layout[from].Arms.HasFlag(isVertical ? Arms.South : Arms.East))
                continue;
            var next = stops[index + 1];
            var block = layout[next].Block;
            var to = block is null ? next : stops[index + 2];
            var (start, end) = (EndAt(from, Point.East), EndAt(to, Point.West));
            if (block is null)
            {
                sheet.Wire(start, end);
                continue;
            }

            // A block cannot leave its row's band, but along a row it goes half way between its neighbours.
            var room = rooms[next];
            var first = isVertical
                ? PixelOf(next) + room.Top * Point.South
                : start with
                {
                    X = (PixelOf(from).X + rooms[from].Right + PixelOf(to).X + rooms[to].Left - room.Width) / 2,
                };
            var pose = new Pose(first, isVertical);
            sheet.Wire(start, first);
            block.Draw(sheet, pose);
            sheet.Wire(pose.At(isVertical ? room.Height : room.Width), end);
        }

        Point EndAt(Point at, Point way) =>
            !isVertical && layout[at].Mark == Mark.Crossing ? PixelOf(at) + Sheet.HopRadius * way : PixelOf(at);
    }
}
