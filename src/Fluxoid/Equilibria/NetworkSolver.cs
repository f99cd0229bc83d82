using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>
/// Every equilibrium of a block with many loops, by interval branch and prune over its arms' free phases. If the budget
/// runs out or a root cannot be isolated, a heuristic search adds what it can and the list is not complete.
/// </summary>
internal sealed class NetworkSolver(Landscape landscape, List<Arm> arms, Quest quest)
{
    private const double WorkPerBudget = 2e9;

    // A search that is visibly getting through its boxes may go on for longer than a hopeless one.
    private const double Promising = 0.02, Extension = 10;
    private const int MostArms = 300, MostUnresolved = 200;
    private const double Smallest = 1e-7;

    // Splitting off centre keeps symmetric roots off the boxes' faces.
    private const double Split = 0.4871;

    private readonly Network<Real> network = landscape.Network;
    private readonly List<State> proved = [];
    private readonly List<(Sector[] Sectors, double[] Free)> roots = [];
    private readonly List<double[]> unresolved = [];
    private double ceiling = double.PositiveInfinity, settled;
    private ArmEquations equations = null!;
    private BoxPruner pruner = null!;

    public Solution Solve()
    {
        if (arms.Count(arm => !arm.IsLinear) > MostArms || arms.Count > 4 * MostArms) return new(new RandomSearch(landscape, quest).Find([], []), false);
        equations = new(network, arms);
        pruner = new(equations);
        var choices = equations.Arms.Map(arm => arm.Sectors(quest.MaxIndex));
        bool finished = Array.TrueForAll(choices, sectors => sectors is not null) && Search(choices!, new Sector[choices.Length], 0, 0);
        if (finished && unresolved.Count == 0) return new(proved, true);
        return new(new RandomSearch(landscape, finished ? quest with { Budget = 0 } : quest).Find(proved, unresolved), false);
    }

    /// <summary>Searches each choice of sectors that the index allows. False if it gave up.</summary>
    private bool Search(List<Sector>[] choices, Sector[] sectors, int arm, int leastIndex)
    {
        if (arm == choices.Length) return Search([.. sectors]);
        foreach (var sector in choices[arm])
        {
            int least = leastIndex + equations.Arms[arm].LeastIndex((sectors[arm] = sector).Total);
            if (least <= quest.MaxIndex && !Search(choices, sectors, arm + 1, least)) return false;
        }
        return true;
    }

    private bool Search(Sector[] sectors)
    {
        var whole = new Box(equations.Arms, sectors);
        for (int a = 0; a < sectors.Length; a++) whole[a] = new(-3.1, -3.1 + Math.Tau + 1e-9);
        var pending = new Stack<(Box Box, double Share)>([(whole, 1)]);
        while (pending.TryPop(out var next))
        {
            var (box, share) = next;
            quest.Cancellation.ThrowIfCancellationRequested();
            if (pruner.Work > WorkPerBudget * quest.Budget * (settled > Promising ? Extension : 1) || unresolved.Count > MostUnresolved) return false;
            if (Settle(box))
            {
                settled += share;
                continue;
            }
            if (box.Width < Smallest)
            {
                unresolved.Add(equations.Phases(box.Middle, sectors));
                continue;
            }
            var (widest, cut) = ChooseCut(box);
            var other = box.Copy();
            bool lowFirst = Math.Abs(box[widest].Low) < Math.Abs(box[widest].High);
            (box[widest], other[widest]) = (box[widest] with { High = cut }, box[widest] with { Low = cut });
            pending.Push((lowFirst ? other : box, share / 2));
            pending.Push((lowFirst ? box : other, share / 2));
        }
        return true;
    }

    /// <summary>The widest range, favouring the unstrained; cut at a radian if it can be, which parts the stiff stretch from the soft.</summary>
    private static (int Arm, double At) ChooseCut(Box box)
    {
        int arm = Enumerable.Range(0, box.Sectors.Length).MaxBy(a => Math.Max(box[a].Width, box.Over(a).Phase.Width) * (1 - 0.2 * box[a].Magnitude));
        var range = box[arm];
        double radian = Math.CopySign(1, range.Middle);
        return (arm, range.Width > 1 && Math.Abs(radian - range.Middle) < 0.4 * range.Width ? radian : range.Low + Split * range.Width);
    }

    /// <summary>Narrows a box while that pays. True if it is done with: empty, unwanted, or holding one recorded root.</summary>
    private bool Settle(Box box)
    {
        for (double before = box.TotalWidth; ;)
        {
            if (!pruner.Propagate(box) || pruner.LeastEnergy(box) > ceiling || pruner.LeastIndex(box, forMinima: quest.MaxIndex == 0) > quest.MaxIndex) return true;
            if (!pruner.KeepStable(box)) return true;
            while (box.Width < (box.Sectors.Length > 6 ? 0.6 : 2) && pruner.Image(box) is { } image)
            {
                double width = box.Width;
                if (Inside(image, box)) return Record(box, image);
                for (int a = 0; a < image.Length; a++)
                    if ((box[a] = box[a].Intersect(image[a])).IsEmpty) return true;

                // A root on a face, or a box narrowed to nothing, needs room around it to be proved.
                if (box.Width < 1e-3 || image.All(side => side.Width < 0.5 * width))
                {
                    var wider = box.Copy();
                    for (int a = 0; a < image.Length; a++) wider[a] = box[a].Widen(0.5 * box.Width + Math.Min(image[a].Width, 1e-3) + 1e-13);
                    if (pruner.Image(wider) is { } inner && Inside(inner, wider)) return Record(wider, inner);
                }
                if (!(box.Width < 0.6 * width)) break;
            }
            double size = box.TotalWidth;
            if (!(size < 0.9 * before)) return false;
            before = size;
        }
    }

    private static bool Inside(Interval[] image, Box box)
    {
        for (int a = 0; a < image.Length; a++)
            if (!(image[a].Low > box[a].Low && image[a].High < box[a].High)) return false;
        return true;
    }

    /// <summary>Shrinks a box that holds exactly one root down to it, and lists it unless it is known.</summary>
    private bool Record(Box box, Interval[]? image)
    {
        for (int i = 0; image is not null && i < 200; i++)
        {
            double width = box.Width;
            for (int a = 0; a < image.Length; a++) box[a] = box[a].Intersect(image[a]);
            if (box.Width < 1e-12 || (width < 1e-6 && box.Width > 0.5 * width)) break;
            image = pruner.Image(box);
        }
        double[] free = box.Middle;
        double near = 2 * box.Width + 1e-9, multiplicity = 1;
        if (roots.Exists(root => root.Sectors == box.Sectors && root.Free.Zip(free).All(pair => Math.Abs(Maths.Wrap(pair.First - pair.Second)) < near))) return true;
        roots.Add((box.Sectors, free));
        for (int a = 0; a < free.Length; a++) multiplicity *= equations.Arms[a].Multiplicity(box.Sectors[a], equations.Arms[a].Shape.Law.Curvature(free[a]));
        var phases = equations.Phases(free, box.Sectors);
        var (index, degenerate) = landscape.Inertia(phases, 1e-9);
        if (degenerate || box.Width > 1e-6) unresolved.Add(phases);
        else if (multiplicity > 0 && index <= quest.MaxIndex)
        {
            if (proved.Count == Limits.Equilibria) throw quest.TooMany();
            proved.Add(State.At(network, phases, index, false, multiplicity));
            if (quest.LowestOnly) ceiling = Math.Min(ceiling, proved[^1].Energy + 1e-9 * (1 + Math.Abs(proved[^1].Energy)));
        }
        return true;
    }
}
