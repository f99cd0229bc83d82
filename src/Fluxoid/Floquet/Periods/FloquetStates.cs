using System.Numerics;

namespace Fluxoid.Floquet;

/// <summary>
/// The states that a period only turns, as they are at its start. With them comes the mean energy H̄ = i U† dU/dT / 2π,
/// whose off-diagonal entries show how they mix: it is diagonal in the states that do not exchange photons.
/// </summary>
internal sealed class FloquetStates
{
    /// <summary>
    /// The eigenproblem is that of the Hermitian i (1 - U) / (1 + U). If its norm passes this, U has an eigenvalue too
    /// near -1, and is turned first.
    /// </summary>
    private const double LargestCayley = 1e3;

    /// <summary>A neighbour takes at least this share of what one of the drive's operators makes of a state.</summary>
    private const double NeighbourShare = 0.1;

    /// <summary>However far a ladder is displaced, its rungs' slopes differ by one photon, to within this.</summary>
    private const double LadderSlack = 0.5;

    private readonly ComplexMatrix meanEnergy;
    private readonly ComplexMatrix[] operators;

    /// <param name="period">U at a frequency.</param>
    /// <param name="beside">U at a slightly different one.</param>
    /// <param name="operators">The drive's main operators.</param>
    public FloquetStates(
        (ComplexMatrix U, double Frequency) period,
        (ComplexMatrix U, double Frequency) beside,
        ComplexMatrix[] operators
    )
    {
        this.operators = operators;
        Frequency = period.Frequency;
        var (angles, vectors) = Diagonalise(period.U);
        Vectors = vectors;
        Quasi = angles.Map(angle => -Maths.Wrap(angle) * Frequency / Math.Tau);

        var change = (vectors.Adjoint * (beside.U.Plus(-1, period.U) * vectors)).TurnRows(-1, angles);
        double angleChange = Math.Tau * (1 / beside.Frequency - 1 / Frequency);
        meanEnergy = new(Count, (i, j) =>
            Complex.ImaginaryOne * (change[i, j] - Complex.Conjugate(change[j, i])) / (2 * angleChange)
        );
    }

    public double Frequency { get; }
    public int Count => Quasi.Length;

    /// <summary>Folded to within half the frequency of 0.</summary>
    public double[] Quasi { get; }
    public ComplexMatrix Vectors { get; }

    /// <summary>One's quasi-energy above another's, folded.</summary>
    public double Above(int state, int other) => Math.IEEERemainder(Quasi[state] - Quasi[other], Frequency);

    /// <summary>The copy of a state's quasi-energy that is nearest to an energy.</summary>
    public double Unfolded(int state, double near) => near + Math.IEEERemainder(Quasi[state] - near, Frequency);

    /// <summary>
    /// A quasi-energy has the slope (ε - H̄) / f by the frequency. For two coupled states the gap G obeys
    /// G² = n² (f - f₀)² + 4g², and the slopes' difference and twice the off-diagonal entry are n cos 2θ and n sin 2θ.
    /// </summary>
    public Encounter Between(int state, int other, bool areNeighbours = false)
    {
        double gap = Above(state, other);
        double slope = (gap - (meanEnergy[state, state] - meanEnergy[other, other]).Real) / Frequency;
        double across = 2 * meanEnergy[state, other].Magnitude / Frequency;
        double squared = slope * slope + across * across;
        bool isLadder = areNeighbours && Math.Abs(Math.Abs(slope) - 1) < LadderSlack;
        int photons = isLadder ? 1 : (int)Math.Round(Math.Sqrt(squared));
        return photons == 0 || state == other
            ? new(0, Math.Abs(gap), 0, double.NaN)
            : new(photons, Math.Abs(gap), Math.Min(1, across / Math.Sqrt(squared)), -gap * slope / squared)
            {
                AreNeighbours = areNeighbours,
            };
    }

    /// <summary>A state's encounter with each state.</summary>
    public Encounter[] EncountersOf(int state)
    {
        bool[] isNeighbour = new bool[Count];
        foreach (var each in operators)
        {
            double[] weights = Vectors.AmplitudesOf(each.AmplitudesOf(Vectors.Column(state))).Map(Maths.SquaredSize);
            double whole = weights.Sum() - weights[state];
            for (int other = 0; other < Count; other++)
                isNeighbour[other] |= weights[other] > NeighbourShare * whole;
        }
        return Arrays.Fill(Count, other => Between(state, other, isNeighbour[other]));
    }

    /// <summary>
    /// How much of a state some encounters take. A ladder that is driven near its resonance still turns smoothly into
    /// its displaced self, so its rungs take none.
    /// </summary>
    public double MixingIn(IEnumerable<Encounter> encounters) =>
        encounters
            .Where(each => each is not { AreNeighbours: true, Photons: 1 })
            .Sum(each => each.Fade(each.Gap / Frequency) * each.Mixing);

    /// <summary>The mixtures of some states that exchange no photons, as columns, with their mean energies.</summary>
    public (double[] MeanEnergies, ComplexMatrix Mixtures) Unmixed(int[] some) =>
        some.Length == 1
            ? ([0], ComplexMatrix.Identity(1))
            : new ComplexMatrix(some.Length, (i, j) => meanEnergy[some[i], some[j]]).HermitianEigen();

    private static (double[] Angles, ComplexMatrix Vectors) Diagonalise(ComplexMatrix unitary)
    {
        int size = unitary.Size;
        if (!double.IsFinite(unitary.Norm))
            throw new NoAnswerException("the drive is too strong for its evolution to be computed");
        for (double turn = 0; ; turn += Maths.GoldenAngle)
        {
            var phase = Complex.FromPolarCoordinates(1, turn);
            if (
                new ComplexMatrix(size, (i, j) => phase * unitary[i, j] + (i == j ? 1 : 0)).Inverse()
                is not { Norm: < LargestCayley } inverse
            )
                continue;
            var (tangents, vectors) = new ComplexMatrix(size, (i, j) =>
                new Complex(0, 2) * inverse[i, j]
            ).HermitianEigen();
            return (tangents.Map(tangent => 2 * Math.Atan(tangent) - turn), vectors);
        }
    }
}
