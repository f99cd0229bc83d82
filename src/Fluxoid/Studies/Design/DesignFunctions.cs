using Fluxoid.Expressions;
using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>A function's value, and its derivative by each variable.</summary>
internal sealed record Graded(double Value, double[] Gradient);

/// <summary>A condition's left side, and that less its right, in one unit.</summary>
internal readonly record struct Sides(double Left, double Difference, string Unit);

/// <summary>A design's functions at one point.</summary>
/// <param name="Smooth">The objective, then each smooth condition's difference.</param>
/// <param name="Conditions">Every condition's sides.</param>
internal sealed record DesignValues(Graded[] Smooth, Sides[] Conditions);

/// <summary>The plan that a design search runs on, and the one place that knows the order of its outputs.</summary>
internal sealed class DesignFunctions
{
    /// <summary>An optimum is flat, so levels must settle further than usual for it to be located.</summary>
    private const double LevelTolerance = 1e-7;

    private readonly DesignGoal goal;
    private readonly Variable[] variables;

    public DesignFunctions(Circuit circuit, DesignGoal goal, Variable[] variables)
    {
        this.goal = goal;
        this.variables = variables;
        string[] names = variables.Map(variable => variable.Name);
        Nominal = variables.Map(variable => variable.PlaceOf(circuit.GetParameter(variable.Name).Value));
        Formula[] smooth =
        [
            goal.Objective ?? Formula.Parse("0"),
            .. goal.Smooth.Select(condition => condition.Difference),
        ];
        Formula[] outputs =
        [
            .. Differentiator.WithGradients(smooth, names),
            .. goal.Conditions.SelectMany(condition => new[] { condition.Difference, condition.Left }),
        ];
        Plan = new(circuit.Ask(outputs, names) with { LevelTolerance = LevelTolerance, Exploring = true });
    }

    public Plan Plan { get; }

    /// <summary>The point of the unit cube that is nearest to the circuit's own values.</summary>
    public double[] Nominal { get; }

    /// <summary>The parameters at a point of the unit cube.</summary>
    public double[] Parameters(double[] x) => [.. variables.Zip(x, (variable, at) => variable.Value(at))];

    /// <summary>The functions at a point of the unit cube, with gradients in it; null unless all have values.</summary>
    public DesignValues? At(Worker worker, double[] x)
    {
        Interruption.Poll();
        double[] outputs = worker.Ground(Parameters(x));
        if (!Array.TrueForAll(outputs, double.IsFinite))
            return null;

        int next = 0;
        return new(
            Arrays.Fill(1 + goal.Smooth.Count, _ => ReadGraded()),
            Arrays.Fill(goal.Conditions.Count, _ => ReadSides())
        );

        Graded ReadGraded() =>
            new(outputs[next++], Arrays.Fill(x.Length, j => outputs[next++] * variables[j].Slope(x[j])));

        Sides ReadSides()
        {
            int difference = next++;
            int left = next++;
            Unit unit = Plan.Trace.Quantities[difference].Unit;
            Unit ofLeft = Plan.Trace.Quantities[left].Unit;

            // Two powers in dBm differ by dB, but each is still shown in dBm.
            string name = ofLeft.Dimension == Dimension.PowerLevel ? ofLeft.Name : unit.Name;
            return new(outputs[left] * ofLeft.Scale / unit.Scale, outputs[difference], name);
        }
    }
}
