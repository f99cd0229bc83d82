namespace Fluxoid.Schematics;

/// <summary>
/// A diagram as a line of nodes over a rail. Links between nodes that are not neighbours arch over the line, so any
/// diagram can be one.
/// </summary>
internal sealed class Ladder
{
    /// <summary>A longer chain lies along the line, as it would make a tall shunt.</summary>
    private const int MostUpright = 2;

    private readonly Dictionary<Node, int> places;
    private readonly ILookup<Node, Link> links;

    private Ladder(Diagram diagram, Node rail, List<Node> spine)
    {
        HashSet<Node> kept = [rail, .. spine];
        Diagram = diagram.Reduce(kept.Contains);
        Rail = rail;
        links = Diagram.LinksAt();
        Line = [.. spine, .. Diagram.Nodes().Where(node => !kept.Contains(node) && !EndsStub(node))];
        places = Diagram.Numbered(Line);
        Arches = Diagram.Links.FindAll(IsArch);

        bool EndsStub(Node node) =>
            links[node].ToArray() is [var only] && !only.Touches(rail) && !Diagram.Port.Contains(node);
    }

    public Diagram Diagram { get; }
    public Node Rail { get; }
    public List<Node> Line { get; }
    public List<Link> Arches { get; }

    /// <summary>
    /// Whether it is how one would draw the circuit: any arches are stray capacitances, and do not cross.
    /// </summary>
    public bool IsNatural =>
        Arches.Count == 0
        || (
            Rail == Diagram.Ground
            && Arches.Count < Line.Count
            && Arches.TrueForAll(arch => arch.Block.IsCapacitive && !Arches.Exists(other => Cross(arch, other)))
        );

    public static Ladder Of(Diagram diagram)
    {
        var all = diagram.LinksAt();
        var rail = diagram.Ground ?? diagram.Port.LastOrDefault() ?? all.Reverse().MaxBy(node => node.Count())!.Key;
        var reduced = ReduceOffRail(diagram, rail);
        if (LoopsOnPort(reduced, rail) is { } top)
            return new(reduced, rail, [top]);
        return new(reduced, rail, new Spine(reduced, rail, Wanted(reduced).Contains).Choose());
    }

    /// <summary>A grounded cell's steps from one port node to the other, if it is a ladder without arches.</summary>
    public static List<Step>? Through(Diagram cell)
    {
        var rail = cell.Ground!;
        var reduced = ReduceOffRail(cell, rail);
        var spine = new Spine(reduced, rail, Wanted(reduced).Contains).Between(cell.Port[0], cell.Port[1]);
        var ladder = new Ladder(reduced, rail, spine);
        bool isPlain = spine.Count > 0 && ladder.Line.Count == spine.Count && ladder.Arches.Count == 0;
        return isPlain ? ladder.Steps().FindAll(step => step is not Step.Tap) : null;
    }

    /// <summary>The places along the line of a link's left and right ends.</summary>
    public (int Left, int Right) Reach(Link link) =>
        (Math.Min(places[link.From], places[link.To]), Math.Max(places[link.From], places[link.To]));

    public List<Step> Steps() => Fold([.. Line.SelectMany(StepsAt)]);

    /// <summary>
    /// The nodes that belong on the line: those of the port, of feeds and of sections, and charged ones.
    /// </summary>
    private static HashSet<Node> Wanted(Diagram diagram)
    {
        var special = diagram.Links.Where(link => link.Block is SectionBlock || HasFeed(link.Block));
        var charged = diagram.Nodes().Where(node => node.Charge.Count > 0);
        return [.. diagram.Port, .. charged, .. special.SelectMany(link => new[] { link.From, link.To })];
    }

    private static bool HasFeed(Block block) => block.Symbols.Any(symbol => symbol.Kind == "feed");

    private static Diagram ReduceOffRail(Diagram diagram, Node rail)
    {
        var shunted = diagram.Links.Where(link => link.Touches(rail)).Select(link => link.Other(rail));
        HashSet<Node> kept = [rail, .. shunted, .. Wanted(diagram)];
        return diagram.Reduce(kept.Contains);
    }

    /// <summary>The port's node, if all else is short inductive arms from it to the rail, as in a SQUID.</summary>
    private static Node? LoopsOnPort(Diagram diagram, Node rail)
    {
        if (Wanted(diagram).Where(node => node != rail).ToArray() is not [var top] || !diagram.Port.Contains(top))
            return null;
        var links = diagram.LinksAt();
        return diagram.Links.Where(link => !link.Touches(rail)).All(IsShortArm) ? top : null;

        bool IsShortArm(Link link) =>
            link.Touches(top)
            && links[link.Other(top)].Any(other => other.Touches(rail))
            && link.Block is not SeriesBlock { Count: > MostUpright }
            && link.Block.Symbols.All(symbol => symbol.Kind is not ("capacitor" or "line"))
            && !links[link.Other(top)].Any(other => other.Block.Symbols.Any(symbol => symbol.Kind == "capacitor"));
    }

    /// <summary>Puts each run of equal stages into one frame.</summary>
    private static List<Step> Fold(Step[] steps)
    {
        int[] counted = Arrays.Where(steps.Length, index => steps[index] is not Step.Tap { IsNeeded: false });
        string[] signatures = counted.Map(index =>
            steps[index] switch
            {
                Step.Shunt shunt => "shunt" + shunt.Block.Signature,
                Step.Span span => "span" + span.Block.Signature,
                Step.Stub { End.Charge: [] } stub => "stub" + stub.Block.Signature,
                _ => $"unique {index}",
            }
        );
        List<Step> folded = [];
        int done = 0;
        var runs = Repeats.In(signatures, advances: index => steps[counted[index]] is Step.Span);
        foreach (var (start, period, copies) in runs.Where(run => run.Copies > 1))
        {
            var first = counted[start..(start + period)].Map(index => steps[index]);
            int named = Array.FindIndex(first, step => step is Step.Span);
            var last = (Step.Span)steps[counted[start + (copies - 1) * period + named]];
            folded.AddRange(steps[done..counted[start]]);
            folded.Add(
                new Step.Repeat([.. first], Repeats.Caption(((Step.Span)first[named]).Block, last.Block, copies))
            );
            done = counted[start + copies * period - 1] + 1;
        }
        return [.. folded, .. steps[done..]];
    }

    private bool IsArch(Link link) =>
        places.TryGetValue(link.From, out int from)
        && places.TryGetValue(link.To, out int to)
        && Math.Abs(from - to) > 1;

    private bool Cross(Link first, Link second)
    {
        var (a, b) = (Reach(first), Reach(second));
        return a.Left < b.Left && b.Left < a.Right && a.Right < b.Right;
    }

    private IEnumerable<Step> StepsAt(Node node, int place)
    {
        bool isLast = place == Line.Count - 1;
        bool isEnd = place == 0 || isLast;
        bool isNeeded = isEnd || node.Charge.Count > 0 || Diagram.Port.Contains(node) || links[node].Any(IsArch);
        var tap = new Step.Tap(node, isNeeded);

        // Feeds go to the ends, and coupled coils next to their partners.
        bool isRightEnd = isLast && place > 0;
        var shunts = links[node]
            .Where(link => link.Touches(Rail))
            .SelectMany(link => ParallelBlock.ArmsOf(link.Leaving(node)))
            .OrderBy(block => block.Symbols.Sum(symbol => (int)symbol.Facing))
            .ThenBy(block => HasFeed(block) == isRightEnd)
            .Select(block => new Step.Shunt(block));
        var stubs = links[node]
            .Where(link => !link.Touches(Rail) && !places.ContainsKey(link.Other(node)))
            .Select(link => new Step.Stub(link.Leaving(node), link.Other(node)));
        if (isLast)
            return isRightEnd ? [.. stubs, .. shunts, tap] : [tap, .. shunts, .. stubs];

        Step onwards = links[node].FirstOrDefault(link => link.Touches(Line[place + 1]))?.Leaving(node) switch
        {
            null => new Step.Gap(),
            SectionBlock section => section.Steps,
            var block => new Step.Span(block),
        };
        return [tap, .. shunts, .. stubs, onwards];
    }
}
