using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>
/// A point of the unit cube with its residuals (measured less model), their slopes and weights, and its negative
/// log-likelihood.
/// </summary>
internal sealed record Estimate(double[] X, double[] Residuals, double[][]? Slopes, double[] Weights, double Cost)
{
    public double Damping { get; init; } = Marquardt.FirstDamping;
    public FitProgress Progress { get; init; }

    public static Estimate Untried(double[] x) => new(x, [], null, [], double.PositiveInfinity);

    /// <summary>JᵀWJ by rows.</summary>
    public double[] Information()
    {
        var weighted = Slopes!.Map(slope => Arrays.Fill(slope.Length, d => slope[d] * Weights[d]));
        return Dense.Matrix(X.Length, (i, j) => Dense.Dot(weighted[i], Slopes![j]));
    }

    /// <summary>The cost's gradient, -JᵀW r.</summary>
    public double[] Gradient()
    {
        var pulls = Arrays.Fill(Weights.Length, d => Weights[d] == 0 ? 0 : -Weights[d] * Residuals[d]);
        return Slopes!.Map(slope => Dense.Dot(slope, pulls));
    }

    public double DistanceTo(Estimate other) => Dense.Largest(Dense.Difference(X, other.X));
}

internal enum Noise
{
    Normal,

    /// <summary>Student's t, whose heavy tails let outliers be.</summary>
    HeavyTailed,
}

/// <summary>
/// The likelihood of some data. A column without error bars has its own variance v, estimated along with the
/// parameters, so columns in different units need no weights. A residual r costs (ln v + r²/v) / 2, or with heavy tails
/// (ln v + (ν + 1) ln(1 + r²/νv)) / 2.
/// </summary>
internal sealed class Likelihood(Variable[] variables, FitData source, Datum[] data, Noise noise)
{
    /// <summary>ν. With 2, an outlier's pull falls as 1/r, and good data keep 87% of their weight.</summary>
    private const double Freedom = 2;

    /// <summary>Passes of the variance's fixed-point iteration, each of which about halves its error.</summary>
    private const int VariancePasses = 25;

    /// <summary>Noise is never taken as below this share of a column's spread, which is rounding error.</summary>
    private const double LeastNoiseShare = 1e-12;

    /// <summary>Where the model has no value, it counts as missing by this many spreads.</summary>
    private const double MissingValueMiss = 10;

    private readonly int[] rows = [.. data.Select(datum => datum.Row).Distinct()];
    private readonly ILookup<int, int> byRow = Enumerable.Range(0, data.Length).ToLookup(i => data[i].Row);
    private readonly int[][] byColumn =
    [
        .. Enumerable.Range(0, data.Length).GroupBy(i => data[i].Column).Select(column => column.ToArray()),
    ];

    /// <summary>
    /// The worker's plan gives each observed quantity, perhaps followed by its gradient; the estimate then has slopes.
    /// </summary>
    public Estimate At(Worker worker, double[] x)
    {
        var batch = worker.Batch;
        int stride = batch.Outputs.Length / source.Spreads.Length;
        var residuals = new double[data.Length];
        var slopes = Arrays.Fill(stride - 1, _ => new double[data.Length]);
        double[] perUnit = Arrays.Fill(x.Length, j => variables[j].Slope(x[j]));
        foreach (int[] chunk in rows.Chunk(batch.Capacity))
        {
            Evaluate(worker, chunk, x);
            for (int i = 0; i < chunk.Length; i++)
            {
                foreach (int d in byRow[chunk[i]])
                {
                    int output = data[d].Column * stride;
                    residuals[d] = data[d].Value - batch.Outputs[output][i];
                    for (int j = 0; j < slopes.Length; j++)
                    {
                        double slope = batch.Outputs[output + 1 + j][i] * perUnit[j];
                        slopes[j][d] = double.IsFinite(slope + residuals[d]) ? slope : 0;
                    }
                }
            }
        }
        return Weigh(x, residuals, stride > 1 ? slopes : null);
    }

    public Estimate Weigh(double[] x, double[] residuals, double[][]? slopes)
    {
        var weights = new double[data.Length];
        double cost = 0;
        foreach (int[] column in byColumn)
        {
            double spread = source.Spreads[data[column[0]].Column];
            double[] squares = column.Map(d =>
                Maths.Square((double.IsFinite(residuals[d]) ? residuals[d] : MissingValueMiss * spread) / Unit(d))
            );
            double variance =
                data[column[0]].HasError && noise == Noise.Normal
                    ? 1
                    : Variance(squares, data[column[0]].HasError ? 1 : Maths.Square(LeastNoiseShare * spread));
            foreach (var (d, square) in column.Zip(squares))
            {
                weights[d] = double.IsFinite(residuals[d])
                    ? Weight(square / variance) / (variance * Maths.Square(Unit(d)))
                    : 0;
                cost += (Math.Log(variance) + Misfit(square / variance)) / 2;
            }
        }
        return new(x, residuals, slopes, weights, cost);

        double Unit(int d) => data[d].HasError ? data[d].Error : 1;
    }

    private void Evaluate(Worker worker, int[] chunk, double[] x)
    {
        Interruption.Poll();
        double[][] own = source.Inputs;
        double[][] columns = worker.Batch.Inputs;
        for (int a = 0; a < own.Length; a++)
        {
            for (int i = 0; i < chunk.Length; i++)
                columns[a][i] = own[a][chunk[i]];
        }
        for (int j = 0; j < x.Length; j++)
            columns[own.Length + j].AsSpan(0, chunk.Length).Fill(variables[j].Value(x[j]));
        worker.Ground(chunk.Length);
    }

    private double Variance(double[] squares, double least)
    {
        if (noise == Noise.Normal)
            return Math.Max(least, squares.Average());
        double variance = Math.Max(least, squares.Order().ElementAt(squares.Length / 2));
        for (int pass = 0; pass < VariancePasses; pass++)
            variance = Math.Max(least, squares.Average(square => square * Weight(square / variance)));
        return variance;
    }

    private double Misfit(double scaledSquare) =>
        noise == Noise.Normal ? scaledSquare : (Freedom + 1) * Math.Log(1 + scaledSquare / Freedom);

    private double Weight(double scaledSquare) => noise == Noise.Normal ? 1 : (Freedom + 1) / (Freedom + scaledSquare);
}
