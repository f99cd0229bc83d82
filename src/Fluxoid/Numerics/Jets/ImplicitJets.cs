namespace Fluxoid.Numerics;

internal static class ImplicitJets
{
    /// <summary>
    /// The Taylor series of a root of F(x, p) = 0. With the lower degrees right, a coefficient of F is the Jacobian
    /// times the same coefficient's error in x, so each degree takes one residual and then linear solves.
    /// </summary>
    /// <param name="space">The orders wanted.</param>
    /// <param name="root">The root itself.</param>
    /// <param name="residual">F, with the parameters as jets.</param>
    /// <param name="solve">Replaces a vector by the inverse Jacobian times it.</param>
    public static Phasor<Jet>[] Extend(
        JetSpace space,
        Phasor<Real>[] root,
        Func<Phasor<Jet>[], Phasor<Jet>[]> residual,
        Action<Phasor<Real>[]> solve
    )
    {
        int stride = 2 * root.Length;
        double[] coefficients = new double[space.Count * stride];
        root.AsParts().CopyTo(coefficients);
        for (int degree = 1; degree <= space.Degree; degree++)
        {
            var miss = residual(SoFar());
            foreach (int order in space.OfDegree(degree))
            {
                Interruption.Poll();
                var correction = miss.Map(entry => new Phasor<Real>(-entry.Real[order], -entry.Imaginary[order]));
                solve(correction);
                correction.AsParts().CopyTo(coefficients.AsSpan(order * stride));
            }
        }
        return SoFar();

        Phasor<Jet>[] SoFar() => Arrays.Fill(root.Length, i => new Phasor<Jet>(Part(2 * i), Part(2 * i + 1)));

        Jet Part(int place) => Jet.Of(space, coefficients.AsSpan(place), stride);
    }
}
