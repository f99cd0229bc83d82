namespace Fluxoid.Tests;

/// <summary>Random circuits with every kind of element, against <see cref="BruteForce"/>.</summary>
public class BruteForceProperties
{
    private const int CircuitsPerSeed = 20;

    /// <summary>An eigenvalue below this, in GHz, is taken as a flat direction.</summary>
    private const double Flat = 1e-3;

    public static TheoryData<int> Some => Seeds(5);

    [Theory, MemberData(nameof(Some))]
    public void GenericCircuitsAgreeWithAScan(int seed) =>
        Assert.InRange(CountProved(seed, round: false), 14, CircuitsPerSeed);

    [Theory, MemberData(nameof(Some))]
    public void CircuitsWithRoundValuesAgreeWithAScan(int seed) =>
        Assert.InRange(CountProved(seed, round: true), 8, CircuitsPerSeed);

    private static int CountProved(int seed, bool round)
    {
        var random = new Random(seed);
        int proved = 0;
        for (int i = 0; i < CircuitsPerSeed; i++)
        {
            var truth = BruteForce.Draw(random, round);
            var circuit = truth.ToCircuit();
            proved += Showing(circuit, () => Compare(truth, circuit)) ? 1 : 0;
        }
        return proved;
    }

    /// <summary>Whether the list of all equilibria was proved.</summary>
    private static bool Compare(BruteForce truth, Circuit circuit)
    {
        var roots = truth.Scan();
        string[] quantities = [.. Inductive(truth).SelectMany(w => new[] { $"phase(E{w})", $"current(E{w})" })];
        var everything = circuit.Everything(quantities);
        CheckList(truth, everything, roots);

        // The searches for minima, and for the lowest alone, prune in ways of their own.
        var minima = roots.FindAll(root => truth.Eigenvalues(root).Min() > Flat);
        var listed = circuit.Minima(quantities);
        CheckList(truth, listed, minima);
        if (listed.Complete && listed.Equilibria.Count > 0)
        {
            var table = circuit.Sweep([new("phi", [0.0])], ["energy", "minima"]);
            Close(
                [listed.Equilibria[0].Energy, listed.Equilibria.Count],
                [table[1].Span[0], table[2].Span[0]],
                1e-9,
                1e-9
            );
            Close(listed.Equilibria[0].Energy, circuit.Evaluate("energy", Quietly), 1e-9, 1e-9);
        }
        return everything.Complete;
    }

    /// <summary>A scan may miss a state, so each listed one is checked on its own.</summary>
    private static void CheckList(BruteForce truth, Analysis analysis, List<double[]> roots)
    {
        var points = analysis.Equilibria.Select(state => CheckState(truth, state)).ToList();
        foreach (var (i, point) in points.Index())
            Assert.True(points.Take(i).All(other => truth.Distance(point, other) > 1e-4), "a state is listed twice");
        if (analysis.Complete)
            Assert.DoesNotContain(analysis.Equilibria, state => state.Degenerate);
        else
            Assert.NotEmpty(analysis.Warnings);

        // Where the proof fails in so small a circuit, the search should still find all but the flat states.
        foreach (var root in roots.Where(root => analysis.Complete || !IsFlat(truth, root)))
        {
            bool isListed = points.Exists(point => truth.Distance(point, root) < 1e-6);
            Assert.True(isListed, $"the list lacks a state at {truth.StoredEnergy(root)} GHz");
        }
    }

    private static double[] CheckState(BruteForce truth, Equilibrium state)
    {
        var point = truth.Unknowns(w => state.Quantities[$"phase(E{w})"]);
        var locals = truth.Locals(point);
        var outflows = new double[4];
        foreach (var (w, wire) in truth.Wires.Index())
        {
            outflows[wire.From] += locals[w].Current;
            outflows[wire.To] -= locals[w].Current;
        }
        Assert.All(outflows, outflow => Close(0, outflow, 0, 1e-6));
        foreach (int w in Inductive(truth))
        {
            Close(0, truth.Apart(w, truth.Phase(w, point), state.Quantities[$"phase(E{w})"]), 0, 1e-7);
            Close(locals[w].Current, state.Quantities[$"current(E{w})"] / AmperesPerGHz, 0, 1e-6);
        }
        Assert.True(truth.IsInRange(point), "a state is beyond a law's range");
        Close(truth.StoredEnergy(point), state.Energy, 1e-9, 1e-6);
        Assert.Equal(1, state.Multiplicity);

        var eigenvalues = truth.Eigenvalues(point);
        Assert.InRange(
            state.Index,
            eigenvalues.Count(value => value < -Flat),
            eigenvalues.Count(value => value < Flat)
        );
        Assert.Equal(IsFlat(truth, point), state.Degenerate);
        if (state.Degenerate && state.Index == 0)
            Assert.False(HasLowerNeighbour(truth, point), $"the minimum at {state.Energy} GHz is a saddle");
        return point;
    }

    private static bool IsFlat(BruteForce truth, double[] point) => truth.Eigenvalues(point).Min(Math.Abs) < Flat;

    /// <summary>Walks downhill at random, which follows a curved valley too, but stays near the start.</summary>
    private static bool HasLowerNeighbour(BruteForce truth, double[] start)
    {
        var random = new Random(0);
        for (int walk = 0; walk < 6; walk++)
        {
            double[] here = [.. start.Select(x => x + random.Between(-0.05, 0.05))];
            for (int step = 0; step < 1000; step++)
            {
                double reach = Math.Pow(10, random.Between(-4, -1.5));
                double[] next = [.. here.Select(x => x + random.Between(-reach, reach))];
                if (truth.Distance(start, next) < 0.1 && truth.Potential(next) < truth.Potential(here))
                    here = next;
            }
            if (truth.Potential(here) < truth.Potential(start) - 1e-8)
                return true;
        }
        return false;
    }

    private static IEnumerable<int> Inductive(BruteForce truth) =>
        Enumerable.Range(0, truth.Wires.Count).Where(w => !truth.Wires[w].Law.IsSource);
}
