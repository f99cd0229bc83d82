using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>
/// An estimate of a state's index, and whether it has a flat direction, which the index does not count.
/// </summary>
internal readonly record struct Stability(int Index, bool Degenerate);

/// <summary>
/// Local moves on a network's potential, in some coordinates: rolling downhill, Newton's method, and stability. All are
/// estimates, and none enters a proof. States are changed in place.
/// </summary>
internal sealed class Landscape(Network<Real> network, Coordinates coordinates)
{
    /// <summary>
    /// The longest move of a junction in one step: short enough not to leap over a shallow well, or not minding.
    /// </summary>
    public const double GentleStep = 0.1;
    public const double BoldStep = 0.8;

    /// <summary>
    /// Newton's method toward a saddle moves no junction further than this, well within a quarter turn.
    /// </summary>
    private const double NewtonStep = 0.7;
    private const int MostDescentSteps = 20_000;
    private const int MostNewtonSteps = 80;
    private const int FinishingSteps = 4;
    private const int MostPowerSteps = 500;
    private const int MostHalvings = 30;

    /// <summary>
    /// A Newton step below the first is taken whole. Below the second, the next would be rounding error.
    /// </summary>
    private const double SafeStep = 1e-4;
    private const double FinalStep = 1e-9;

    /// <summary>
    /// The push off a saddle, in radians: well above the error of its place, and well within its valley.
    /// </summary>
    public const double Nudge = 1e-3;

    /// <summary>
    /// The downhill direction has settled when a step of the power method changes it by less than this.
    /// </summary>
    private const double DirectionChange = 1e-6;

    /// <summary>
    /// Where a curvature is low or negative, this share of its scale stands in, so that a step goes downhill.
    /// </summary>
    private const double LeastCurvatureShare = 0.1;

    /// <summary>An element with no wells to miss may move this many times further than a junction.</summary>
    private const double ConvexLeeway = 100;

    /// <summary>The rounding of a current or an energy, as a share of its size.</summary>
    private const double Rounding = 8 * Maths.Epsilon;

    /// <summary>Multiples of the golden ratio never repeat, so shifts in step with them break every symmetry.</summary>
    private const double Golden = 0.618034;

    private readonly double[] scales = network.Branches.Map(branch => branch.Law.CurvatureScale.Value);

    public Network<Real> Network => network;

    /// <summary>
    /// The index, and whether changing every nonlinear curvature by a share of its scale would change that.
    /// </summary>
    public Stability Stability(double[] phases, double share)
    {
        int stiffer = Downhill(Stiffened(phases, share));
        return new(stiffer, Downhill(Stiffened(phases, -share)) != stiffer);
    }

    /// <summary>The Hessian with each nonlinear curvature raised by one to two times a share of its scale.</summary>
    public SparseLdl<Real> Stiffened(double[] phases, double share)
    {
        var curvatures = network.Curvatures(phases.AsReals());
        for (int b = 0; b < curvatures.Length; b++)
        {
            if (network.Branches[b].Law.IsNonlinear)
                curvatures[b] += share * (1 + Golden * b % 1) * scales[b];
        }
        return Factor(curvatures);
    }

    /// <summary>
    /// Rolls to a minimum, no junction moving more than a step at a time. False if it does not come to rest.
    /// </summary>
    public bool Descend(double[] phases, double step = GentleStep, int steps = MostDescentSteps)
    {
        for (int i = 0; i < steps; i++)
        {
            Interruption.Poll();
            var reals = phases.AsReals();
            Real[] curvatures = network.Curvatures(reals);
            Real[] currents = network.Currents(reals);
            var hessian = Factor(curvatures);
            bool isConvex = Downhill(hessian) == 0;
            var move = Response(isConvex ? hessian : Factor(Positive(curvatures)), currents);
            double size = Reach(move);
            if (isConvex && size < SafeStep)
            {
                Dense.AddScaled(phases, 1, move);
                if (size < FinalStep || IsBalanced(currents, phases))
                    return true;
                continue;
            }

            // A true Newton step is never lengthened, but one on stand-in curvatures may be far too short.
            if (size >= FinalStep && Slide(phases, move, isConvex ? Math.Min(step, size) : step))
                continue;

            // At rest, but perhaps on a saddle.
            if (isConvex || Stability(phases, Tolerances.Flatness).Index == 0)
                return double.IsFinite(size);
            var away = Unstable(phases);
            Dense.Scale(away, Nudge);
            if (!Slide(phases, away, step))
                return true;
        }
        return false;
    }

    /// <summary>
    /// Newton's method toward any equilibrium. False if it does not converge. The factors are not pivoted, so the last
    /// digits fail at a symmetric saddle, where a pivot vanishes; slightly shifted curvatures then finish the work.
    /// </summary>
    public bool Converge(double[] phases, int steps = MostNewtonSteps) =>
        Newton(phases, steps, shift: 0) || Newton(phases, FinishingSteps, Tolerances.Flatness);

    private bool Newton(double[] phases, int steps, double shift)
    {
        for (int i = 0; i < steps; i++)
        {
            var currents = network.Currents(phases.AsReals());
            if (IsBalanced(currents, phases))
                return true;
            var move = Response(Stiffened(phases, shift), currents);
            if (!double.IsFinite(Dense.Largest(move)))
                return false;
            Dense.AddScaled(phases, Math.Min(1, NewtonStep / Reach(move)), move);
        }
        return false;
    }

    /// <summary>
    /// A direction of negative curvature, by power iteration on P⁻¹(P - H), where P has the curvatures made positive.
    /// </summary>
    public double[] Unstable(double[] phases)
    {
        var curvatures = network.Curvatures(phases.AsReals());
        var positive = Positive(curvatures);
        var metric = Factor(positive);
        var random = new SeededRandom(1);
        var direction = Arrays.Fill(phases.Length, _ => random.Signed());
        for (int i = 0; i < MostPowerSteps; i++)
        {
            var before = direction;
            direction = Response(
                metric,
                Arrays.Fill<Real>(phases.Length, b => (curvatures[b] - positive[b]).Value * before[b])
            );
            Dense.Scale(direction, 1 / Reach(direction));
            if (!(Dense.Largest(Dense.Difference(before, direction)) > DirectionChange))
                break;
        }
        return direction;
    }

    /// <summary>The branches' shifts when one slips by an angle and all respond with their stiffness at rest.</summary>
    public double[] Slip(int branch, double angle)
    {
        var move = Response(
            Factor(scales.AsReals()),
            Arrays.Fill<Real>(scales.Length, b => b == branch ? scales[b] * angle : 0)
        );
        move[branch] += angle;
        return move;
    }

    /// <summary>The shifts that balance some currents.</summary>
    public double[] Response(SparseLdl<Real> hessian, Real[] currents) =>
        coordinates.Response(hessian, currents).AsDoubles();

    /// <summary>
    /// Each nonlinear branch's shift times its scale: the metric in which <see cref="Stiffened"/> shifts.
    /// </summary>
    public double[] Weighted(double[] move) =>
        Arrays.Fill(move.Length, b => network.Branches[b].Law.IsNonlinear ? scales[b] * move[b] : 0);

    /// <summary>The size of a move: the largest shift of an element that has wells.</summary>
    public double Reach(double[] move)
    {
        double reach = 0;
        for (int b = 0; b < move.Length; b++)
        {
            var law = network.Branches[b].Law;
            reach = Math.Max(reach, Math.Abs(move[b]) / (law.IsConvex || law.IsSource ? ConvexLeeway : 1));
        }
        return reach;
    }

    private SparseLdl<Real> Factor(Real[] curvatures) => coordinates.Factor(curvatures, network.Couplings);

    private Real[] Positive(Real[] curvatures) =>
        Arrays.Fill<Real>(curvatures.Length, b => Math.Max(curvatures[b], LeastCurvatureShare * scales[b]));

    private static int Downhill(SparseLdl<Real> hessian)
    {
        int count = 0;
        for (int i = 0; i < hessian.Size; i++)
            count += hessian.Pivot(i) > 0 ? 0 : 1;
        return count;
    }

    /// <summary>Whether the forces are down to the rounding of the currents.</summary>
    private bool IsBalanced(Real[] currents, double[] phases)
    {
        double size = 0;
        for (int b = 0; b < phases.Length; b++)
        {
            if (coordinates.Moves(b))
                size = Math.Max(size, Math.Abs(currents[b]) + scales[b] * Math.Abs(phases[b]));
        }
        return Array.TrueForAll(coordinates.Forces(currents), force => Math.Abs(force) <= Rounding * size);
    }

    /// <summary>Moves along a direction as far as lowers the potential, up to a reach. False if no move does.</summary>
    private bool Slide(double[] phases, double[] move, double reach)
    {
        double longest = reach / Reach(move);
        double length = Math.Min(1, longest);
        double here = network.Potential(phases);
        double there = PotentialAt(length);
        while (length < longest)
        {
            double longer = Math.Min(2 * length, longest);
            double further = PotentialAt(longer);
            if (!(further <= there + Rounding * Math.Abs(there)))
                break;
            length = longer;
            there = further;
        }
        for (int halvings = 0; !(there < here); halvings++)
        {
            if (halvings == MostHalvings)
                return false;
            length /= 2;
            there = PotentialAt(length);
        }
        Dense.AddScaled(phases, length, move);
        return true;

        double PotentialAt(double distance) => network.Potential(Dense.Moved(phases, distance, move));
    }
}
