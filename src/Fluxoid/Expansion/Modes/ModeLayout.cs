using Fluxoid.Circuits;

namespace Fluxoid.Expansion;

/// <summary>
/// Where a kernel's outputs hold the lower triangle of each Taylor coefficient of a symmetric matrix.
/// </summary>
internal sealed record MatrixSeries(int Size, Position[] Positions, Dictionary<Orders, int> FirstOutputs)
{
    private readonly int firstOutput = FirstOutputs[Orders.None];

    /// <summary>Writes the matrix's entries to given places.</summary>
    public void Scatter(double[] outputs, int[] places, double[] entries)
    {
        for (int i = 0; i < places.Length; i++)
            entries[places[i]] = outputs[firstOutput + i];
    }

    /// <summary>Writes the matrix itself, by rows.</summary>
    public double[] Fill(double[] outputs, double[] matrix)
    {
        Array.Clear(matrix);
        int output = firstOutput;
        foreach (var (row, column) in Positions)
        {
            matrix[row * Size + column] = outputs[output];
            matrix[column * Size + row] = outputs[output++];
        }
        return matrix;
    }

    /// <summary>One of its Taylor coefficients times a vector.</summary>
    public double[] Apply(double[] outputs, Orders order, double[] x)
    {
        var y = new double[Size];
        int output = FirstOutputs[order];
        foreach (var (row, column) in Positions)
        {
            double entry = outputs[output++];
            y[row] += entry * x[column];
            if (row != column)
                y[column] += entry * x[row];
        }
        return y;
    }
}

/// <summary>The compiled mode problem, which all threads share.</summary>
internal sealed class ModeLayout
{
    /// <summary>From the inputs and a state to the matrices' entries and the branches' derivatives.</summary>
    public required Kernel Kernel { get; init; }

    public required int Outputs { get; init; }
    public required ModeRequest[] Requests { get; init; }
    public required Coordinates Coordinates { get; init; }
    public required int Modes { get; init; }

    /// <summary>How many of the lowest modes are needed.</summary>
    public required int Wanted { get; init; }

    /// <summary>
    /// The fill of K - λ C, if only those are solved for. The matrices then keep the free coordinates.
    /// </summary>
    public required SparsePattern? Pattern { get; init; }

    /// <summary>The coordinate that is the port's phase, or -1.</summary>
    public required int PortCoordinate { get; init; }

    public required MatrixSeries Capacitance { get; init; }
    public required MatrixSeries Stiffness { get; init; }

    /// <summary>The nonlinear branches, if errors are estimated.</summary>
    public required int[] Nonlinear { get; init; }

    /// <summary>From this output on come their third derivatives, then those of each further order.</summary>
    public required int FirstDerivative { get; init; }

    public BranchTaylor<Real> Taylor(double[] outputs) => TaylorIn(outputs, FirstDerivative, Nonlinear.Length);

    /// <summary>From outputs that hold some branches' third derivatives, then those of each further order.</summary>
    public static BranchTaylor<Real> TaylorIn(double[] outputs, int start, int branches) =>
        new(
            order =>
            {
                int first = start + Array.IndexOf(BranchTaylor<Real>.Orders, order) * branches;
                return outputs[first..(first + branches)].AsReals();
            },
            make => Arrays.Fill(branches, make)
        );
}
