using System.Numerics;

namespace Fluxoid.Spectra;

/// <summary>
/// Orthonormal states of one subsystem in which its Hamiltonian is diagonal, and its operators between them. The first
/// are its true levels. The rest only have to span what the couplings reach: they are higher eigenvectors of a small
/// basis, or in a large one the true levels' responses.
/// </summary>
internal sealed class BareStates
{
    /// <summary>
    /// A small basis starts with this many states beyond the wanted levels, and grows by this factor.
    /// </summary>
    private const int SpareStates = 8;
    private const double Growth = 1.5;

    /// <summary>Operators whose weights agree to this are the same.</summary>
    private const double SameWeights = 1e-14;

    private readonly double?[] edges;
    private readonly Dictionary<int, BareOperator> changes = [];
    private readonly List<(double[] Weights, BareOperator Operator)> momenta = [];
    private readonly List<(double[] Weights, BareOperator Operator)> positions = [];

    private BareStates(Eigenstates source, Eigenpairs pairs, int eigenvectors)
    {
        Source = source;
        Energies = pairs.Values;
        Vectors = pairs.Vectors;
        edges = new double?[Count];
        Eigenvectors = eigenvectors;
    }

    public Eigenstates Source { get; }
    public Hamiltonian Hamiltonian => Source.Hamiltonian;

    /// <summary>From the floor of the subsystem's potential.</summary>
    public double[] Energies { get; }

    public double[][] Vectors { get; }
    public int Count => Energies.Length;
    public bool IsComplex => Hamiltonian.Copies == 2;

    /// <summary>How many of the states are eigenvectors. Whatever is left out lies above the last of those.</summary>
    public int Eigenvectors { get; }

    /// <summary>Whether its own basis is too large to be diagonalised whole.</summary>
    public bool IsLarge => Source.Lowest is null;

    /// <summary>Its own Hamiltonian, which leads out of the states unless they are exact.</summary>
    public BareOperator Own => field ??= Operator(Image);

    private BareStates Larger => field ??= Of(Source, (int)(Growth * Count));

    public static BareStates Of(Eigenstates source) => Of(source, source.Wanted + SpareStates);

    public static BareStates Of(Eigenstates source, int count)
    {
        var real = source.Lowest?.Invoke(source.Hamiltonian.Copies * count) ?? new(source.Values, source.Vectors);
        var pairs = Amplitudes.Distinct(real, source.Hamiltonian.Span);
        return new(source, pairs, pairs.Values.Length);
    }

    /// <summary>The error of a level's height above the first, from the size of the subsystem's own basis.</summary>
    public double ErrorOf(int level) =>
        level < Source.Wanted
            ? Math.Abs(Source.Changes[level] - Source.Changes[0])
            : edges[level] ??= Hamiltonian.EdgeEnergies(Vectors[level]).Sum();

    /// <summary>A Taylor coefficient of the subsystem's Hamiltonian.</summary>
    public BareOperator Change(int order)
    {
        if (!changes.ContainsKey(order))
            changes[order] = Operator(x => Hamiltonian.ApplyChange(order, x));
        return changes[order];
    }

    /// <summary>i Σ weight (n - g), as a factor and an operator.</summary>
    public (double Factor, BareOperator Operator) Momentum(double[] weights) =>
        Along(weights, momenta, unit => Operator(x => Hamiltonian.Momentum(unit, x)));

    /// <summary>Σ weight q over the extended coordinates.</summary>
    public (double Factor, BareOperator Operator) Position(double[] weights) =>
        Along(weights, positions, unit =>
            Operator(Hamiltonian.Multipliers(new LinearFunction(Hamiltonian.Problem, unit), negligible: 0)[0])
        );

    public BareOperator Operator(Converter<double[], double[]> apply) => new(Vectors, apply, Project);

    /// <summary>
    /// More states, which in a large subsystem answer some leaks; null if there are no more to be had.
    /// </summary>
    public BareStates? Holding(IEnumerable<Leak> leaks)
    {
        if (!IsLarge)
            return Larger.Count > Count ? Larger : null;
        return new Responses(this).Added(leaks) is { } pairs ? new(Source, pairs, Eigenvectors) : null;
    }

    private static (double, BareOperator) Along(
        double[] weights,
        List<(double[] Weights, BareOperator Operator)> known,
        Func<double[], BareOperator> make
    )
    {
        double factor = weights.MaxBy(Math.Abs);
        double[] unit = weights.Map(weight => weight / factor);
        int place = known.FindIndex(each => Dense.Largest(Dense.Difference(each.Weights, unit)) < SameWeights);
        if (place < 0)
            known.Add((unit, make(unit)));
        return (factor, known[place < 0 ? known.Count - 1 : place].Operator);
    }

    private Complex[] Project(double[] x)
    {
        double[]? turned = IsComplex ? Hamiltonian.TimesI(x) : null;
        return Vectors.Map(vector => new Complex(
            Dense.Dot(vector, x),
            turned is null ? 0 : -Dense.Dot(vector, turned)
        ));
    }

    private double[] Image(double[] x)
    {
        var image = new double[x.Length];
        Hamiltonian.Apply(x, image);
        return image;
    }

    /// <summary>A weighted sum of the dynamic coordinates, measured from 0 and not from the lowest well.</summary>
    private sealed class LinearFunction(QuantumProblem problem, double[] weights) : IPotential
    {
        public bool IsSumOfLaws => true;

        public Samples At(double[] places, int count)
        {
            double atWell = Dense.Dot(weights, new Wells(problem, 1).Lowest.Place);
            return new([Arrays.Fill(count, i => atWell + Dense.Dot(weights, places.AsSpan(i * weights.Length)))]);
        }
    }
}
