using System.Numerics;

namespace Fluxoid.Spectra;

/// <summary>
/// Chooses, in one round of a <see cref="CoupledSolver"/>, the products of the fringe that must come in.
/// </summary>
/// <param name="fringe">The candidates.</param>
/// <param name="amplitudes">The form of the vectors.</param>
/// <param name="height">The highest wanted state's height.</param>
/// <param name="finest">The least error that is asked of any state.</param>
internal sealed class Selection(Fringe fringe, Amplitudes amplitudes, double height, double finest)
{
    /// <summary>
    /// Products are taken in until those left cost this share of the allowed error, as their own neighbours add to it.
    /// </summary>
    private const double LeftShare = 0.25;

    /// <summary>The cost above which a product is taken falls by this factor, until few enough are left.</summary>
    private const double ThresholdStep = 3;

    /// <summary>A push is followed down to this share of one that would matter alone.</summary>
    private const double SmallestPush = 1e-2;

    private readonly SortedDictionary<int, double> chosen = [];

    /// <summary>Whether every equation so far is met closely enough.</summary>
    public bool IsEnough { get; private set; } = true;

    /// <summary>The most weight that any state has on each product inside; less for one that may be rougher.</summary>
    public double[] Weights { get; } = new double[fringe.Inside.Count];

    /// <summary>Finds the error of an equation's vector, as an energy, and marks the products that it lacks.</summary>
    public void Weigh(StateEquation equation, double allowed)
    {
        double norm = Dense.Dot(equation.Vector, equation.Vector);
        var spill = fringe.Spill(equation.Vector, equation.Pushes, SmallestPush * Math.Sqrt(allowed * height * norm));
        var (lost, costs) = Amplitudes(equation, spill);

        // A Taylor coefficient is measured against its own length, which may lie outside as yet.
        if (!equation.IsOfStateItself)
            norm += lost.Sum() + Maths.Tiny;
        double scale = finest / allowed / norm;
        for (int i = 0; i < Weights.Length; i++)
            Weights[i] = Math.Max(Weights[i], scale * amplitudes.Weight(equation.Vector, i));

        double total = Sum(costs, double.PositiveInfinity);
        if (total <= LeftShare * allowed * norm)
            return;
        IsEnough &= total <= allowed * norm;
        double threshold = allowed * norm / ThresholdStep;
        while (Sum(costs, threshold) > LeftShare * allowed * norm)
            threshold /= ThresholdStep;
        for (int outsider = 0; outsider < costs.Length; outsider++)
        {
            if (costs[outsider] >= threshold)
                chosen[outsider] = Math.Max(chosen.GetValueOrDefault(outsider), scale * lost[outsider]);
        }
    }

    /// <summary>Takes the marked products in, and returns the weight that each is expected to have.</summary>
    public IEnumerable<double> Admit()
    {
        foreach (int outsider in chosen.Keys)
            fringe.Admit(outsider);
        return chosen.Values;
    }

    private static double Sum(double[] costs, double below)
    {
        double sum = 0;
        foreach (double cost in costs)
            sum += cost < below ? cost : 0;
        return sum;
    }

    /// <summary>
    /// Each outsider's weight in the vector, and its cost. One near resonance hardly shifts the level but can take much
    /// of its weight, so no gap counts for less than the height.
    /// </summary>
    private (double[] Weights, double[] Costs) Amplitudes(StateEquation equation, Complex[] spill)
    {
        var state = equation.State;
        double[] lost = new double[spill.Length];
        double[] costs = new double[spill.Length];
        for (int outsider = 0; outsider < spill.Length; outsider++)
        {
            double square = Maths.SquaredSize(spill[outsider]);
            if (square == 0)
                continue;
            double gap = fringe.EnergyOf(outsider) - state.Value;

            // The exact distance for two levels stays finite at a resonance.
            double mixing = equation.IsOfStateItself ? square : finest * finest;
            double distance = Math.Abs(gap) / 2 + Math.Sqrt(gap * gap / 4 + mixing);
            lost[outsider] = square / (distance * distance);
            costs[outsider] = lost[outsider] * Math.Max(distance, height);
            if (!equation.IsOfStateItself)
                continue;
            state.Correction -= Math.CopySign(square / distance, gap);
            state.Error += square / distance;
        }
        return (lost, costs);
    }
}
