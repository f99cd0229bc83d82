using Fluxoid.Circuits;

namespace Fluxoid.Spectra;

/// <summary>
/// A line's low modes, by taking its phase as a polynomial of some degree p along it. With ξ from -1 to 1 and P the
/// Legendre polynomials, φ = a (1 - ξ)/2 + b (1 + ξ)/2 + Σ q_n (P_n - P_(n-2)) / √(4n - 2), for n from 2 to p. Each q_n
/// then has the stiffness 2 EL of its own, and the coefficient of each P_k has the capacitance C / (2k + 1).
/// </summary>
internal static class LineModes
{
    /// <summary>
    /// The share by which a frequency is too high, where the line is an angle θ long (Ainsworth, 2004).
    /// </summary>
    public static double Error(int degree, double angle) =>
        Maths.Square(Maths.Factorial(degree) / Maths.Factorial(2 * degree) * Math.Pow(angle, degree))
        / (2 * degree + 1);

    /// <param name="line">The line.</param>
    /// <param name="branch">Its branch.</param>
    /// <param name="inner">The nodes of q_2 and on.</param>
    /// <param name="ground">The ground.</param>
    /// <param name="sums">Takes the capacitances.</param>
    public static void AddCapacitances(
        TransmissionLine line,
        Branch<Term> branch,
        int[] inner,
        int ground,
        CapacitorSums sums
    )
    {
        Term whole = Term.Square(line.Delay) * branch.Law.Strength;
        for (int k = 0; k <= inner.Length + 1; k++)
        {
            List<NodeWeight> weights =
                k < 2 ? [new(branch.From, k == 0 ? 0.5 : -0.5), new(branch.To, 0.5)] : [Of(k, 1)];
            if (k < inner.Length)
                weights.Add(Of(k + 2, -1));
            sums.Add(whole / (2 * k + 1), weights.Append(new(ground, -Term.Sum(weights.Select(each => each.Weight)))));
        }

        NodeWeight Of(int n, int sign) => new(inner[n - 2], sign / Math.Sqrt(4 * n - 2));
    }
}
