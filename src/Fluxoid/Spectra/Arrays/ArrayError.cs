using Fluxoid.Circuits;
using Fluxoid.Expressions;

namespace Fluxoid.Spectra;

/// <summary>What averaging leaves out of one array, at one point.</summary>
internal sealed class ArrayError
{
    /// <summary>The kinetic energy is about half of a level's height, which leaves a little to spare.</summary>
    private const double KineticShare = 0.6;

    private readonly int length;
    private readonly double energy;
    private readonly double own;
    private readonly double impedance;

    /// <summary>The stray capacitance of one inner node, with what stands for the junctions' being unequal.</summary>
    private readonly double stray;

    public ArrayError(JunctionArray array, Network<Real> network, double[] capacitances)
    {
        length = array.Length;
        double[] energies = [.. array.Branches.Select(b => network.Branches[b].Law.Strength.Value)];
        double[] owns = array.Own.Map(Total);
        energy = energies.Average();
        own = owns.Average();
        impedance = energies.Zip(owns, (e, c) => JunctionArray.Impedance(e, c).Value).Max();

        // Junctions of unequal plasma frequencies push on the array's modes as a stray capacitance does.
        double mismatch = energies.Zip(owns, (e, c) => c * Maths.Square(e / c * own / energy - 1)).Average();
        stray = Math.Abs(Total(array.Strays)) / array.Inner.Length + mismatch / length / length * Math.PI * Math.PI;

        double Total(int[] capacitors) => capacitors.Sum(c => capacitances[c]);
    }

    /// <summary>The first level of the slowest of its own modes, with its ends held.</summary>
    public double LowestMode
    {
        get
        {
            double wave = 4 * Maths.Square(Math.Sin(Math.PI / (2 * length)));
            double harmonic = Math.Sqrt(energy * wave / (stray + own * wave)) / Math.Tau;
            return harmonic * (1 - impedance / 8);
        }
    }

    /// <summary>
    /// The error of the levels. A share of the array's stiffness moves a level by at most that share of its height
    /// above the potential's floor.
    /// </summary>
    /// <param name="top">The top level's height above the floor.</param>
    /// <param name="height">The fastest transition that the array's phase takes a large part in.</param>
    /// <param name="phase">The largest static phase across one junction.</param>
    /// <param name="across">The whole circuit's capacitance between the array's ends.</param>
    public double At(double top, double height, double phase, double across)
    {
        double z = impedance;
        double ofSeries = AveragedCircuit.SeriesError(z) + z * z / (16 * length);
        double ofLongWaves = z / (4 * length) * Math.Min(1, stray / own * Maths.Square(length / Math.PI));

        // The softening grows with the current, and lags through three plasma quanta. The modes lag behind a fast
        // motion.
        double ofCurrent = z / 16 * (phase * phase + 2 * top / (length * energy));
        double nearness = Math.Min(Maths.Square(height / LowestMode), 0.9);
        double ofLag = z * z / 16 * Maths.Square(height / (3 * z * energy));

        // They act as a further capacitance, which counts beside the array's own stiffness or beside the rest.
        double loading = 2 * length * stray / (Math.PI * Math.PI) * nearness / (1 - nearness);
        double ofModes = KineticShare * loading / Math.Max(across, energy / length / Maths.Square(Math.Tau * top));
        return top * (ofSeries + ofLongWaves + ofCurrent + ofLag + ofModes) + Slips();
    }

    /// <summary>Each junction's charge dispersion (Koch et al., 2007), as if all slipped in step.</summary>
    private double Slips()
    {
        double charging = Units.ChargingTimesCapacitance / own;
        double action = 8 / impedance;
        return length * 32 * Math.Sqrt(2 / Math.PI) * charging * Math.Pow(action / 4, 1.5) * Math.Exp(-action);
    }
}
