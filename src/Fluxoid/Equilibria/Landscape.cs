using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>Local moves on a network's potential: rolling downhill, Newton's method, and stability. States are changed in place.</summary>
internal sealed class Landscape(Network<Real> network, Coordinates coordinates)
{
    /// <summary>A step short enough not to leap over a shallow well.</summary>
    public const double GentleStep = 0.1;

    private readonly double[] stiffness = network.Branches.Map(branch => branch.Law.Stiffness());

    public Network<Real> Network => network;

    /// <summary>The index, and whether changing every junction's curvature by a small share of its size would change that.</summary>
    public (int Index, bool Degenerate) Inertia(double[] phases, double share = 1e-6)
    {
        var curvatures = network.Curvatures(phases.AsReals());
        int stiffer = Downhill(Shifted(share));
        return (stiffer, Downhill(Shifted(-share)) != stiffer);

        // Unequal shares keep a symmetry from cancelling a pivot exactly.
        SparseLdl<Real> Shifted(double by) => Factor(Maths.Fill<Real>(curvatures.Length, b =>
            curvatures[b].Value + (network.Branches[b].Law.IsPeriodic ? by * (1 + 0.618034 * b % 1) * stiffness[b] : 0)));
    }

    /// <summary>Rolls to a minimum, no junction moving more than a step at a time. False if it does not come to rest.</summary>
    public bool Descend(double[] phases, double step = GentleStep, int steps = 20_000)
    {
        for (int i = 0; i < steps; i++)
        {
            var reals = phases.AsReals();
            Real[] curvatures = network.Curvatures(reals), currents = network.Currents(reals);
            var hessian = Factor(curvatures);
            bool convex = Downhill(hessian) == 0;
            var move = Response(convex ? hessian : Factor(Positive(curvatures)), currents);
            double size = Reach(move);
            if (convex && size < 1e-4)
            {
                Dense.AddScaled(phases, 1, move);
                if (size < 1e-9 || Balanced(currents, phases)) return true;
            }
            else if (!(size >= 1e-9 && Slide(phases, move, step, stretch: !convex)))
            {
                // At rest, but perhaps on a saddle.
                if (convex || Inertia(phases, 1e-9).Index == 0) return double.IsFinite(size);
                var away = Unstable(phases);
                Dense.Scale(away, 1e-3);
                if (!Slide(phases, away, step, stretch: true)) return true;
            }
        }
        return false;
    }

    /// <summary>Newton's method toward any equilibrium. False if it does not converge.</summary>
    public bool Converge(double[] phases, int steps = 80)
    {
        for (int i = 0; i < steps; i++)
        {
            var reals = phases.AsReals();
            var currents = network.Currents(reals);
            if (Balanced(currents, phases)) return true;
            var move = Response(Factor(network.Curvatures(reals)), currents);
            if (!double.IsFinite(Dense.Largest(move))) return false;
            Dense.AddScaled(phases, Math.Min(1, 0.7 / Reach(move)), move);
        }
        return false;
    }

    /// <summary>A direction of negative curvature, by power iteration on P⁻¹(P - H), where P has the curvatures made positive.</summary>
    public double[] Unstable(double[] phases)
    {
        Real[] curvatures = network.Curvatures(phases.AsReals()), positive = Positive(curvatures);
        var metric = Factor(positive);
        var random = new SeededRandom(1);
        var direction = Maths.Fill(phases.Length, _ => random.Signed());
        for (int i = 0; i < 500; i++)
        {
            var before = direction;
            direction = Response(metric, Maths.Fill<Real>(phases.Length, b => (curvatures[b] - positive[b]).Value * before[b]));
            Dense.Scale(direction, 1 / Reach(direction));
            Dense.AddScaled(before, -1, direction);
            if (!(Dense.Largest(before) > 1e-6)) break;
        }
        return direction;
    }

    /// <summary>The branches' shifts when one slips by an angle and all respond with their stiffness at rest.</summary>
    public double[] Slip(int branch, double angle)
    {
        var move = Response(Factor(stiffness.AsReals()), Maths.Fill<Real>(stiffness.Length, b => b == branch ? stiffness[b] * angle : 0));
        move[branch] += angle;
        return move;
    }

    private SparseLdl<Real> Factor(Real[] curvatures) => coordinates.Hessian(curvatures, network.Couplings);

    private Real[] Positive(Real[] curvatures) => Maths.Fill<Real>(curvatures.Length, b => Math.Max(curvatures[b], 0.1 * stiffness[b]));

    private double[] Response(SparseLdl<Real> hessian, Real[] currents) => coordinates.Shifts(hessian.Solve(coordinates.Forces(currents))).Map(shift => shift.Value);

    private int Downhill(SparseLdl<Real> hessian)
    {
        int count = 0;
        for (int i = 0; i < coordinates.Count; i++) count += hessian.Pivot(i) > 0 ? 0 : 1;
        return count;
    }

    /// <summary>Whether the forces are down to the rounding of the currents.</summary>
    private bool Balanced(Real[] currents, double[] phases)
    {
        double noise = 0;
        for (int b = 0; b < phases.Length; b++)
            if (coordinates.Moves(b)) noise = Math.Max(noise, Math.Abs(currents[b]) + stiffness[b] * Math.Abs(phases[b]));
        return Array.TrueForAll(coordinates.Forces(currents), force => Math.Abs(force) <= 8 * Maths.Epsilon * noise);
    }

    /// <summary>The largest move of a junction; inductors, having no wells to miss, count for much less.</summary>
    private double Reach(double[] move)
    {
        double reach = 0;
        for (int b = 0; b < move.Length; b++) reach = Math.Max(reach, Math.Abs(move[b]) * (network.Branches[b].Law.IsPeriodic ? 1 : 0.01));
        return reach;
    }

    /// <summary>Moves along a direction as far as lowers the potential, up to a step. False if no move does.</summary>
    private bool Slide(double[] phases, double[] move, double step, bool stretch)
    {
        double longest = step / Reach(move), length = Math.Min(1, longest), here = Potential(0), there = Potential(length);
        while (stretch && length < longest && Potential(Math.Min(2 * length, longest)) is var further && further <= there + 1e-15 * Math.Abs(there))
            (length, there) = (Math.Min(2 * length, longest), further);
        for (int halvings = 0; !(there < here); halvings++, there = Potential(length /= 2))
            if (halvings == 30) return false;
        Dense.AddScaled(phases, length, move);
        return true;

        double Potential(double distance)
        {
            double[] trial = [.. phases];
            Dense.AddScaled(trial, distance, move);
            return network.Energy(trial, withSources: true);
        }
    }
}
