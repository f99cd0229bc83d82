namespace Fluxoid.Equilibria;

/// <summary>What the energy does along a state's flat directions, beyond second order.</summary>
internal enum Trend
{
    /// <summary>It rises along all of them, as in a quartic well.</summary>
    Rises,

    /// <summary>It stays level along one, to rounding: the state is part of a continuum.</summary>
    Level,

    /// <summary>It falls along one, as at a fold. That is a downhill direction, and counts in the index.</summary>
    Falls,
}

/// <summary>
/// Settles a flat direction by the higher orders. A distance h along it, with the other directions relaxed, the energy
/// changes by c3 h³ + c4 h⁴ + ... The lowest order that is not zero shows first above rounding as h grows, and its
/// sign decides. This needs only the energy, so it does not mind that a flat state is poorly located.
/// </summary>
internal static class FlatDirections
{
    /// <summary>
    /// Distances in radians at which the third and fourth orders, the eighth, and the sixteenth show.
    /// </summary>
    private static readonly double[] Distances = [0.004, 0.04, 0.2];

    /// <summary>
    /// Random mixtures of the flat directions to try, each both ways. An odd order shows in any of them.
    /// </summary>
    private const int Mixtures = 12;
    private const int InverseIterations = 3;
    private const int RelaxationSteps = 30;

    /// <summary>
    /// Relaxing stops once it has moved this many times the distance, as it has then found its own way down.
    /// </summary>
    private const double LongestWander = 2;

    /// <summary>The rounding of a difference of energies, as a share of the sizes of their terms.</summary>
    private const double Rounding = 64 * Maths.Epsilon;

    public static Trend Settle(Landscape landscape, double[] phases)
    {
        var network = landscape.Network;
        double[] energies = [.. network.Potentials(phases.AsReals()).Select(part => part.Value)];
        double scales = network
            .Branches.Where(branch => branch.Law.IsNonlinear)
            .Sum(branch => branch.Law.CurvatureScale.Value);
        double noise = Rounding * (scales + energies.Sum(Math.Abs));
        var directions = Directions(landscape, phases);

        foreach (double distance in Distances)
        {
            double least = directions.Min(direction => Math.Min(Rise(direction, distance), Rise(direction, -distance)));
            if (Math.Abs(least) > noise)
                return least < 0 ? Trend.Falls : Trend.Rises;
        }
        return Trend.Level;

        double Rise(double[] direction, double distance) =>
            network
                .Potentials(Relaxed(landscape, phases, direction, distance).AsReals())
                .Select((part, i) => part.Value - energies[i])
                .Sum();
    }

    /// <summary>
    /// Inverse iteration from random starts, which leaves only the directions of nearly no curvature.
    /// </summary>
    private static List<double[]> Directions(Landscape landscape, double[] phases)
    {
        var hessian = landscape.Stiffened(phases, Tolerances.SearchFlatness);
        var random = new SeededRandom(1);
        var directions = new List<double[]>();
        for (int mixture = 0; mixture < Mixtures; mixture++)
        {
            var direction = Arrays.Fill(phases.Length, _ => random.Signed());
            for (int i = 0; i < InverseIterations; i++)
            {
                direction = landscape.Response(hessian, landscape.Weighted(direction).AsReals());
                Dense.Scale(direction, 1 / landscape.Reach(direction));
            }

            // With one flat direction every start ends on it.
            bool isKnown = directions.Exists(other => IsSame(other, 1) || IsSame(other, -1));
            if (!isKnown)
                directions.Add(direction);

            bool IsSame(double[] other, double sign) =>
                Dense.Largest(Dense.Moved(direction, sign, other)) < Tolerances.SamePhase;
        }
        return directions;
    }

    /// <summary>Damped Newton steps at right angles to the direction.</summary>
    private static double[] Relaxed(Landscape landscape, double[] phases, double[] direction, double distance)
    {
        var start = Dense.Moved(phases, distance, direction);
        var hessian = landscape.Stiffened(phases, Math.Abs(distance));
        var weighted = landscape.Weighted(direction);
        double[] moved = start;
        for (int i = 0; i < RelaxationSteps; i++)
        {
            Interruption.Poll();
            var step = landscape.Response(hessian, landscape.Network.Currents(moved.AsReals()));
            Dense.AddScaled(step, -Dense.Dot(weighted, step) / Dense.Dot(weighted, direction), direction);
            var next = Dense.Moved(moved, 1, step);
            if (!(landscape.Reach(Dense.Difference(next, start)) < LongestWander * Math.Abs(distance)))
                break;
            moved = next;
        }
        return moved;
    }
}
