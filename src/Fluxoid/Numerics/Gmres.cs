namespace Fluxoid.Numerics;

/// <summary>Saad and Schultz's generalised minimal residuals, for a matrix that is near the identity.</summary>
internal static class Gmres
{
    /// <summary>Each step keeps a vector. A matrix that needs more is not near the identity.</summary>
    public const int MostSteps = 60;

    /// <summary>Replaces b by the solution of A x = b, to a share of b. False if that was not reached.</summary>
    public static bool TrySolve(Func<Phasor<Real>[], Phasor<Real>[]> apply, Phasor<Real>[] b, double share)
    {
        double size = Dense.Norm(b.AsParts());
        if (size == 0)
            return true;
        List<Phasor<Real>[]> basis = [new Phasor<Real>[b.Length].Moved(1 / size, b)];
        List<double[]> columns = [];
        List<(double Cos, double Sin)> rotations = [];
        List<double> rotated = [size];
        while (Math.Abs(rotated[^1]) > share * size && columns.Count < MostSteps)
        {
            Interruption.Poll();
            double[] column = Orthogonalise(apply(basis[^1]), basis);
            foreach (var (i, (cos, sin)) in rotations.Index())
                (column[i], column[i + 1]) = (
                    cos * column[i] + sin * column[i + 1],
                    cos * column[i + 1] - sin * column[i]
                );

            double diagonal = double.Hypot(column[^2], column[^1]);
            rotations.Add((column[^2] / diagonal, column[^1] / diagonal));
            column[^2] = diagonal;
            columns.Add(column);
            rotated.Add(-rotations[^1].Sin * rotated[^1]);
            rotated[^2] *= rotations[^1].Cos;
        }

        Array.Clear(b);
        for (int k = columns.Count - 1; k >= 0; k--)
        {
            double weight = rotated[k] / columns[k][k];
            for (int i = 0; i < k; i++)
                rotated[i] -= weight * columns[k][i];
            Dense.AddScaled(b.AsParts(), weight, basis[k].AsParts());
        }
        return Math.Abs(rotated[^1]) <= share * size;
    }

    /// <summary>Adds what is new in a vector to the basis, and returns the vector's parts along the whole.</summary>
    private static double[] Orthogonalise(Phasor<Real>[] vector, List<Phasor<Real>[]> basis)
    {
        double[] parts = new double[basis.Count + 1];
        foreach (var (i, known) in basis.Index())
        {
            parts[i] = Dense.Dot(known.AsParts(), vector.AsParts());
            Dense.AddScaled(vector.AsParts(), -parts[i], known.AsParts());
        }
        parts[^1] = Dense.Norm(vector.AsParts());
        Dense.Scale(vector.AsParts(), 1 / parts[^1]);
        basis.Add(vector);
        return parts;
    }
}
