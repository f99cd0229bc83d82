using MathNet.Numerics.LinearAlgebra;

namespace Fluxoid.Studies;

/// <summary>
/// Standard errors and correlations from the covariance (JᵀWJ)⁻¹, by the singular values of the Jacobian with unit
/// columns; and the combinations of parameters that it cannot fix.
/// </summary>
internal sealed class Uncertainty
{
    /// <summary>
    /// Below the first singular value a combination is not fixed at all, and below the second only weakly.
    /// </summary>
    private const double Singular = 1e-6;
    private const double Weak = 1e-3;

    /// <summary>A parameter is part of such a combination if its share of the direction is above these.</summary>
    private const double SingularPart = 1e-3;
    private const double WeakPart = 0.1;

    /// <summary>A column below this share of the largest is rounding error.</summary>
    private const double IdleShare = 1e-12;

    /// <summary>An error of this share of the bounds spans them.</summary>
    private const double WideError = 0.5;

    private readonly Variable[] variables;
    private readonly WarningLog log;
    private readonly HashSet<int> undetermined = [];

    public Uncertainty(Variable[] variables, Estimate at, WarningLog log)
    {
        this.variables = variables;
        this.log = log;
        int n = variables.Length;
        var covariance = Covariance(at.Information());
        var spreads = Arrays.Fill(n, j => undetermined.Contains(j) ? double.NaN : Math.Sqrt(covariance[j, j]));
        Errors = Arrays.Fill(n, j => spreads[j] * variables[j].Slope(at.X[j]));
        Correlations = Arrays.Fill(n, i => Arrays.Fill(n, j => covariance[i, j] / (spreads[i] * spreads[j])));
        foreach (int j in Arrays.Where(n, j => !undetermined.Contains(j)))
        {
            string name = variables[j].Name;
            if (spreads[j] > WideError)
                Warn($"the data barely determine {name}: its error is as wide as its bounds");
            else if (at.X[j] is 0 or 1)
                Warn(
                    $"{name} ended at its {(at.X[j] == 0 ? "lower" : "upper")} bound, so its error is only a "
                        + "guide; consider widening the bounds"
                );
        }
    }

    public double[] Errors { get; }
    public double[][] Correlations { get; }

    private Matrix<double> Covariance(double[] information)
    {
        int n = variables.Length;
        double idle = IdleShare * Math.Sqrt(Dense.Largest(information));
        var sizes = Arrays
            .Fill(n, j => Math.Sqrt(information[j * n + j]))
            .Map(size => size > idle ? size : double.PositiveInfinity);
        var svd = Matrix<double>.Build.Dense(n, n, (i, j) => information[i * n + j] / (sizes[i] * sizes[j])).Svd();
        var covariance = Matrix<double>.Build.Dense(n, n);
        for (int k = 0; k < n; k++)
        {
            var direction = svd.U.Column(k);
            double singularValue = Math.Sqrt(svd.S[k]);
            if (singularValue > Singular)
                covariance += Matrix<double>.Build.Dense(n, n, (i, j) =>
                    direction[i] * direction[j] / (svd.S[k] * sizes[i] * sizes[j])
                );
            if (!(singularValue > Weak))
                WarnOfCombination([.. direction], singularValue);
        }
        return covariance;
    }

    private void WarnOfCombination(double[] direction, double singularValue)
    {
        bool isSingular = !(singularValue > Singular);
        int[] involved = Arrays.Where(direction.Length, j =>
            Math.Abs(direction[j]) > (isSingular ? SingularPart : WeakPart)
        );
        if (isSingular)
            undetermined.UnionWith(involved);
        string names = Text.List(involved.Select(j => variables[j].Name));
        string verdict = isSingular ? "cannot determine" : "barely determine";
        Warn(
            involved.Length == 1
                ? $"the data cannot determine {names}"
                : $"the data {verdict} a combination of {names}; fix one of them"
        );
    }

    private void Warn(string message) => log.Add(WarningKind.Study, message);
}
