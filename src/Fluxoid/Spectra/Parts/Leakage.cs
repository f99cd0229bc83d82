using System.Numerics;

namespace Fluxoid.Spectra;

/// <summary>
/// What a coupled solution lacks in one large subsystem. For each product r of the other subsystems' levels, the
/// Schrödinger equation leaves a residual R outside that one's states, which costs Rᵀ (H - E + E_r)⁻¹ R. Its terms
/// mostly cancel once a response is among the states, so they are added as vectors before they are measured.
/// </summary>
internal sealed class Leakage
{
    /// <summary>
    /// Residuals are worked out, the likeliest first, until the rest cannot cost this share of the allowed error.
    /// </summary>
    private const double UnexaminedShare = 0.2;
    private const int MostExamined = 200;

    /// <summary>A residual is worth a response if it costs this share of the allowed error. So many are kept.</summary>
    private const double WorthShare = 0.03;
    private const int MostKept = 16;

    private readonly CoupledSolver solution;
    private readonly int subsystem;
    private readonly BareStates bare;
    private readonly double[][] spanned;
    private readonly BareOperator own;
    private readonly double allowed;
    private readonly List<Leak> leaks = [];

    public Leakage(CoupledSolver solution, int subsystem, double allowed)
    {
        this.solution = solution;
        this.subsystem = subsystem;
        this.allowed = allowed;
        bare = solution.Space.Parts[subsystem];
        spanned = [.. bare.Vectors.SelectMany(bare.Hamiltonian.Span)];
        own = bare.Own;
        foreach (var equation in solution.Equations)
            Examine(equation);
    }

    /// <summary>The cost in the worst state.</summary>
    public double Leaked { get; private set; }

    /// <summary>
    /// The most energy that a state has at the edge of the subsystem's own basis, beyond its wanted levels.
    /// </summary>
    public double AtEdge { get; private set; }

    /// <summary>The residuals that are worth a response, the worst first.</summary>
    public IReadOnlyList<Leak> Leaks => leaks;

    private void Examine(StateEquation equation)
    {
        var slices = Slices(equation).OrderByDescending(slice => slice.Bound).ToList();
        double length = Dense.Dot(equation.Vector, equation.Vector);
        if (!equation.IsOfStateItself)
            length += slices.Sum(slice => slice.Pushed) / Maths.Square(solution.Height) + Maths.Tiny;
        double scale = equation.Importance / length;
        double unexamined = scale * slices.Sum(slice => slice.Bound);
        double cost = 0;
        double edge = 0;
        foreach (var slice in slices.Take(MostExamined).TakeWhile(_ => unexamined > UnexaminedShare * allowed))
        {
            unexamined -= scale * slice.Bound;
            foreach (
                var part in bare.IsComplex || !solution.Space.Amplitudes.AreComplex
                    ? [Complex.One]
                    : new[] { Complex.One, Complex.ImaginaryOne }
            )
            {
                cost += Measure(slice, part, equation.State.Value, scale);
                if (equation.IsOfStateItself && slice.Amplitudes.TryGetValue(own, out var amplitudes))
                    edge += bare.Hamiltonian.EdgeEnergies(Combined(amplitudes, part, first: bare.Source.Wanted)).Sum();
            }
        }
        Leaked = Math.Max(Leaked, cost + Math.Max(0, unexamined));
        AtEdge = Math.Max(AtEdge, edge);
    }

    /// <summary>The preconditioner stands for the inverse.</summary>
    private double Measure(Slice slice, Complex part, double energy, double scale)
    {
        Interruption.Poll();
        var residual = new double[bare.Hamiltonian.Size];
        foreach (var (op, amplitudes) in slice.Amplitudes)
            Dense.AddScaled(residual, 1, op.Apply(Combined(amplitudes, part, first: 0)));
        double[] response = [.. Dense.ProjectOut(residual, spanned)];
        bare.Hamiltonian.Precondition(solution.Height, response);
        double cost = scale * Dense.Dot(residual, response);
        if (cost > WorthShare * allowed)
        {
            leaks.Add(new(residual, energy - slice.Energy, cost));
            leaks.Sort((a, b) => b.Cost.CompareTo(a.Cost));
            leaks.RemoveRange(Math.Min(MostKept, leaks.Count), Math.Max(0, leaks.Count - MostKept));
        }
        return cost;
    }

    /// <summary>
    /// Σ amplitude × state, from some state on. Real states take the real or the imaginary part of each amplitude.
    /// </summary>
    private double[] Combined(Complex[] amplitudes, Complex part, int first) =>
        Dense.Combination(
            spanned,
            [
                .. amplitudes.SelectMany(
                    (amplitude, level) =>
                        level < first ? new double[bare.Hamiltonian.Copies]
                        : bare.IsComplex ? [amplitude.Real, amplitude.Imaginary]
                        : [(amplitude / part).Real]
                ),
            ]
        );

    private Dictionary<ulong, Slice>.ValueCollection Slices(StateEquation equation)
    {
        var slices = new Dictionary<ulong, Slice>();
        Push[] pushes =
        [
            new([.. solution.Couplings, new(1, new(subsystem, own))], equation.Vector),
            .. equation.Pushes,
        ];
        foreach (var (terms, vector) in pushes)
        {
            foreach (var (factor, first, second) in terms)
            {
                if (first.Subsystem == subsystem)
                    Add(slices, vector, factor, first.Operator, second);
                else if (second?.Subsystem == subsystem)
                    Add(slices, vector, factor, second.Value.Operator, first);
            }
        }
        return slices.Values;
    }

    private void Add(Dictionary<ulong, Slice> slices, double[] vector, Complex factor, BareOperator op, Leg? other)
    {
        var space = solution.Space;
        var aside = new Jump((short)subsystem, 0);
        double gap = Math.Max(bare.Energies[bare.Eigenvectors - 1] - bare.Energies[0], solution.Height);
        for (int product = 0; product < space.Count; product++)
        {
            Complex amplitude = factor * space.Amplitudes.At(vector, product);
            int level = space.LevelsOf(product)[subsystem];
            BareElement[] moves = other is { } leg
                ? leg.Operator[space.LevelsOf(product)[leg.Subsystem]].Elements
                : [new(0, 1, 1)];
            foreach (var move in amplitude == 0 ? [] : moves)
            {
                var hop = space.HopFrom(
                    product,
                    aside,
                    other is null ? aside : new((short)other.Value.Subsystem, (short)move.Level)
                );
                if (!slices.TryGetValue(hop.Key, out var slice))
                    slices[hop.Key] = slice = new(space.EnergyAfter(product, hop) - bare.Energies[0]);
                if (!slice.Amplitudes.TryGetValue(op, out var amplitudes))
                    slice.Amplitudes[op] = amplitudes = new Complex[bare.Count];
                amplitudes[level] += amplitude * move.Value;

                double square = Maths.SquaredSize(amplitude * move.Value) * op[level].Leftover;
                slice.Bound += square / gap;
                slice.Pushed += op == own ? 0 : square;
            }
        }
    }

    /// <summary>What acts on the subsystem while the others are in one product, of some energy.</summary>
    private sealed record Slice(double Energy)
    {
        /// <summary>For each operator, the amplitude of each state that it acts on.</summary>
        public Dictionary<BareOperator, Complex[]> Amplitudes { get; } = [];

        /// <summary>The cost if nothing cancelled.</summary>
        public double Bound { get; set; }

        /// <summary>The squared length of the other operators' part of the residual, likewise.</summary>
        public double Pushed { get; set; }
    }
}

/// <summary>
/// A residual outside a subsystem's states, the energy at which the subsystem is driven by it, and its cost.
/// </summary>
internal sealed record Leak(double[] Residual, double Energy, double Cost);
