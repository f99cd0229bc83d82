namespace Fluxoid.Schematics;

/// <summary>
/// Wires placed nodes together, one link at a time, each by its cheapest way. A link may branch from any wire of its
/// node, and may cross others only at right angles.
/// </summary>
internal sealed class Router
{
    /// <summary>Sites from one node to the next: a block half way, and a free track on either side of it.</summary>
    public const int Pitch = 4;

    // What a way costs. A block is best upright and half way between nodes, where it lines up with others.
    private const int StepCost = 2;
    private const int BendCost = 5;
    private const int CrossingCost = 40;
    private const int BranchCost = 14;
    private const int RightTerminalCost = 8;
    private const int LyingBlockCost = 1;
    private const int OffsetBlockCost = 8;

    /// <summary>A shunt to a ground sign of its own takes a wire, its block and the sign, one under another.</summary>
    private const int ShuntLength = 3;

    private readonly Dictionary<Node, List<Point>> nets = [];
    private readonly Box bounds;

    public Router(Dictionary<Node, Point> places)
    {
        foreach (var (node, place) in places)
        {
            Layout[Pitch * place].Node = node;
            nets[node] = [Pitch * place];
        }
        bounds = Box.Around(Layout.Sites.Keys).Grown(Pitch);
    }

    public Layout Layout { get; } = new();

    /// <summary>Of all the ways so far, by which two layouts are compared.</summary>
    public int Cost { get; private set; }

    /// <summary>False, here and below, if there is no way.</summary>
    public bool Join(Link link)
    {
        HashSet<Point> goals = [.. Branches(link.To)];
        var target = Box.Around(goals);
        int? Toll(Stop stop) => goals.Contains(stop.At) ? BranchingCost(stop.At) : null;
        if (Search(link.From, needsBlock: true, Toll, target.StepsTo, bounds) is not { } path)
            return false;
        int middle = path.FindIndex(stop => stop.HasBlock) - 1;
        var way = path[middle].Way;
        Lay(path);
        Layout[path[middle].At].Block = way.X + way.Y > 0 ? link.Block : link.Block.Reversed();
        nets[link.From].AddRange(path[1..middle].Select(stop => stop.At));
        nets[link.To].AddRange(path[(middle + 1)..^1].Select(stop => stop.At));
        return true;
    }

    /// <summary>Hangs a ground sign from a node: through a block, or else directly.</summary>
    public bool Ground(Node node, Block? block)
    {
        int length = block is null ? 1 : ShuntLength;
        if (Extend(node, stop => stop.Way != Point.North && HasRoom(stop.At) ? 0 : null, bounds) is not { } top)
            return false;

        // The way there may itself have taken the room.
        if (!HasRoom(top))
            return false;
        var foot = top + length * Point.South;
        Layout.Wire(top, foot);
        Layout[foot].Mark = Mark.Ground;
        if (block is not null)
            Layout[foot + Point.North].Block = block;
        return true;

        bool HasRoom(Point at) =>
            (block is null || at.Y % Pitch == 0)
            && Enumerable.Range(1, length).All(down => IsFree(at + down * Point.South));
    }

    /// <summary>Leads a node out to a terminal at either side of a box.</summary>
    public bool Terminal(Node node, Box outside)
    {
        int? Toll(Stop stop) =>
            stop.At.X == outside.Left ? 0
            : stop.At.X == outside.Right ? RightTerminalCost
            : null;
        if (Extend(node, Toll, outside) is not { } end)
            return false;
        Layout[end].Mark = Mark.Terminal;
        return true;
    }

    /// <summary>
    /// Takes away the dead ends that are left where all of a node's links branch from one of its wires.
    /// </summary>
    public void Prune()
    {
        foreach (var (node, points) in nets)
        {
            var at = points[0];
            while (Layout.OnlyWayFrom(at) is { } way && Layout[at + way] is { Block: null, Mark: Mark.None } next)
            {
                Layout.Remove(at, way);
                next.Node = node;
                at += way;
            }
        }
    }

    private static int BlockCost(Point at, Point way)
    {
        var (along, across) = way.X == 0 ? (at.Y, at.X) : (at.X, at.Y);
        bool isHalfWay = Math.Abs(along) % Pitch == Pitch / 2;
        bool isInLine = across % Pitch == 0;
        return (way.X == 0 ? 0 : LyingBlockCost) + (isHalfWay ? 0 : OffsetBlockCost) + (isInLine ? 0 : OffsetBlockCost);
    }

    private bool IsFree(Point at) => !Layout.Sites.ContainsKey(at);

    private int BranchingCost(Point at) => Layout[at].Node is null ? BranchCost : 0;

    private IEnumerable<Point> Branches(Node node) => nets[node].Where(at => Layout[at].Mark == Mark.None);

    /// <summary>Carries a node's wire to the nearest place that suits.</summary>
    private Point? Extend(Node node, Func<Stop, int?> toll, Box within)
    {
        int? Toll(Stop stop) => stop.Way == default || IsFree(stop.At) ? toll(stop) : null;
        if (Search(node, needsBlock: false, Toll, _ => 0, within) is not { } path)
            return null;
        Lay(path);
        nets[node].AddRange(path.Skip(1).Select(stop => stop.At));
        return path[^1].At;
    }

    private void Lay(List<Stop> path)
    {
        foreach (var stop in path.Skip(1).SkipLast(1).Where(stop => !IsFree(stop.At)))
            Layout[stop.At].Mark = Mark.Crossing;
        foreach (var (from, to) in path.Zip(path.Skip(1)))
            Layout.Wire(from.At, to.At);
    }

    /// <summary>An A* search from all of a node's wires. It may end wherever there is a toll, which it pays.</summary>
    private List<Stop>? Search(
        Node node,
        bool needsBlock,
        Func<Stop, int?> toll,
        Func<Point, int> stepsLeft,
        Box within
    )
    {
        Dictionary<Stop, (int Cost, Stop Previous)> best = [];
        PriorityQueue<(Stop Stop, int Cost), (int Estimate, int Order)> pending = new();
        int offers = 0;
        foreach (var at in Branches(node))
            Offer(new(at, default, HasBlock: !needsBlock), BranchingCost(at), default);

        while (pending.TryDequeue(out var entry, out _))
        {
            var (stop, cost) = entry;
            if (cost > best[stop].Cost)
                continue;
            if (stop.HasBlock && toll(stop) is not null)
                return Trace(stop, cost);
            bool isStart = stop.Way == default;
            bool isFree = IsFree(stop.At);
            foreach (var way in Point.Ways)
            {
                bool isStraight = way == stop.Way;
                if (!isStart && !isStraight && (!isFree || way == -1 * stop.Way))
                    continue;
                int moved = cost + StepCost + (isStart || isStraight ? 0 : BendCost);
                Enter(new(stop.At + way, way, stop.HasBlock), moved, stop);
                if (!stop.HasBlock && isStraight && isFree)
                    Enter(new(stop.At + way, way, HasBlock: true), moved + BlockCost(stop.At, way), stop);
            }
        }
        return null;

        void Enter(Stop stop, int cost, Stop previous)
        {
            if (within.StepsTo(stop.At) > 0)
                return;
            if (stop.HasBlock && toll(stop) is { } due)
                Offer(stop, cost + due, previous);
            else if (IsFree(stop.At))
                Offer(stop, cost, previous);
            else if (Layout[stop.At].IsOnlyWire(stop.Way.X == 0 ? Arms.Horizontal : Arms.Vertical))
                Offer(stop, cost + CrossingCost, previous);
        }

        void Offer(Stop stop, int cost, Stop previous)
        {
            if (best.TryGetValue(stop, out var known) && known.Cost <= cost)
                return;
            best[stop] = (cost, previous);
            pending.Enqueue((stop, cost), (cost + StepCost * stepsLeft(stop.At), offers++));
        }

        List<Stop>? Trace(Stop end, int cost)
        {
            List<Stop> path = [end];
            while (path[^1].Way != default)
                path.Add(best[path[^1]].Previous);
            path.Reverse();
            Cost += cost;

            // To find room for its block, a way may have looped over itself.
            return path.DistinctBy(stop => stop.At).Count() == path.Count ? path : null;
        }
    }

    /// <summary>A site, the way by which it was entered, and whether the block lies behind.</summary>
    private readonly record struct Stop(Point At, Point Way, bool HasBlock);
}
