namespace Fluxoid.Spectra;

/// <summary>
/// Coordinates in which the kinetic energy separates. Split E into its periodic and extended blocks. Carrying the
/// periodic coordinates along with the extended ones by S = E_pe E_ee⁻¹ leaves no cross term, and gives them
/// E_pp - S E_ep. The extended ones are then turned to the lowest well's normal modes ξ, with kinetic energy p²/2.
/// </summary>
internal sealed record SeparatedAxes
{
    public SeparatedAxes(QuantumProblem problem, Well lowest)
    {
        int periodic = problem.Freedom.Periodic;
        int extended = problem.Freedom.Extended;
        double[] whole = problem.Charging();
        double[] extendedBlock = Dense.Matrix(extended, (i, j) => Entry(periodic + i, periodic + j));
        double[] extendedInverse = Oscillators.Inverse(extendedBlock, extended);
        var crossRows = Arrays.Fill(periodic, a => Arrays.Fill(extended, k => Entry(a, periodic + k)));

        Shear = crossRows.Map(row => Dense.Times(extendedInverse, row));
        Charging = Dense.Matrix(periodic, (a, b) => Entry(a, b) - Dense.Dot(Shear[a], crossRows[b]));
        Offsets = problem.Offsets[..periodic].Map(offset => offset - Math.Round(offset));

        var sheared = Arrays.Fill(extended, k => WithShear(Arrays.Unit(extended, k)));
        double[] hessian = Dense.Matrix(extended, (i, j) => Dense.Form(lowest.Hessian, sheared[i], sheared[j]));
        var shapes = Oscillators.Of(hessian, extendedBlock, extended).Shapes;
        Moves = shapes.Map(WithShear);
        Duals = shapes.Map(shape => Dense.Times(extendedInverse, shape).Map(entry => entry / 8));

        double Entry(int row, int column) => whole[row * problem.Freedom.Dynamic + column];

        double[] WithShear(double[] move) => [.. Shear.Select(row => Dense.Dot(row, move)), .. move];
    }

    /// <summary>For each ξ, the move of the dynamic coordinates that a unit of it makes.</summary>
    public double[][] Moves { get; }

    /// <summary>For each ξ, its derivative by each extended coordinate.</summary>
    public double[][] Duals { get; }

    /// <summary>S by rows.</summary>
    public double[][] Shear { get; }

    /// <summary>The periodic coordinates' own E, by rows.</summary>
    public double[] Charging { get; }

    /// <summary>Their offset charges, reduced to [-1/2, 1/2].</summary>
    public double[] Offsets { get; init; }

    /// <summary>The periodic coordinates of a place, less what the extended ones have carried them by.</summary>
    public double[] Angles(double[] place) =>
        Arrays.Fill(Shear.Length, a => place[a] - Dense.Dot(Shear[a], place.AsSpan(Shear.Length)));
}
