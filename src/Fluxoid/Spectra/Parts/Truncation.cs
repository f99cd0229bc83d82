namespace Fluxoid.Spectra;

/// <summary>
/// What a coupled solution owes to one subsystem's being cut short: to its keeping few bare levels, and to the basis
/// in which those were found. All are errors in GHz, of the worst state.
/// </summary>
internal sealed class Truncation
{
    /// <summary>No level that is left out is taken to lie nearer than this share of the height.</summary>
    private const double LeastGapShare = 0.01;

    private readonly CoupledSolver solution;
    private readonly int subsystem;
    private readonly BareStates bare;
    private readonly Dictionary<Leak, double> leaks = [];

    public Truncation(CoupledSolver solution, int subsystem)
    {
        this.solution = solution;
        this.subsystem = subsystem;
        bare = solution.Space.Parts[subsystem];
        foreach (var equation in solution.Equations)
        {
            Leaked = Math.Max(Leaked, LeakOf(equation));
            if (equation.IsOfStateItself)
                WeighLevels(equation.State);
        }
    }

    /// <summary>The second-order shift from all the bare levels that are left out, by the sum rule.</summary>
    public double Leaked { get; }

    /// <summary>The wanted bare levels' errors, each by its weight.</summary>
    public double OfWanted { get; private set; }

    /// <summary>The part of that which the couplings bring in, and which does not cancel in a shift.</summary>
    public double OfMixing { get; private set; }

    /// <summary>The same for the higher bare levels, which nothing has made settle.</summary>
    public double OfSpare { get; private set; }

    /// <summary>The leaks above a size, the worst first.</summary>
    public IEnumerable<Leak> LeaksAbove(double least) =>
        leaks.Where(pair => pair.Value > least).OrderByDescending(pair => pair.Value).Select(pair => pair.Key);

    private void WeighLevels(DressedState state)
    {
        var space = solution.Space;
        var weights = new double[bare.Count];
        for (int product = 0; product < space.Count; product++)
            weights[space.LevelsOf(product)[subsystem]] += space.Amplitudes.Weight(state.Vector, product);

        int main = Array.IndexOf(weights, weights.Max());
        double wanted = 0;
        double spare = 0;
        foreach (int level in Arrays.Where(bare.Count, level => weights[level] > 0))
        {
            if (level < bare.Source.Wanted)
                wanted += weights[level] * bare.ErrorOf(level);
            else
                spare += weights[level] * bare.ErrorOf(level);
        }
        OfWanted = Math.Max(OfWanted, wanted);
        OfMixing = Math.Max(OfMixing, wanted + (1 - 2 * weights[main]) * bare.ErrorOf(main));
        OfSpare = Math.Max(OfSpare, spare);
    }

    private double LeakOf(StateEquation equation)
    {
        ProductTerm[] remainder = bare.Remainder is { } own ? [new(1, new(subsystem, own))] : [];
        Push[] pushes = [new([.. solution.Couplings, .. remainder], equation.Vector), .. equation.Pushes];
        var found = new Dictionary<BareOperator, double[]>();
        double outside = 0;
        foreach (var (terms, vector) in pushes)
        {
            foreach (var term in terms.Where(term => term.First.Subsystem == subsystem))
                outside += AddLeaks(found, term.Factor, term.First, term.Second, vector, equation.State.Value);
            foreach (var term in terms.Where(term => term.Second?.Subsystem == subsystem))
                outside += AddLeaks(found, term.Factor, term.Second!.Value, term.First, vector, equation.State.Value);
        }

        double length = Dense.Dot(equation.Vector, equation.Vector) + outside / solution.Height + Maths.Tiny;
        double norm = length / equation.Importance;
        foreach (var (op, byLevel) in found)
        {
            foreach (int level in Arrays.Where(bare.Count, level => byLevel[level] > 0))
                leaks[new(op, level)] = Math.Max(leaks.GetValueOrDefault(new(op, level)), byLevel[level] / norm);
        }
        return outside / norm;
    }

    private double AddLeaks(
        Dictionary<BareOperator, double[]> found,
        System.Numerics.Complex factor,
        Leg own,
        Leg? other,
        double[] vector,
        double energy
    )
    {
        var space = solution.Space;
        found.TryAdd(own.Operator, new double[bare.Count]);
        double[] byLevel = found[own.Operator];
        double strength = Maths.SquaredSize(factor);
        double lowestLeftOut = bare.Energies[bare.Eigenvectors - 1];
        double total = 0;
        for (int product = 0; product < space.Count; product++)
        {
            double weight = space.Amplitudes.Weight(vector, product);
            var levels = space.LevelsOf(product);
            int level = levels[subsystem];
            if (weight == 0 || own.Operator[level].Leftover == 0)
                continue;
            double square = strength * own.Operator[level].Leftover;
            if (other is { } leg)
                square *= leg.Operator[levels[leg.Subsystem]].Whole;
            double gap = space.Energies[product] - bare.Energies[level] + lowestLeftOut - energy;
            double shift = weight * square / Math.Max(gap, LeastGapShare * solution.Height);
            byLevel[level] += shift;
            total += shift;
        }
        return total;
    }
}
