using System.Numerics;
using Fluxoid.Circuits;

namespace Fluxoid.Expansion;

/// <summary>
/// A circuit's modes at one point: the zeros of det D(f) whose linewidth 2 Im f is below their frequency Re f, in the
/// order of that frequency, and their vectors.
/// </summary>
internal sealed class Poles
{
    /// <summary>
    /// Two poles within this share of each other are degenerate, as far as a double zero can be located.
    /// </summary>
    private const double SameShare = 1e-7;

    /// <summary>Without lines, no mode is sought above this many times the least that one can have.</summary>
    private const double LumpedRange = 1e8;

    /// <summary>
    /// The share of the frequency over which D is differenced, only to give a vector about its right length.
    /// </summary>
    private const double SlopeStep = 1e-6;

    /// <summary>
    /// Inverse iteration is shifted off a pole by this share, so that each of a degenerate pair shows.
    /// </summary>
    private const double OffsetShare = 1e-12;
    private const int Passes = 3;

    /// <summary>
    /// Rounding is tried by changing the lines' impedances by the first share, and hides det D if that moves it by the
    /// second. It cannot until a decaying wave grows along all the lines by e to the third.
    /// </summary>
    private const double Mismatch = 1e-12;
    private const double LargestChange = 1e-3;
    private const double SafeGrowth = 5;

    private static readonly double Angle = Math.Atan(0.5);

    private readonly WaveMatrix matrix;
    private readonly Netlist netlist;
    private readonly SectorZeros search;
    private readonly double slowest;
    private readonly Dictionary<int, Complex[]> vectors = [];
    private List<Complex> sorted = [];

    /// <param name="matrix">D, with its values.</param>
    /// <param name="netlist">The circuit.</param>
    /// <param name="slowest">A frequency below every mode.</param>
    public Poles(WaveMatrix matrix, Netlist netlist, double slowest)
    {
        this.matrix = matrix;
        this.netlist = netlist;
        this.slowest = slowest;
        search = new(matrix.LogDeterminant, Angle, slowest, isReal: !netlist.IsDamped) { IsHidden = IsHidden };
    }

    /// <summary>Whether the search has lost count, so that no more modes can be had.</summary>
    public bool HasFailed { get; private set; }

    /// <summary>How many of the lowest are known.</summary>
    public int Count => sorted.Count;

    public Complex this[int mode] => sorted[mode];

    /// <summary>
    /// Every mode with a lower frequency than this is known. A damped pole lies further out than its real part.
    /// </summary>
    private double Known => search.Reach * (netlist.IsDamped ? Math.Cos(Angle) : 1 - SameShare);

    private bool IsExhausted => netlist.Lines.Length == 0 && search.Reach > LumpedRange * slowest;

    /// <summary>Finds up to some of the lowest modes, none above a frequency.</summary>
    public void Find(int count, double ceiling = double.PositiveInfinity)
    {
        while (Count < count && Known < ceiling && !IsExhausted && !HasFailed)
        {
            HasFailed = !search.TryExtend(count - Count);
            if (HasFailed)
                return;
            sorted =
            [
                .. search
                    .Zeros.Where(pole => pole.Real < Known || IsExhausted)
                    .Select(Passive)
                    .OrderBy(pole => pole.Real),
            ];
        }
    }

    /// <summary>Whether wide poles below a mode may have been passed over.</summary>
    public bool MayLackWider(int mode) => sorted[mode].Magnitude > search.NarrowedFrom;

    public bool IsDegenerate(int mode) => search.Zeros.Count(pole => AreSame(pole, sorted[mode])) > 1;

    /// <summary>A mode's vector, with -vᵀ (dD/df) v near 1. Its real parts are then the zero-point phases.</summary>
    public Complex[] VectorOf(int mode)
    {
        if (vectors.TryGetValue(mode, out var known))
            return known;
        Complex pole = sorted[mode];
        var partners = Arrays.Where(mode, earlier => AreSame(sorted[earlier], pole)).Map(VectorOf);
        var random = new SeededRandom(mode);
        var vector = Arrays.Fill<Complex>(matrix.Layout.Size, _ => random.Signed());
        var factors = matrix.Factor(pole * (1 + OffsetShare));
        for (int pass = 0; pass < Passes; pass++)
        {
            vector = pass == 0 ? vector : Slope(pole, vector);
            factors.Solve(vector);
            foreach (var partner in partners)
            {
                var overlap = Dot(partner, Slope(pole, vector));
                vector = [.. vector.Zip(partner, (own, other) => own + overlap * other)];
            }
            var length = Complex.Sqrt(-Dot(vector, Slope(pole, vector)));
            vector = vector.Map(entry => entry / length);
        }
        return vectors[mode] = vector;
    }

    /// <summary>
    /// A matched line reflects only its rounding error. Far from the axis that is magnified, and makes false poles.
    /// </summary>
    private bool IsHidden(Complex frequency)
    {
        var values = matrix.Values;
        if (Math.Tau * frequency.Imaginary * values.Lines.Sum(line => line.Delay.Value) < SafeGrowth)
            return false;
        Complex logarithm = matrix.LogDeterminant(frequency);
        matrix.Values = values with
        {
            Lines =
            [
                .. values.Lines.Select(
                    (line, k) => (line.Conductance * (Real)(1 + Mismatch * (1 + k % 3)), line.Delay)
                ),
            ],
        };
        Complex ratio = Complex.Exp(matrix.LogDeterminant(frequency) - logarithm);
        matrix.Values = values;
        return !((ratio - 1).Magnitude < LargestChange);
    }

    private static bool AreSame(Complex a, Complex b) => (a - b).Magnitude <= SameShare * a.Magnitude;

    private static Complex Dot(Complex[] a, Complex[] b)
    {
        Complex sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    /// <summary>Only rounding gives a lossless mode a width, or any mode a negative one.</summary>
    private Complex Passive(Complex pole) => new(pole.Real, netlist.IsDamped ? Math.Max(0, pole.Imaginary) : 0);

    private Complex[] Slope(Complex frequency, Complex[] x)
    {
        double step = SlopeStep * frequency.Real;
        return
        [
            .. matrix.Apply(frequency + step, x).Zip(matrix.Apply(frequency - step, x), (a, b) => (a - b) / (2 * step)),
        ];
    }
}
