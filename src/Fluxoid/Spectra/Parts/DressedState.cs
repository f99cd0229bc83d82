namespace Fluxoid.Spectra;

/// <summary>An eigenvector of the coupled Hamiltonian within a <see cref="ProductSpace"/>.</summary>
internal sealed class DressedState(double value, double[] vector)
{
    public double Value => value;
    public double[] Vector => vector;

    /// <summary>The second-order shift from the products outside.</summary>
    public double Correction { get; set; }

    /// <summary>The sum of the sizes of that shift's terms.</summary>
    public double Error { get; set; }

    public double Energy => value + Correction;

    /// <summary>Its series in the parameters, once that is needed.</summary>
    public Perturbation? Series { get; set; }
}

/// <summary>
/// One order of a state's Schrödinger equation: (H - E) Vector + Σ Pushes = what lies along lower orders. The part of
/// it that falls outside the basis measures the basis' error.
/// </summary>
internal sealed record StateEquation(DressedState State, double[] Vector, Push[] Pushes)
{
    public bool IsOfStateItself => Pushes.Length == 0;
}
