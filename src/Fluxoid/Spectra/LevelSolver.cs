using System.Numerics;
using Fluxoid.Circuits;
using Fluxoid.Expansion;

namespace Fluxoid.Spectra;

/// <summary>One thread's solver for a <see cref="LevelSource"/>.</summary>
internal sealed class LevelSolver(
    Netlist netlist,
    DegreesOfFreedom freedom,
    LevelRequest[] requests,
    LevelGoal goal,
    Func<BranchedArms, QuantumModel> modelFor
) : IEigenSolver
{
    private readonly Dictionary<string, QuantumMachines> machines = [];

    public double[] Solve(Point point)
    {
        var arms = BranchedArms.Of(netlist, point.Network);
        var method = MethodChoice.For(netlist, freedom, arms, point.Budget);

        if (MethodChoice.IsOneBody(freedom, arms))
            point.Log.Report(arms.PrincipalBranch);
        else if (method == SpectrumMethod.Effective)
            throw OnlyEffective(arms);
        else
            MethodChoice.Refuse(method, freedom, arms);

        if (!machines.ContainsKey(arms.Names))
            machines[arms.Names] = new(modelFor(arms));
        var problem = new QuantumProblem(machines[arms.Names], point.Inputs, point.Network, point.Budget, point.Log);
        if (method != SpectrumMethod.TightBinding)
            return Answer(problem, ExactSolver.Solve(problem, goal));

        double tolerance = method.DefaultTolerance();
        point.Log.Report(
            new Concern(
                WarningKind.Method,
                $"the levels are by tight-binding, to {Text.Number(tolerance)} of the top one, as the circuit "
                    + $"has {freedom.Dynamic} degrees of freedom"
            )
        );
        var levels = TightBinding.Solve(problem, goal with { Tolerance = tolerance }).Levels;
        return requests.Map(request => levels[request.Level]);
    }

    private NoAnswerException OnlyEffective(BranchedArms arms) =>
        arms.Any
            ? BranchedArms.Refusal(arms.Names)
            : new(
                $"no method keeps all {freedom.Dynamic} degrees of freedom of this circuit; the spectrum's "
                    + "effective method gives the port's levels alone"
            );

    private double[] Answer(QuantumProblem problem, Eigenstates states)
    {
        var orders = problem.Model.Orders;
        var series = new Dictionary<int, Perturbation>();
        double[] levels = states.Levels;
        return requests.Map(request =>
            request.Value switch
            {
                LevelValue.Level when request.Orders.IsNone => levels[request.Level] - levels[0],
                LevelValue.Level => Series(request.Level).ValueDerivative(request.Orders)
                    - Series(0).ValueDerivative(request.Orders),
                LevelValue.Charging => request.Orders.Factorial
                    * PortVoltage.Of(problem, orders.IndexOf(request.Orders)).Charging,
                LevelValue.RealVoltage => request.Orders.Factorial * Voltage(request).Sum(term => term.Real),
                LevelValue.ImaginaryVoltage => request.Orders.Factorial * Voltage(request).Sum(term => term.Imaginary),
                _ => states.Error,
            }
        );

        // Leibniz's rule over the two states and the operator between them.
        IEnumerable<Complex> Voltage(LevelRequest request) =>
            from outer in request.Orders.Splits()
            let weights = PortVoltage.Of(problem, orders.IndexOf(outer.First)).Weights
            from inner in outer.Second.Splits()
            select states.Hamiltonian.Momentum(
                weights,
                Series(request.Level).Vector(inner.First),
                Series(request.Other).Vector(inner.Second)
            );

        Perturbation Series(int level)
        {
            if (!series.ContainsKey(level))
                series[level] = states.Expand(level, orders);
            return series[level];
        }
    }
}
