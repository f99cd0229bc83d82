using System.Numerics;

namespace Fluxoid.Spectra;

/// <summary>
/// The states of several oscillators with at most some number of quanta in all, and products of one-mode operators
/// between them.
/// </summary>
internal sealed class OscillatorProducts
{
    /// <summary>The size of a one-mode matrix. Two spare rows keep ξ² exact on the states that are used.</summary>
    private readonly int size;

    /// <summary>For each number of modes, the states of that many.</summary>
    private readonly List<Product[]> layers = [];

    private readonly Complex[][] partial;

    public OscillatorProducts(int modes, int quanta)
    {
        size = quanta + 3;
        Product[] layer = [default];
        for (int k = 0; k < modes; k++)
        {
            layer =
            [
                .. layer.SelectMany(
                    (state, parent) =>
                        Enumerable
                            .Range(0, quanta - state.Total + 1)
                            .Select(n => new Product(parent, n, state.Total + n))
                ),
            ];
            layers.Add(layer);
        }
        Count = layer.Length;
        partial = [.. layers.SkipLast(1).Select(states => new Complex[states.Length * states.Length])];
    }

    public int Count { get; }

    public Complex[,] Matrix(Func<int, int, Complex> entry)
    {
        var matrix = new Complex[size, size];
        for (int i = 0; i < size * size; i++)
            matrix[i / size, i % size] = entry(i / size, i % size);
        return matrix;
    }

    /// <summary>
    /// exp(i wave ξ) times the shift by a distance, which is exp(i wave distance / 2) D((distance + i wave) / √2).
    /// </summary>
    public Complex[,] Displacement(double distance, double wave)
    {
        var alpha = new Complex(distance, wave) / Math.Sqrt(2);
        var matrix = new Complex[size, size];
        matrix[0, 0] = Complex.FromPolarCoordinates(
            Math.Exp(-(distance * distance + wave * wave) / 4),
            wave * distance / 2
        );
        for (int j = 1; j < size; j++)
            matrix[0, j] = -Complex.Conjugate(alpha) * matrix[0, j - 1] / Math.Sqrt(j);

        // a D = D (a + α)
        for (int i = 1; i < size; i++)
        {
            for (int j = 0; j < size; j++)
                matrix[i, j] =
                    (alpha * matrix[i - 1, j] + (j > 0 ? Math.Sqrt(j) * matrix[i - 1, j - 1] : 0)) / Math.Sqrt(i);
        }
        return matrix;
    }

    /// <summary>(ξ + centre) times an operator.</summary>
    public Complex[,] TimesPosition(Complex[,] right, double centre) =>
        Matrix(
            (i, j) =>
            {
                Complex lowered = i + 1 < size ? Math.Sqrt((i + 1) / 2.0) * right[i + 1, j] : 0;
                Complex raised = i > 0 ? Math.Sqrt(i / 2.0) * right[i - 1, j] : 0;
                return centre * right[i, j] + raised + lowered;
            }
        );

    /// <summary>
    /// Adds the real part of a factor times the product of one operator for each mode. States that start alike share
    /// their partial products.
    /// </summary>
    public void AddProduct(double[] target, Complex factor, Complex[][,] operators)
    {
        Interruption.Poll();
        Complex[] before = [factor];
        int parents = 1;
        foreach (var (k, states) in layers.Index())
        {
            var own = operators[k];
            var next = k < partial.Length ? partial[k] : null;
            for (int i = 0, at = 0; i < states.Length; i++)
            {
                var row = before.AsSpan(states[i].Parent * parents, parents);
                for (int j = 0; j < states.Length; j++, at++)
                {
                    Complex a = row[states[j].Parent];
                    Complex b = own[states[i].Quanta, states[j].Quanta];
                    if (next is null)
                        target[at] += a.Real * b.Real - a.Imaginary * b.Imaginary;
                    else
                        next[at] = a * b;
                }
            }
            before = next ?? before;
            parents = states.Length;
        }
    }

    /// <summary>A state of one mode fewer, the quanta that this one adds to it, and their total.</summary>
    private readonly record struct Product(int Parent, int Quanta, int Total);
}
