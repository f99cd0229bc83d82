using Fluxoid.Circuits;
using Fluxoid.Equilibria;
using Fluxoid.Expressions;

namespace Fluxoid.Studies;

internal enum CurveEnd
{
    Finished,
    Stalled,
    LeftRange,
}

/// <summary>Points with their phase, current, energy and stability, outward from the start.</summary>
internal sealed record CurveHalf(List<CurvePoint> Points, CurveEnd End);

/// <summary>
/// Pseudo-arclength continuation of an equilibrium as a current I is driven through the port. Each step moves along the
/// last one, and Newton's method then solves ∇U = I w for the phases and I, at right angles to it, so folds are passed.
/// </summary>
internal sealed class PortContinuation
{
    /// <summary>
    /// No phase moves further in a step than the first; a step halved below the second has met another branch.
    /// </summary>
    private const double LongestStep = 0.05;
    private const double ShortestStep = 1e-9;

    /// <summary>
    /// A correction of over this share of the step may be heading for another branch; one below the second has
    /// converged.
    /// </summary>
    private const double LargestCorrection = 0.3;
    private const double Converged = 1e-10;

    private const int MostCorrections = 12;

    /// <summary>The first direction comes from moving the port this far.</summary>
    private const double FirstMove = 1e-4;

    /// <summary>
    /// Folds make a curve longer than its span; one this many times longer than was asked for may be closed.
    /// </summary>
    private const int RowsPerPoint = 20;
    private const int FewestPoints = 1000;

    private readonly Network<Real> network;
    private readonly Chain path;
    private readonly double[] start;
    private readonly CurveOptions options;
    private readonly Landscape free;
    private readonly Landscape held;

    /// <summary>The branch currents that stand for a unit drive.</summary>
    private readonly Real[] drive;

    private readonly double origin;

    public PortContinuation(Network<Real> network, Chain path, double[] start, CurveOptions options)
    {
        this.network = network;
        this.path = path;
        this.start = start;
        this.options = options;
        var wiring = network.Wiring;
        var graph = wiring.InductiveFrom(path.To);
        free = new(network, wiring.FreeNodes);
        held = new(
            network,
            wiring.OfNodes(Arrays.Number(wiring.Nodes, node => node != path.From && !graph.IsRoot(node)))
        );
        drive = new Real[start.Length];
        foreach (var (edge, sign) in path.Edges)
            drive[edge] = -sign;

        origin = Across(start) - Across(network.Branches.Map(branch => branch.Flux.Value));
        if (path.Edges.Exists(step => network.Branches[step.Edge].Law.IsPeriodic))
            origin = Maths.Wrap(origin);
    }

    /// <param name="way">+1 to raise the port's phase, or -1.</param>
    public CurveHalf Walk(int way)
    {
        double longest = Math.Min(LongestStep, Math.Tau * options.Turns / options.Points);
        double step = longest;
        double current = 0;
        double[] phases = start;
        double[] tangent = FirstTangent(way);
        List<CurvePoint> points = [PointAt(phases, current)];
        while (
            Math.Abs(Across(phases) - Across(start)) < Math.PI * options.Turns - ShortestStep
            && points.Count < RowsPerPoint * Math.Max(options.Points, FewestPoints)
        )
        {
            Interruption.Poll();
            var next = Dense.Moved(phases, step / Math.Max(Dense.Largest(tangent), Math.Abs(Across(tangent))), tangent);
            if (Correct(next, tangent, current, step) is not { } reached)
            {
                step /= 2;
                if (step < ShortestStep)
                    return new(points, CurveEnd.Stalled);
                continue;
            }
            if (network.LeavesRange(next))
                return new(points, CurveEnd.LeftRange);

            tangent = Dense.Difference(next, phases);
            phases = next;
            current = reached;
            step = Math.Min(longest, 2 * step);
            points.Add(PointAt(phases, current));
        }
        return new(points, CurveEnd.Finished);
    }

    private CurvePoint PointAt(double[] phases, double current)
    {
        bool isStable = held.Stability(phases, Tolerances.Flatness).Index == 0;
        double[] row =
        [
            origin + Across(phases) - Across(start),
            current / Units.Amperes.Scale,
            network.Energy(phases),
            isStable ? 1 : 0,
        ];
        return new(row, options.Quantities is [_, ..] ? phases : []);
    }

    private double Across(double[] phases) => path.Edges.Sum(step => step.Sign * phases[step.Edge]);

    /// <summary>The port moved a little, and the inner nodes relaxed.</summary>
    private double[] FirstTangent(int way)
    {
        var moved = Dense.Moved(start, FirstMove * way, network.Branches.Map(branch => branch.Incidence(path.From)));
        held.Converge(moved);
        return Dense.Difference(moved, start);
    }

    /// <summary>Returns the port's current, or null if Newton's method strays.</summary>
    private double? Correct(double[] phases, double[] tangent, double current, double step)
    {
        for (int i = 0; i < MostCorrections; i++)
        {
            // A slightly stiffer Hessian is still good enough to converge, and is not singular on a flat potential.
            var hessian = free.Stiffened(phases, Tolerances.Flatness);
            var currents = network.Currents(phases.AsReals());
            double[] perCurrent = free.Response(hessian, drive);
            double[] move = free.Response(
                hessian,
                Arrays.Fill(currents.Length, b => currents[b] + drive[b] * (Real)current)
            );
            double more = -Dense.Dot(tangent, move) / Dense.Dot(tangent, perCurrent);
            Dense.AddScaled(move, more, perCurrent);
            Dense.AddScaled(phases, 1, move);
            current += more;
            if (!(Dense.Largest(move) < LargestCorrection * step + ShortestStep))
                return null;
            if (Dense.Largest(move) < Converged)
                return current;
        }
        return null;
    }
}
