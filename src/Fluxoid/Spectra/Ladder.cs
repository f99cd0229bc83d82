namespace Fluxoid.Spectra;

/// <summary>
/// Finds which levels belong to a phase φ, by climbing: the next rung is the higher level to which φ has its largest
/// matrix element. The sum rule Σ (E_k - E_a) |φ_ka|² = 4 EC says whether that rung can be among the levels found.
/// </summary>
/// <param name="states">The levels.</param>
/// <param name="voltage">The voltage that moves φ.</param>
internal sealed class Ladder(Eigenstates states, PortVoltage voltage)
{
    /// <summary>
    /// The levels found must hold more than this share of the sum, or a stronger rung may lie above them.
    /// </summary>
    private const double LeastShare = 0.5;

    private readonly double[] levels = states.Levels;

    /// <summary>The ladder of a normal mode of the lowest well.</summary>
    public static Ladder OfMode(Eigenstates states, Oscillators modes, int mode) =>
        new(states, new(modes.Shapes[mode].Map(entry => entry / 8), 1.0 / 8));

    /// <summary>The level one rung up; null if it is not among those found.</summary>
    public int? Above(int? level)
    {
        if (level is not { } from)
            return null;
        var phases = Arrays.Fill(levels.Length, to => Phase(from, to));
        int[] higher = Arrays.Where(levels.Length, to => to > from && phases[to] > 0);
        double upward = higher.Sum(Share);
        double downward = -Enumerable.Range(0, from).Sum(Share);
        return upward > LeastShare * (1 + downward) ? higher.MaxBy(to => phases[to]) : null;

        double Share(int to) => (levels[to] - levels[from]) * phases[to] * phases[to] / (4 * voltage.Charging);
    }

    /// <summary>A level's height above the ground level; not a number for none.</summary>
    public double Height(int? level) => level is { } known ? levels[known] - levels[0] : double.NaN;

    private double Phase(int from, int to)
    {
        if (from == to)
            return 0;
        double element = states.Hamiltonian.Momentum(voltage.Weights, states.Vector(to), states.Vector(from)).Magnitude;
        double phase = PortVoltage.PhaseElement(element, levels[to] - levels[from], states.Error).Value;
        return double.IsNaN(phase) ? 0 : phase;
    }
}
