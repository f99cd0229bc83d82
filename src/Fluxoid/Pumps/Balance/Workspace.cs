using System.Numerics;

namespace Fluxoid.Pumps;

/// <summary>One thread's memory for pumped circuits, which lasts from point to point.</summary>
internal sealed class Workspace
{
    private readonly Dictionary<(int Pumps, int Order, bool IsSymmetric), Truncation> truncations = [];
    private readonly BlockElimination elimination = new();
    private BlockFactors? factors;
    private Complex[] input = [];
    private Complex[] output = [];

    public Truncation TruncationFor(int pumps, int order, bool isSymmetric)
    {
        if (!truncations.TryGetValue((pumps, order, isSymmetric), out var known))
            truncations[(pumps, order, isSymmetric)] = known = new(pumps, order, isSymmetric);
        return known;
    }

    /// <summary>A matrix's factors, until the next are made.</summary>
    public BlockFactors Factor(Conversion<Real> matrix) =>
        (factors ??= new(elimination)).Factor(new ConversionRows(matrix));

    /// <summary>Room for factors that are to stay.</summary>
    public BlockFactors NewFactors() => new(elimination);

    public Complex LogDeterminant(Conversion<Real> matrix)
    {
        var determinant = new DeterminantSink();
        elimination.Run(new ConversionRows(matrix), determinant);
        return determinant.Logarithm;
    }

    /// <summary>The phase at one terminal for a unit current into another.</summary>
    public Complex Transfer(Conversion<Real> matrix, Terminal to, Terminal from)
    {
        int size = matrix.Layout.Size * matrix.Width;
        if (input.Length < size)
            (input, output) = (new Complex[size], new Complex[size]);
        Fill(input, from);
        Fill(output, to);
        elimination.Run(new ConversionRows(matrix), new TransferSink(output, input));
        return Complexes.Dot(output.AsSpan(0, size), input);

        void Fill(Complex[] vector, Terminal terminal)
        {
            Array.Clear(vector, 0, size);
            foreach (var (coordinate, sign) in terminal.Row)
                vector[coordinate * matrix.Width + terminal.Place] = sign;
        }
    }
}

/// <summary>One sideband along one row.</summary>
internal readonly record struct Terminal(Circuits.Incidence[] Row, int Place);
