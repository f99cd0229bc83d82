namespace Fluxoid.Schematics;

/// <summary>Puts a ladder on the lattice: the line, the shunts and the rail in a row each, and arches above.</summary>
internal sealed class LadderLayout
{
    private const int LineRow = 0;
    private const int ShuntRow = 1;
    private const int StubEndRow = 2;
    private const int RailRow = 3;
    private const int GroundRow = 4;

    /// <summary>The odd columns are left for the arches' blocks.</summary>
    private const int Stride = 2;

    /// <summary>The crossings of more could not be followed, and grow as the square of their number.</summary>
    private const int MostArches = 300;

    private readonly Layout layout = new();
    private readonly Ladder ladder;
    private readonly Dictionary<Node, int> taps = [];
    private readonly List<int> railColumns = [];
    private int column;
    private bool isLineOpen;

    private LadderLayout(Ladder ladder) => this.ladder = ladder;

    private Node[] Port => ladder.Diagram.Port;

    public static Layout Of(Ladder ladder) =>
        ladder.Arches.Count > MostArches ? throw Sheet.TooLarge() : new LadderLayout(ladder).Build();

    private Layout Build()
    {
        var steps = ladder.Steps();
        bool startsAtPort = Port.Contains(ladder.Line[0]);
        bool endsAtPort = ladder.Line.Count > 1 && Port.Contains(ladder.Line[^1]);
        if (startsAtPort)
            Advance().Mark = Mark.Terminal;
        Add(steps);
        if (endsAtPort)
            Advance().Mark = Mark.Terminal;
        AddRail(
            terminalColumn: endsAtPort ? column
            : startsAtPort ? Stride
            : 0
        );

        int frames = steps.OfType<Step.Repeat>().Select(repeat => repeat.Depth).DefaultIfEmpty(1).Max();
        AddArches(lowestRow: LineRow - frames - 1);
        return layout;
    }

    /// <summary>Carries the line on to a new column.</summary>
    private Site Advance()
    {
        column += Stride;
        if (isLineOpen)
            layout.Wire(new(column - Stride, LineRow), new(column, LineRow));
        isLineOpen = true;
        return layout[new(column, LineRow)];
    }

    private void Add(List<Step> steps)
    {
        // A tap shares its column with a shunt beside it, and each block in the line has a site at either end.
        Step? previous = null;
        foreach (var step in steps)
        {
            if (step is Step.Span && previous is Step.Span)
                Advance().Node = new();
            switch (step)
            {
                case Step.Tap tap:
                    AddTap(tap.Node, sharesColumn: previous is Step.Shunt);
                    break;
                case Step.Shunt shunt:
                    AddShunt(shunt.Block, sharesColumn: previous is Step.Tap);
                    break;
                case Step.Stub stub:
                    AddStub(stub, sharesColumn: previous is Step.Tap);
                    break;
                case Step.Span span:
                    Advance().Block = span.Block;
                    break;
                case Step.Repeat repeat:
                    AddFrame(repeat);
                    break;
                default:
                    isLineOpen = false;
                    break;
            }
            previous = step;
        }
    }

    private void AddTap(Node node, bool sharesColumn)
    {
        if (Port.Contains(node) && node != ladder.Line[0] && node != ladder.Line[^1])
        {
            Advance();
            layout.Wire(new(column, LineRow), new(column, LineRow - 1));
            layout[new(column, LineRow - 1)].Mark = Mark.Terminal;
            sharesColumn = false;
        }
        if (!sharesColumn)
            Advance();
        layout[new(column, LineRow)].Node = node;
        taps[node] = column;
    }

    private void AddShunt(Block block, bool sharesColumn)
    {
        if (!sharesColumn)
            Advance();
        layout.Wire(new(column, LineRow), new(column, RailRow));
        layout[new(column, ShuntRow)].Block = block;
        railColumns.Add(column);
    }

    private void AddStub(Step.Stub stub, bool sharesColumn)
    {
        if (!sharesColumn)
            Advance();
        layout.Wire(new(column, LineRow), new(column, StubEndRow));
        layout[new(column, ShuntRow)].Block = stub.Block;
        layout[new(column, StubEndRow)].Node = stub.End;
    }

    private void AddFrame(Step.Repeat repeat)
    {
        Advance();
        int left = column;
        Add(repeat.Steps);
        Advance();
        railColumns.AddRange([left, column]);
        layout.Frame(new(left, LineRow - repeat.Depth, column, RailRow + repeat.Depth), repeat.Caption);
    }

    private void AddRail(int terminalColumn)
    {
        if (Port.Contains(ladder.Rail))
        {
            railColumns.Add(terminalColumn);
            layout[new(terminalColumn, RailRow)].Mark = Mark.Terminal;
        }

        // Only the inside of a box may touch the ground.
        if (railColumns.Count == 0)
            return;

        // The ground's sign goes under the middle shunt that is in no frame, or else beyond them all.
        int[] free = [.. railColumns.Where(x => layout.Sites.ContainsKey(new(x, ShuntRow)) && !IsFramed(x))];
        int foot = free.Length > 0 ? free[(free.Length - 1) / 2] : railColumns.Max() + 1;
        if (free.Length == 0 && layout[new(foot - 1, RailRow)].Mark == Mark.Terminal)
            foot -= Stride;
        railColumns.Add(foot);
        layout.Wire(new(railColumns.Min(), RailRow), new(railColumns.Max(), RailRow));
        if (ladder.Rail != ladder.Diagram.Ground)
        {
            layout[new(foot, RailRow)].Node = ladder.Rail;
            return;
        }
        layout.Wire(new(foot, RailRow), new(foot, GroundRow));
        layout[new(foot, GroundRow)].Mark = Mark.Ground;
    }

    private bool IsFramed(int x) => layout.Frames.Exists(frame => frame.Left <= x && x <= frame.Right);

    private void AddArches(int lowestRow)
    {
        // Each lies above the shorter ones that it overlaps.
        List<(int Left, int Right, int Row, Block Block)> arches = [];
        foreach (var link in ladder.Arches.OrderBy(link => Math.Abs(taps[link.From] - taps[link.To])))
        {
            var start = ladder.Line[ladder.Reach(link).Left];
            var (left, right) = (taps[start], taps[link.Other(start)]);
            var below = arches.Where(other => other.Left < right && left < other.Right);
            int row = below.Select(other => other.Row - 1).DefaultIfEmpty(lowestRow).Min();
            arches.Add((left, right, row, link.Leaving(start)));
            layout.Wire(new(left, LineRow), new(left, row));
            layout.Wire(new(right, LineRow), new(right, row));
        }
        foreach (var (left, right, row, block) in arches)
        {
            for (int x = left + 1; x < right; x++)
            {
                if (layout[new(x, row)].Arms == Arms.Vertical)
                    layout[new(x, row)].Mark = Mark.Crossing;
            }
            layout.Wire(new(left, row), new(right, row));
            layout[new(left + 1, row)].Block = block;
        }
    }
}
