using MathNet.Numerics.LinearAlgebra;

namespace Fluxoid.Studies;

/// <summary>Standard errors and correlations from the singular values of the weighted Jacobian, and the combinations that it cannot fix.</summary>
internal sealed class Uncertainty
{
    // Singular values of the Jacobian with unit columns. Below the first a combination is not fixed at all.
    private const double Singular = 1e-6, Weak = 1e-3;

    public Uncertainty(Variable[] variables, Estimate at)
    {
        int n = variables.Length;
        var information = Likelihood.Information(at);
        var sizes = Maths.Fill(n, j => information[j * n + j] > 1e-24 * Dense.Largest(information) ? Math.Sqrt(information[j * n + j]) : double.PositiveInfinity);
        var svd = Matrix<double>.Build.Dense(n, n, (i, j) => information[i * n + j] / (sizes[i] * sizes[j])).Svd();
        var covariance = new double[n, n];
        var lost = new HashSet<int>();
        for (int k = 0; k < n; k++)
        {
            var direction = svd.U.Column(k);
            bool singular = !(svd.S[k] > Singular * Singular);
            for (int i = 0; i < n * n && !singular; i++) covariance[i / n, i % n] += direction[i / n] * direction[i % n] / (svd.S[k] * sizes[i / n] * sizes[i % n]);
            if (svd.S[k] > Weak * Weak) continue;
            int[] involved = [.. Enumerable.Range(0, n).Where(j => Math.Abs(direction[j]) > (singular ? 1e-3 : 0.1))];
            if (singular) lost.UnionWith(involved);
            string names = Text.List(involved.Select(j => variables[j].Name));
            Warnings.Add(involved.Length == 1 ? $"the data cannot determine {names}" : $"the data {(singular ? "cannot determine" : "barely determine")} a combination of {names}; fix one of them");
        }
        var spreads = Maths.Fill(n, j => lost.Contains(j) ? double.NaN : Math.Sqrt(covariance[j, j]));
        Errors = Maths.Fill(n, j => spreads[j] * variables[j].Slope(at.X[j]));
        Correlations = Maths.Fill(n, i => Maths.Fill(n, j => covariance[i, j] / (spreads[i] * spreads[j])));
        for (int j = 0; j < n; j++)
        {
            if (spreads[j] > 0.5) Warnings.Add($"the data barely determine {variables[j].Name}: its error is as wide as its bounds");
            else if (at.X[j] is 0 or 1 && !lost.Contains(j)) Warnings.Add($"{variables[j].Name} ended at its {(at.X[j] == 0 ? "lower" : "upper")} bound, so its error is only a guide; consider widening the bounds");
        }
    }

    public double[] Errors { get; }
    public double[][] Correlations { get; }
    public List<string> Warnings { get; } = [];
}
