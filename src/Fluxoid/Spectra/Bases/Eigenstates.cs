using System.Numerics;

namespace Fluxoid.Spectra;

/// <summary>The low eigenpairs of a Hamiltonian: those of the wanted levels, then a few spare ones.</summary>
internal sealed record Eigenstates(Hamiltonian Hamiltonian, int Wanted, double[] Values, Lazy<double[][]> LazyVectors)
    : IStates
{
    /// <summary>Any number of the lowest real eigenpairs, if the whole matrix was diagonalised.</summary>
    public Func<int, Eigenpairs>? Lowest { get; init; }

    /// <summary>How far each wanted level moved from the basis before.</summary>
    public double[] Changes { get; init; } = [];

    public double Error { get; init; } = double.NaN;

    public DegreesOfFreedom Freedom => Hamiltonian.Problem.Freedom;
    public double[] Charging => Hamiltonian.Problem.Charging();

    /// <summary>The wanted levels, from the potential's floor.</summary>
    public double[] Levels => Arrays.Fill(Wanted, k => Values[k * Hamiltonian.Copies]);

    public double NextLevel => Values[Math.Min(Wanted * Hamiltonian.Copies, Values.Length - 1)];

    public double[][] Vectors => LazyVectors.Value;

    public double[] Vector(int level) => Vectors[level * Hamiltonian.Copies];

    public Complex Momentum(double[] weights, int left, int right) =>
        Hamiltonian.Overlap(Vector(left), Hamiltonian.Momentum(weights, Vector(right)));

    /// <summary>
    /// The most energy that a wanted level has at the edge of each ξ, and then at that of the charges.
    /// </summary>
    public double[] EdgeEnergies() =>
        Enumerable
            .Range(0, Wanted)
            .Select(level => Hamiltonian.EdgeEnergies(Vector(level)))
            .Aggregate((a, b) => [.. a.Zip(b, Math.Max)]);

    /// <summary>The vectors, written in a larger basis.</summary>
    public IEnumerable<double[]> Embedded(Hamiltonian larger)
    {
        ProductBasis own = Hamiltonian.Basis;
        ProductBasis other = larger.Basis;
        int[] charges = [.. own.Charges.States.Select(other.Charges.IndexOf)];
        int[] strides = Arrays.Fill(own.Sizes.Length, own.Stride);
        int[] otherStrides = Arrays.Fill(own.Sizes.Length, other.Stride);
        int half = (int)own.Count;
        int otherHalf = (int)other.Count;
        int[] places = Arrays.Fill(Math.Min(Hamiltonian.Copies, larger.Copies) * half, i =>
        {
            int place = charges[i % charges.Length] + i / half * otherHalf;
            for (int k = 0; k < strides.Length; k++)
                place += i / strides[k] % own.Sizes[k] * otherStrides[k];
            return place;
        });
        return Vectors.Select(x =>
        {
            var y = new double[larger.Size];
            for (int i = 0; i < places.Length; i++)
                y[places[i]] = x[i];
            return y;
        });
    }
}
