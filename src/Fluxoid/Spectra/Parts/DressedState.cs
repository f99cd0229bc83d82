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
    /// <summary>
    /// The levels settle a hundred times further for a derivative, and each cut gets a tenth of that. A Taylor
    /// coefficient cannot follow, as it has the state's own error to first order, so its error counts for this share.
    /// </summary>
    private const double TaylorShare = 1e-3;

    /// <summary>How much its error counts when the subsystems' own states are judged.</summary>
    public double Importance => IsOfStateItself ? 1 : TaylorShare;

    public bool IsOfStateItself => Pushes.Length == 0;
}
