namespace Fluxoid.Floquet;

/// <summary>
/// A driven Hamiltonian as few operators, each diagonal in a basis of its own. A flux on a junction gives many
/// Chebyshev terms, but all are made of its sine and cosine.
/// </summary>
internal sealed class Splitting
{
    /// <summary>In GHz: what is left of the operators below this norm is dropped.</summary>
    private const double Negligible = 1e-7;

    /// <summary>An operator is a main one if it is at least this share of the largest.</summary>
    private const double MainShare = 0.03;

    /// <summary>For each of the few operators, its weight in each of the original ones.</summary>
    private readonly double[][] weights;

    /// <param name="levels">The Hamiltonian.</param>
    /// <param name="signals">Typical signals, by which the operators are weighed.</param>
    public Splitting(DrivenLevels levels, Signals signals)
    {
        Levels = levels;
        var identity = ComplexMatrix.Identity(levels.Count);

        // A constant moves every level alike. Without the ground level's, the quasi-energies stay near the energies.
        var rests = levels.Operators.Map(each => each.Matrix.Plus(-each.Matrix[0, 0].Real, identity));
        double[] sizes = levels.Operators.Map(each =>
            signals.Waves[each.Channel].Sum(wave => wave.Phasor.Magnitude) / each.Bound
        );
        double[] strengths = [.. rests.Zip(sizes, (rest, size) => size * rest.Column(0).Sum(entry => entry.Magnitude))];
        MainOperators = [.. rests.Where((_, i) => strengths[i] > MainShare * strengths.Max())];
        List<(ComplexMatrix Operator, double[] Weights)> found = [];
        while (rests.Zip(sizes, (rest, size) => rest.Norm * size).ToList() is [_, ..] norms && norms.Max() > Negligible)
        {
            var largest = rests[norms.IndexOf(norms.Max())];
            var direction = largest.Scaled(1 / largest.Norm);
            found.Add((direction, rests.Map(direction.Dot)));
            rests = [.. rests.Zip(found[^1].Weights, (rest, weight) => rest.Plus(-weight, direction))];
        }
        if (found.Count == 0)
            found.Add((identity, new double[rests.Length]));

        weights = [.. found.Select(each => each.Weights)];
        var eigen = found.ConvertAll(each => each.Operator.HermitianEigen());
        Values = [.. eigen.Select(each => each.Values)];
        FirstBasis = eigen[0].Vectors;
        IntoFirst = FirstBasis.Adjoint;
        Onward = Arrays.Fill(Count - 1, part => eigen[part + 1].Vectors.Adjoint * eigen[part].Vectors);
        Back = Onward.Map(change => change.Adjoint);
    }

    public DrivenLevels Levels { get; }
    public int Count => weights.Length;

    /// <summary>Those of the original operators that act most on the ground level.</summary>
    public ComplexMatrix[] MainOperators { get; }

    /// <summary>Each operator's eigenvalues.</summary>
    public double[][] Values { get; }

    public ComplexMatrix FirstBasis { get; }
    public ComplexMatrix IntoFirst { get; }

    /// <summary>From each operator's basis to the next one's, and back.</summary>
    public ComplexMatrix[] Onward { get; }
    public ComplexMatrix[] Back { get; }

    /// <summary>The few operators' factors, for some values of the channels' signals.</summary>
    public double[] Factors(Func<int, double> signal)
    {
        double[] original = Levels.Operators.Map(each => each.Factor(signal(each.Channel)));
        return weights.Map(own => Dense.Dot(own, original));
    }
}
