using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>One measured number. Its error is not a number if it has none.</summary>
internal sealed record Datum(int Row, int Column, double Value, double Error);

/// <summary>A point of the unit cube with its residuals (measured less model), their slopes and weights, and its negative log-likelihood.</summary>
internal sealed record Estimate(double[] X, double[] Residuals, double[][]? Slopes, double[] Weights, double Cost)
{
    public double Damping { get; init; } = 1e-2;
    public bool Converged { get; init; }
}

/// <summary>
/// The likelihood of some data, and Levenberg-Marquardt steps on it. A column without error bars has its own noise level,
/// estimated along with the parameters, so columns in different units need no weights. Robust noise is Student's t.
/// </summary>
internal sealed class Likelihood(Variable[] variables, double[][] inputs, Datum[] data, double[] spreads, bool robust)
{
    private const double Freedom = 2;

    private readonly int[] rows = [.. data.Select(datum => datum.Row).Distinct()];
    private readonly ILookup<int, int> byRow = Enumerable.Range(0, data.Length).ToLookup(i => data[i].Row);
    private readonly int[][] byColumn = [.. Enumerable.Range(0, data.Length).GroupBy(i => data[i].Column).Select(column => column.ToArray())];

    /// <summary>The worker's plan gives each observed quantity, followed by its gradient if slopes are wanted.</summary>
    public Estimate At(Worker worker, double[] x, bool withSlopes)
    {
        var (batch, stride) = (worker.Batch, withSlopes ? x.Length + 1 : 1);
        var (residuals, slopes) = (new double[data.Length], withSlopes ? Maths.Fill(x.Length, _ => new double[data.Length]) : null);
        double[] scales = Maths.Fill(x.Length, j => variables[j].Slope(x[j]));
        foreach (int[] chunk in rows.Chunk(batch.Capacity))
        {
            worker.Run.Cancellation.ThrowIfCancellationRequested();
            for (int j = 0; j < x.Length; j++) batch.Inputs[inputs.Length + j].AsSpan(0, chunk.Length).Fill(variables[j].Value(x[j]));
            for (int a = 0; a < inputs.Length; a++)
                for (int i = 0; i < chunk.Length; i++) batch.Inputs[a][i] = inputs[a][chunk[i]];
            worker.Ground(chunk.Length);
            for (int i = 0; i < chunk.Length; i++)
            {
                foreach (int d in byRow[chunk[i]])
                {
                    residuals[d] = data[d].Value - batch.Outputs[data[d].Column * stride][i];
                    for (int j = 0; j < stride - 1; j++)
                        slopes![j][d] = batch.Outputs[data[d].Column * stride + 1 + j][i] * scales[j] is var slope && double.IsFinite(slope + residuals[d]) ? slope : 0;
                }
            }
        }
        return Weigh(x, residuals, slopes);
    }

    public Estimate Weigh(double[] x, double[] residuals, double[][]? slopes)
    {
        var weights = new double[data.Length];
        double cost = 0;
        foreach (int[] column in byColumn)
        {
            // Where the model has no value it counts as a bad miss.
            bool known = !double.IsNaN(data[column[0]].Error);
            double spread = spreads[data[column[0]].Column], least = known ? 1 : 1e-24 * spread * spread;
            double[] squares = column.Map(d => Math.Pow((double.IsFinite(residuals[d]) ? residuals[d] : 10 * spread) / (known ? data[d].Error : 1), 2));
            double variance = known && !robust ? 1 : Math.Max(least, robust ? squares.Order().ElementAt(squares.Length / 2) : squares.Average());
            for (int pass = 0; robust && pass < 25; pass++) variance = Math.Max(least, squares.Average(square => square * Weight(square, variance)));
            foreach (var (d, square) in column.Zip(squares))
            {
                weights[d] = double.IsFinite(residuals[d]) ? Weight(square, variance) / variance / (known ? data[d].Error * data[d].Error : 1) : 0;
                cost += (Math.Log(variance) + (robust ? (Freedom + 1) * Math.Log(1 + square / (Freedom * variance)) : square / variance)) / 2;
            }
        }
        return new(x, residuals, slopes, weights, cost);

        double Weight(double square, double variance) => robust ? (Freedom + 1) / (Freedom + square / variance) : 1;
    }

    /// <summary>JᵀWJ by rows.</summary>
    public static double[] Information(Estimate at)
    {
        int n = at.X.Length;
        var weighted = at.Slopes!.Map(slope => Maths.Fill(slope.Length, d => slope[d] * at.Weights[d]));
        return Maths.Fill(n * n, i => Dense.Dot(weighted[i / n], at.Slopes![i % n]));
    }

    /// <summary>Takes up to some steps, within the bounds, and tells <paramref name="improved"/> of each.</summary>
    public Estimate Refine(Worker worker, Estimate here, int steps, Action<Estimate> improved)
    {
        int n = here.X.Length;
        here = At(worker, here.X, withSlopes: true) with { Damping = Math.Clamp(here.Damping, 1e-6, 1e-2) };
        for (int step = 0; step < steps && !here.Converged; step++)
        {
            double[] information = Information(here), pulls = Maths.Fill(data.Length, d => here.Weights[d] == 0 ? 0 : -here.Weights[d] * here.Residuals[d]);
            double floor = 1e-6 * Dense.Largest(information) + 1e-100;
            for (int j = 0; j < n; j++) information[j * n + j] += here.Damping * (information[j * n + j] + floor);
            var move = BoxQuadratic.Minimise(information, here.Slopes!.Map(slope => Dense.Dot(slope, pulls)), here.X.Map(x => -x), here.X.Map(x => 1 - x));
            var next = At(worker, [.. here.X.Zip(move, (x, d) => d == 1 - x ? 1 : Math.Clamp(x + d, 0, 1))], withSlopes: true);
            here = next.Cost < here.Cost ? next with { Damping = Math.Max(1e-12, here.Damping / 5), Converged = here.Cost - next.Cost < 1e-7 && here.Damping < 1 }
                : here with { Damping = here.Damping * 6, Converged = here.Damping > 1e5 || Dense.Largest(move) < 1e-11 };
            improved(here);
        }
        return here;
    }
}
