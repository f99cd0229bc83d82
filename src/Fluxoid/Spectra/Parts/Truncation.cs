namespace Fluxoid.Spectra;

/// <summary>
/// What a coupled solution owes to one subsystem's being cut short: to its keeping few bare levels, and to the basis
/// in which those were found. All are errors in GHz, of the worst state.
/// </summary>
internal sealed class Truncation
{
    /// <summary>No level that is left out is taken to lie nearer than this share of the height.</summary>
    private const double LeastGapShare = 0.01;

    /// <summary>
    /// The energy at a large basis' edge is the error of the next smaller one, which is at least this many times its
    /// own.
    /// </summary>
    private const double EdgeFactor = 10;

    private readonly CoupledSolver solution;
    private readonly int subsystem;
    private readonly BareStates bare;

    /// <param name="solution">The coupled states.</param>
    /// <param name="subsystem">The subsystem.</param>
    /// <param name="allowed">The error allowed from the levels that it leaves out.</param>
    public Truncation(CoupledSolver solution, int subsystem, double allowed)
    {
        this.solution = solution;
        this.subsystem = subsystem;
        bare = solution.Space.Parts[subsystem];
        foreach (var equation in solution.Equations.Where(equation => equation.IsOfStateItself))
            WeighLevels(equation.State);
        if (!bare.IsLarge)
        {
            Leaked = solution.Equations.Max(BySumRule);
            return;
        }
        var leakage = new Leakage(solution, subsystem, allowed);
        Leaked = leakage.Leaked;
        Leaks = leakage.Leaks;
        OfSpare = leakage.AtEdge / EdgeFactor;
    }

    /// <summary>The second-order shift from all the bare levels that are left out.</summary>
    public double Leaked { get; }

    /// <summary>For a large subsystem, the residuals that make most of it.</summary>
    public IReadOnlyList<Leak> Leaks { get; } = [];

    /// <summary>The wanted bare levels' errors, each by its weight.</summary>
    public double OfWanted { get; private set; }

    /// <summary>The part of that which the couplings bring in, and which does not cancel in a shift.</summary>
    public double OfMixing { get; private set; }

    /// <summary>The same for the higher bare levels, which nothing has made settle.</summary>
    public double OfSpare { get; private set; }

    private void WeighLevels(DressedState state)
    {
        var space = solution.Space;
        var weights = new double[bare.Count];
        for (int product = 0; product < space.Count; product++)
            weights[space.LevelsOf(product)[subsystem]] += space.Amplitudes.Weight(state.Vector, product);

        int main = Array.IndexOf(weights, weights[..bare.Source.Wanted].Max());
        double wanted = ErrorOf(level => level < bare.Source.Wanted);
        OfWanted = Math.Max(OfWanted, wanted);
        OfMixing = Math.Max(OfMixing, wanted + (1 - 2 * weights[main]) * bare.ErrorOf(main));
        if (!bare.IsLarge)
            OfSpare = Math.Max(OfSpare, ErrorOf(level => level >= bare.Source.Wanted));

        double ErrorOf(Func<int, bool> counts) =>
            Arrays
                .Where(bare.Count, level => weights[level] > 0 && counts(level))
                .Sum(level => weights[level] * bare.ErrorOf(level));
    }

    /// <summary>
    /// What an operator makes of a level beyond those kept is its whole length, less their part of it.
    /// </summary>
    private double BySumRule(StateEquation equation)
    {
        double outside = 0;
        foreach (var (terms, vector) in equation.Pushes.Prepend(new(solution.Couplings, equation.Vector)))
        {
            foreach (var (factor, first, second) in terms)
            {
                if (first.Subsystem == subsystem)
                    outside += Maths.SquaredSize(factor) * Shift(first.Operator, second, vector, equation.State.Value);
                else if (second?.Subsystem == subsystem)
                    outside +=
                        Maths.SquaredSize(factor) * Shift(second.Value.Operator, first, vector, equation.State.Value);
            }
        }
        double length = Dense.Dot(equation.Vector, equation.Vector) + outside / solution.Height + Maths.Tiny;
        return equation.Importance * outside / length;
    }

    private double Shift(BareOperator own, Leg? other, double[] vector, double energy)
    {
        var space = solution.Space;
        double total = 0;
        for (int product = 0; product < space.Count; product++)
        {
            double weight = space.Amplitudes.Weight(vector, product);
            var levels = space.LevelsOf(product);
            int level = levels[subsystem];
            if (weight == 0 || own[level].Leftover == 0)
                continue;
            double square = own[level].Leftover * (other is { } leg ? leg.Operator[levels[leg.Subsystem]].Whole : 1);
            double gap = space.Energies[product] - bare.Energies[level] + bare.Energies[^1] - energy;
            total += weight * square / Math.Max(gap, LeastGapShare * solution.Height);
        }
        return total;
    }
}
