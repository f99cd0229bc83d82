using System.Numerics;

namespace Fluxoid.Spectra;

/// <summary>A circuit's lowest levels, by whichever method.</summary>
internal interface IStates
{
    DegreesOfFreedom Freedom { get; }

    /// <summary>E of the kinetic energy, by rows.</summary>
    double[] Charging { get; }

    /// <summary>The levels, from any zero.</summary>
    double[] Levels { get; }

    /// <summary>The lowest level that was not wanted, roughly; the top wanted one if the basis has no more.</summary>
    double NextLevel { get; }

    /// <summary>The error of the levels' spacings.</summary>
    double Error { get; }

    /// <summary>The matrix element of i Σ weight (n - g) between two levels.</summary>
    Complex Momentum(double[] weights, int left, int right);
}
