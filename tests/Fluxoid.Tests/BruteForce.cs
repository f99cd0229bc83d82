namespace Fluxoid.Tests;

/// <summary>An element between two nodes, with its flux in Phi0.</summary>
internal sealed record Wire(Formulas Law, int From, int To, double Flux);

/// <summary>A mutual between two linear inductors, by their places among the wires.</summary>
internal sealed record Coupling(int A, int B, double K);

/// <summary>
/// Finds a small circuit's equilibria by a dense scan and Newton's method, with no code of the library's. The unknowns
/// are the phases of a spanning tree that takes the non-periodic elements first, so that each unknown is either an
/// angle or bounded by the currents that the rest can drive.
/// </summary>
internal sealed class BruteForce
{
    /// <summary>The scan's step in radians, for one, two and three unknowns.</summary>
    private static readonly double[] Spacings = [0.01, 0.1, 0.33];
    private const double FarthestScan = 12;
    private const int MostNewtonSteps = 40;

    private readonly Coupling? coupling;
    private readonly List<int> tree = [];

    /// <summary>A wire's phase is its offset plus its row times the unknowns.</summary>
    private readonly double[][] rows;
    private readonly double[] offsets;

    public BruteForce(int nodes, List<Wire> wires, Coupling? coupling)
    {
        Wires = wires;
        this.coupling = coupling;
        int[] piece = [.. Enumerable.Range(0, nodes)];
        foreach (
            var (w, wire) in wires
                .Index()
                .Where(each => !each.Item.Law.IsSource)
                .OrderBy(each => each.Item.Law.IsPeriodic)
        )
        {
            var (kept, merged) = (piece[wire.From], piece[wire.To]);
            if (kept == merged)
                continue;
            piece = [.. piece.Select(label => label == merged ? kept : label)];
            tree.Add(w);
        }

        var nodeRows = NodePhases(nodes);
        rows = [.. wires.Select(wire => nodeRows[wire.From].Zip(nodeRows[wire.To], (from, to) => from - to).ToArray())];
        double[] treeFluxes = [.. tree.Select(w => wires[w].Flux)];
        offsets = [.. wires.Select((wire, w) => Math.Tau * (wire.Flux - Dot(rows[w], treeFluxes)))];
    }

    public List<Wire> Wires { get; }
    private int Size => tree.Count;

    /// <summary>A random tree on two to four nodes, with more elements, and sometimes a source or a mutual.</summary>
    public static BruteForce Draw(Random random, bool round)
    {
        int nodes = random.Next(2, 5);
        var ends = Enumerable.Range(1, nodes - 1).Select(node => (From: node, To: random.Next(node))).ToList();
        ends.AddRange(Enumerable.Range(0, random.Next(1, 4)).Select(_ => random.TwoNodes(nodes)));
        var wires = ends.ConvertAll(end =>
            round
                ? new Wire(Formulas.Round(random), end.From, end.To, random.OneOf(0, 0, 0, 0.5, 0.25))
                : new Wire(Formulas.Any(random), end.From, end.To, random.Between(-0.5, 0.5))
        );
        if (random.Next(3) == 0)
        {
            var (from, to) = random.TwoNodes(nodes);
            wires.Add(new(Formulas.Source(round ? random.OneOf(5, 10, 20) : random.Between(-20, 20)), from, to, 0));
        }
        int[] linear = [.. Enumerable.Range(0, wires.Count).Where(w => wires[w].Law.IsLinear)];
        bool isCoupled = linear.Length > 1 && random.Next(3) > 0;
        return new(
            nodes,
            wires,
            isCoupled ? new(linear[0], linear[^1], round ? 0.5 : random.Between(-0.8, 0.8)) : null
        );
    }

    public Circuit ToCircuit()
    {
        var lines = Wires
            .Select(
                (wire, w) =>
                    $"E{w}: {wire.Law.Type} {wire.From} {wire.To} {wire.Law.Values}"
                    + (wire.Flux == 0 ? "" : $", flux: {Num(wire.Flux)} Phi0")
            )
            .ToList();
        if (coupling is not null)
            lines.Add($"M: mutual E{coupling.A} E{coupling.B} k: {Num(coupling.K)}");
        return Make("parameters: {phi: 0 Phi0}", lines);
    }

    public double[] Unknowns(Func<int, double> phaseOfWire) => [.. tree.Select(phaseOfWire)];

    public double Phase(int wire, double[] point) => offsets[wire] + Dot(rows[wire], point);

    /// <summary>How far apart two phases of a wire are.</summary>
    public double Apart(int wire, double a, double b) =>
        Math.Abs(Wires[wire].Law.IsPeriodic ? Math.IEEERemainder(a - b, Math.Tau) : a - b);

    public double Distance(double[] a, double[] b) => tree.Select((wire, i) => Apart(wire, a[i], b[i])).Max();

    public bool IsInRange(double[] point) =>
        Wires.Index().All(each => Math.Abs(Phase(each.Index, point)) <= each.Item.Law.Range);

    /// <summary>Each wire's energy, current and own curvature, with the mutual's share.</summary>
    public Local[] Locals(double[] point)
    {
        var locals = new Local[Wires.Count];
        for (int w = 0; w < locals.Length; w++)
            locals[w] = Wires[w].Law.At(Phase(w, point));
        if (coupling is null)
            return locals;
        foreach (var (own, other) in new[] { (coupling.A, coupling.B), (coupling.B, coupling.A) })
        {
            double curvature = locals[own].Curvature / (1 - coupling.K * coupling.K);
            double current = curvature * Phase(own, point) + CrossCurvature() * Phase(other, point);
            locals[own] = new(current * Phase(own, point) / 2, current, curvature);
        }
        return locals;
    }

    public double StoredEnergy(double[] point) =>
        Locals(point).Where((_, w) => !Wires[w].Law.IsSource).Sum(local => local.Energy);

    /// <summary>The energy with the sources' work, which is what an equilibrium makes stationary.</summary>
    public double Potential(double[] point) => Locals(point).Sum(local => local.Energy);

    public double[] Eigenvalues(double[] point)
    {
        var system = NewtonSystem(point);
        var hessian = MathNet.Numerics.LinearAlgebra.CreateMatrix.Dense(Size, Size, (i, j) => system[i, j]);
        return
        [
            .. hessian
                .Evd(MathNet.Numerics.LinearAlgebra.Symmetricity.Symmetric)
                .EigenValues.Select(value => value.Real),
        ];
    }

    /// <summary>The distinct equilibria within the laws' ranges.</summary>
    public List<double[]> Scan()
    {
        double spacing = Spacings[Size - 1];
        IEnumerable<double[]> grid =
        [
            [],
        ];
        foreach (int wire in tree)
        {
            double reach = Reach(wire);
            var ticks = Enumerable.Range(0, (int)(2 * reach / spacing) + 2).Select(i => (i - 0.37) * spacing - reach);
            grid = grid.SelectMany(start => ticks.Select(tick => start.Append(tick).ToArray()));
        }
        var roots = new List<double[]>();
        foreach (var point in grid)
        {
            if (Settles(point, spacing) && IsInRange(point) && roots.TrueForAll(root => Distance(root, point) > 1e-6))
                roots.Add(point);
        }
        return roots;
    }

    private double Reach(int wire)
    {
        var law = Wires[wire].Law;
        if (law.IsPeriodic)
            return Math.PI;
        double drive = Wires.Where(other => other != Wires[wire]).Sum(other => Math.Abs(other.Law.At(1.5).Current));
        return double.IsFinite(law.Range) ? law.Range : Math.Min(FarthestScan, Math.PI + drive / law.At(3).Curvature);
    }

    /// <summary>Newton's method, in place. A long step gives up, as some other start is nearer to that root.</summary>
    private bool Settles(double[] point, double spacing)
    {
        for (int iteration = 0; iteration < MostNewtonSteps; iteration++)
        {
            var step = Solve(NewtonSystem(point));
            double length = step.Sum(Math.Abs);
            if (!(length < 2 * spacing))
                return false;
            for (int i = 0; i < Size; i++)
                point[i] -= step[i];
            if (length < 1e-11)
                return true;
        }
        return false;
    }

    /// <summary>The Hessian, with the gradient as one more column.</summary>
    private double[,] NewtonSystem(double[] point)
    {
        var locals = Locals(point);
        var system = new double[Size, Size + 1];
        for (int w = 0; w < locals.Length; w++)
        {
            Stamp(w, w, locals[w].Curvature);
            for (int i = 0; i < Size; i++)
                system[i, Size] += rows[w][i] * locals[w].Current;
        }
        if (coupling is not null)
        {
            Stamp(coupling.A, coupling.B, CrossCurvature());
            Stamp(coupling.B, coupling.A, CrossCurvature());
        }
        return system;

        void Stamp(int a, int b, double curvature)
        {
            for (int i = 0; i < Size; i++)
            {
                for (int j = 0; j < Size; j++)
                    system[i, j] += rows[a][i] * rows[b][j] * curvature;
            }
        }
    }

    /// <summary>Gauss-Jordan elimination.</summary>
    private double[] Solve(double[,] system)
    {
        for (int k = 0; k < Size; k++)
        {
            for (int i = 0; i < Size; i++)
            {
                double factor = i == k ? 0 : system[i, k] / system[k, k];
                for (int j = k; j <= Size; j++)
                    system[i, j] -= factor * system[k, j];
            }
        }
        return [.. Enumerable.Range(0, Size).Select(i => system[i, Size] / system[i, i])];
    }

    /// <summary>The off-diagonal entry of the inverse inductance matrix.</summary>
    private double CrossCurvature()
    {
        var (a, b, k) = coupling!;
        return -k * Math.Sqrt(Wires[a].Law.At(0).Curvature * Wires[b].Law.At(0).Curvature) / (1 - k * k);
    }

    /// <summary>Each node's phase as a sum of the tree's phase drops, with node 0 at 0.</summary>
    private Dictionary<int, double[]> NodePhases(int nodes)
    {
        var known = new Dictionary<int, double[]> { [0] = new double[Size] };
        while (known.Count < nodes)
        {
            int i = tree.FindIndex(w => known.ContainsKey(Wires[w].From) != known.ContainsKey(Wires[w].To));
            var (_, from, to, _) = Wires[tree[i]];
            var (near, far, sign) = known.ContainsKey(to) ? (to, from, 1) : (from, to, -1);
            known[far] = [.. known[near]];
            known[far][i] += sign;
        }
        return known;
    }

    private static double Dot(double[] a, double[] b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }
}
