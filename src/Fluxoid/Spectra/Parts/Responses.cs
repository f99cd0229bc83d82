using System.Numerics;

namespace Fluxoid.Spectra;

/// <summary>
/// Adds to a large subsystem's states the responses (H - E)⁻¹ R to some residuals outside them. One response stands for
/// all the high levels that a coupling reaches, which may be hundreds. H is then diagonalised again among all the
/// states.
/// </summary>
internal sealed class Responses(BareStates states)
{
    /// <summary>
    /// The states may hold this many numbers, 240 MB, as their old set is kept while a new one is made.
    /// </summary>
    private const double MostNumbers = 3e7;

    /// <summary>
    /// Conjugate gradients stop at this share of the first residual. What they miss is only a further leak.
    /// </summary>
    private const double ResidualShare = 1e-3;
    private const int MostSteps = 200;

    /// <summary>A response that keeps less than this share of its length beside the others adds nothing.</summary>
    private const double LostShare = 1e-5;

    private readonly Hamiltonian hamiltonian = states.Hamiltonian;

    /// <summary>Null if there is no room, or nothing to add.</summary>
    public Eigenpairs? Added(IEnumerable<Leak> leaks)
    {
        List<double[]> kept = [.. states.Vectors.SelectMany(hamiltonian.Span)];
        List<double[]> spanned = [.. kept];
        List<double[]> basis = [.. states.Vectors];
        foreach (var leak in leaks)
        {
            if ((spanned.Count + 1.0) * hamiltonian.Size > MostNumbers * hamiltonian.Problem.Budget)
                break;

            // Below the lowest level that is left out, H - E is positive outside the states.
            double energy = Math.Min(leak.Energy, states.Energies[states.Source.Wanted - 1]);
            double[] response = Solve(energy, leak.Residual, kept);
            double first = Dense.Norm(response);
            double length = Dense.Norm(Dense.ProjectOut(Dense.ProjectOut(response, spanned), spanned));
            if (!(length > LostShare * first))
                continue;
            Dense.Scale(response, 1 / length);
            basis.Add(response);
            spanned.AddRange(hamiltonian.Span(response));
        }
        return basis.Count > states.Count ? Diagonalised(basis) : null;
    }

    private double[] Solve(double energy, double[] source, List<double[]> outside)
    {
        double[] x = new double[source.Length];
        double[] direction = new double[source.Length];
        double[] image = new double[source.Length];
        double[] residual = Dense.ProjectOut(source, outside);
        double enough = ResidualShare * Dense.Norm(residual);
        double lastProduct = 1;
        for (int i = 0; i < MostSteps && Dense.Norm(residual) > enough; i++)
        {
            Interruption.Poll();
            double[] guess = [.. residual];
            hamiltonian.Precondition(Math.Abs(states.Source.Values[^1]), guess);
            double product = Dense.Dot(residual, Dense.ProjectOut(guess, outside));
            Dense.AddScaled(guess, product / lastProduct, direction);
            direction = guess;
            lastProduct = product;

            hamiltonian.Apply(direction, image);
            Dense.AddScaled(image, -energy, direction);
            double step = product / Dense.Dot(direction, Dense.ProjectOut(image, outside));
            Dense.AddScaled(x, step, direction);
            Dense.AddScaled(residual, -step, image);
        }
        return x;
    }

    private Eigenpairs Diagonalised(List<double[]> basis)
    {
        // Among the old states H is diagonal already.
        var rows = new Complex[basis.Count][];
        var image = new double[hamiltonian.Size];
        for (int i = 0; i < basis.Count; i++)
        {
            if (i >= states.Count)
                hamiltonian.Apply(basis[i], image);
            rows[i] = Arrays.Fill(i + 1, j => i >= states.Count ? hamiltonian.Overlap(image, basis[j])
                : i == j ? states.Energies[i]
                : 0);
        }

        var amplitudes = new Amplitudes(states.IsComplex);
        var (values, mixes) = amplitudes.Lowest(basis.Count, (row, column) => rows[row][column], basis.Count);
        double[][] real = [.. basis.SelectMany(hamiltonian.Span)];
        return new(values, mixes.Map(mix => Dense.Combination(real, mix)));
    }
}
