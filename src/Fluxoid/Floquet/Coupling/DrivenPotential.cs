using Fluxoid.Equilibria;
using Fluxoid.Spectra;

namespace Fluxoid.Floquet;

/// <summary>
/// A subsystem's potential as some fluxes swing, with its massless nodes following. At each place it is a Chebyshev
/// series Σ V_k T_k(s) in the swing s from -1 to 1, and the functions given are the V_k from k = 1. So no power of the
/// drive is cut off.
/// </summary>
/// <param name="problem">The subsystem.</param>
/// <param name="fluxes">Each of its branches' flux at s = 1.</param>
/// <param name="ceiling">The height of the levels. Far above it the series need not settle.</param>
internal sealed class DrivenPotential(QuantumProblem problem, double[] fluxes, double ceiling) : IPotential
{
    /// <summary>In GHz: a term that varies by less from place to place moves no level by a hertz.</summary>
    public const double Negligible = 1e-9;

    /// <summary>Nor does one below this share of the potential, which is its rounding.</summary>
    private const double NoiseShare = 1e-13;

    private const int FewestPlaces = 3;
    private const int FirstNodes = 8;
    private const int MostNodes = 128;

    private readonly Landscape? massless =
        problem.Freedom.Massless.Count > 0 ? new(problem.Network, problem.Freedom.Massless) : null;

    public bool IsSumOfLaws => problem.Freedom.MasslessNonlinear.Length == 0;

    public Samples At(double[] places, int count)
    {
        var (rests, isReached) = RestsAt(places, count);
        for (int nodes = FirstNodes; nodes <= MostNodes; nodes *= 2)
        {
            double[] angles = Arrays.Fill(nodes, node => Math.PI * (node + 0.5) / nodes);
            var energies = rests.Map(phases => EnergiesAlong(phases, angles));
            var terms = Arrays.Fill(nodes, k =>
            {
                double[] weights = angles.Map(angle => 2 * Math.Cos(k * angle) / nodes);
                return energies.Map(own => Dense.Dot(weights, own));
            });

            double noise = Negligible + NoiseShare * isReached.Max(place => Dense.Largest(energies[place]));
            int last = Array.FindLastIndex(terms, term =>
                isReached.Max(place => term[place]) - isReached.Min(place => term[place]) > noise
            );
            if (last < nodes - 2)
                return new(terms[1..(Math.Max(1, last) + 1)]);
        }
        throw new NoAnswerException(
            "the drive takes nodes without capacitance over a fold, or swings too far; give the junctions their "
                + "capacitance, or lower the drive"
        );
    }

    /// <summary>The undriven phases at each place, and the places that the levels reach.</summary>
    private (double[][] Rests, int[] Reached) RestsAt(double[] places, int count)
    {
        int size = problem.Freedom.Dynamic;
        var walk = problem.Model.OnPrincipalBranch ? new BranchWalk(problem, massless!) : null;
        var relaxed = new RelaxedPotential(problem);
        var rests = new double[count][];
        double[] heights = new double[count];
        foreach (int i in walk?.OrderOf(places) ?? Enumerable.Range(0, count))
        {
            Interruption.Poll();
            var place = places.AsSpan(i * size, size);
            rests[i] = walk?.To(place) ?? relaxed.Relaxed(place, new double[fluxes.Length]);
            heights[i] =
                walk?.HasArrived == false
                    ? double.PositiveInfinity
                    : problem.Network.Potential(rests[i]) - problem.Floor;
        }

        // A plain junction is sampled at only three places, all of which count.
        double highest = IsSumOfLaws
            ? double.PositiveInfinity
            : Math.Max(ceiling, heights.Order().Take(FewestPlaces).Max());
        return (rests, Arrays.Where(count, i => heights[i] <= highest));
    }

    /// <summary>The potential at the swings cos(angle), which are followed outward from 0.</summary>
    private double[] EnergiesAlong(double[] rest, double[] angles)
    {
        double[] energies = new double[angles.Length];
        foreach (int direction in (int[])[-1, 1])
        {
            double[] phases = [.. rest];
            double swing = 0;
            for (int node = (angles.Length + direction) / 2; node >= 0 && node < angles.Length; node += direction)
            {
                Dense.AddScaled(phases, Math.Cos(angles[node]) - swing, fluxes);
                swing = Math.Cos(angles[node]);
                massless?.Descend(phases);
                energies[node] = problem.Network.Potential(phases);
            }
        }
        return energies;
    }
}
