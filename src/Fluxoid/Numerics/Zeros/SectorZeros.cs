using System.Numerics;

namespace Fluxoid.Numerics;

/// <summary>
/// The zeros of an analytic function in a sector about the positive axis, from the nearest outward. With u = ln z the
/// sector is a strip, and the turns of the function's phase round a stretch of it count the zeros inside, so none is
/// missed. Stretches are halved until Muller's method finds as many zeros in each as it holds.
/// </summary>
/// <param name="logarithm">The function's logarithm, up to a multiple of 2πi.</param>
/// <param name="angle">
/// Half the sector's opening, which is narrowed if rounding hides the function on its sides.
/// </param>
/// <param name="nearest">A distance within which there is no zero.</param>
/// <param name="isReal">Whether the function is real on the axis, so that the upper side mirrors the lower.</param>
internal sealed class SectorZeros(Func<Complex, Complex> logarithm, double angle, double nearest, bool isReal)
{
    /// <summary>No stretch is cut below this width in u.</summary>
    private const double Narrowest = PhaseFollower.Narrowest;

    /// <summary>
    /// The search goes outward by this much of u at a time, and cuts off centre, to stay clear of round numbers.
    /// </summary>
    private const double Stride = 0.9;
    private const double CutShare = PhaseFollower.CutShare;

    /// <summary>
    /// Muller's method is tried on a stretch with up to this many zeros, or on any that is as narrow as this.
    /// </summary>
    private const int MostAtOnce = 2;
    private const double Cluster = 1e-4;

    /// <summary>
    /// It has converged at the first of these shares, or when steps below the second no longer shrink.
    /// </summary>
    private const double FinalStep = 1e-14;
    private const double NoisyStep = 1e-7;
    private const int MostSteps = 40;

    /// <summary>
    /// This share away from a zero, a hundred noisy steps, the logarithm must have risen by at least the second.
    /// </summary>
    private const double TestStep = 1e-5;
    private const double LeastRise = 2;

    /// <summary>
    /// A failed stride is shortened to this before the sector is narrowed, and that to this angle at most.
    /// </summary>
    private const double ShortestStride = 0.1;
    private const double LeastAngle = 1e-4;

    /// <summary>
    /// Zeros in a dense row lure Muller's method away, so a narrow stretch is tried from this many heights.
    /// </summary>
    private const int FineHeights = 50;

    /// <summary>As shares of the angle. Most zeros lie by the axis.</summary>
    private static readonly double[] UsualHeights = [0, 0.5, 0.9];
    private static readonly double[] AllHeights = Arrays.Fill(FineHeights, k => (double)k / FineHeights);

    private readonly PhaseFollower follower = new(u => logarithm(Complex.Exp(u)));
    private Gate? outermost;

    /// <summary>Whether rounding hides the function at a point of the upper side.</summary>
    public Predicate<Complex> IsHidden { get; init; } = _ => false;

    /// <summary>The distance from which the sector is narrower than at first.</summary>
    public double NarrowedFrom { get; private set; } = double.PositiveInfinity;

    /// <summary>Those found so far, which are all up to <see cref="Reach"/>.</summary>
    public List<Complex> Zeros { get; } = [];

    public double Reach => outermost is null ? nearest : Math.Exp(outermost.Place);

    /// <summary>
    /// Looks further out, but for no more zeros than some. False if they could not be counted or found.
    /// </summary>
    public bool TryExtend(int most)
    {
        outermost ??= FirstAt(Math.Log(nearest));
        while (!TryStride(outermost, most))
        {
            if (isReal || angle < LeastAngle)
                return false;
            NarrowedFrom = Math.Min(NarrowedFrom, Reach);
            angle /= 2;
            outermost = FirstAt(outermost.Place);
        }
        return true;
    }

    private bool TryStride(Gate inner, int most)
    {
        var outer = GateAt(inner.Place + Stride, inner);
        while (IsTooFar(outer))
            outer = GateAt(inner.Place + CutShare * (outer.Place - inner.Place), inner);
        int before = Zeros.Count;
        if (TryLocate(inner, outer))
        {
            outermost = outer;
            return true;
        }
        Zeros.RemoveRange(before, Zeros.Count - before);
        return false;

        bool IsTooFar(Gate gate) =>
            double.IsNaN(gate.Winding)
                ? gate.Place - inner.Place > ShortestStride
                : Between(inner, gate) > Math.Max(most, MostAtOnce) && gate.Place - inner.Place > Cluster;
    }

    private static double Between(Gate inner, Gate outer) => Math.Round((outer.Winding - inner.Winding) / Math.Tau);

    private Gate FirstAt(double place)
    {
        LogSample lower = follower.At(new(place, -angle), Stride);
        LogSample upper = Opposite(lower);
        return new(lower, upper, 0, follower.Turning(lower, upper));
    }

    private Gate GateAt(double place, Gate from)
    {
        LogSample lower = follower.At(new(place, -angle), Stride);
        LogSample upper = Opposite(lower);
        double below = follower.Turning(from.Lower, lower);
        double above = isReal ? -below : follower.Turning(from.Upper, upper);
        double sides = from.Sides + below - above;
        return new(lower, upper, sides, sides + follower.Turning(lower, upper));
    }

    /// <summary>Not a number where the function is hidden, so that no count can rest on it.</summary>
    private LogSample Opposite(LogSample lower)
    {
        Complex u = Complex.Conjugate(lower.U);
        if (isReal)
            return new(u, Complex.Conjugate(lower.Value), Complex.Conjugate(lower.Slope));
        return IsHidden(Complex.Exp(u)) ? new(u, Complex.NaN, Complex.NaN) : follower.At(u, Stride);
    }

    private bool TryLocate(Gate inner, Gate outer)
    {
        double count = Between(inner, outer);
        double width = outer.Place - inner.Place;
        if (!(count > 0))
            return count == 0;
        if ((count <= MostAtOnce || width < Cluster) && TryConverge(inner.Place, outer.Place, (int)count))
            return true;
        if (width < Narrowest)
            return false;
        var middle = GateAt(inner.Place + CutShare * width, inner);
        return TryLocate(inner, middle) && TryLocate(middle, outer);
    }

    private bool TryConverge(double from, double to, int count)
    {
        int before = Zeros.Count;
        double spread = Math.Max(to - from, Cluster) / 4;

        foreach (double height in to - from < Cluster ? AllHeights : UsualHeights)
        {
            while (Zeros.Count < before + count && Muller(new((from + to) / 2, height * angle), spread) is { } zero)
            {
                Complex u = Complex.Log(zero);
                if (u.Real < from || u.Real > to || Math.Abs(u.Imaginary) > angle || !IsZero(zero))
                    break;
                Zeros.Add(zero);
            }
        }
        if (Zeros.Count == before + count)
            return true;
        Zeros.RemoveRange(before, Zeros.Count - before);
        return false;
    }

    /// <summary>A zero that has not been found yet, by parabolas through the last three points.</summary>
    private Complex? Muller(Complex centre, double spread)
    {
        Complex[] z = [Complex.Exp(centre - spread), Complex.Exp(centre + spread), Complex.Exp(centre)];
        Complex[] logs = z.Map(Deflated);
        double lastStep = double.PositiveInfinity;
        for (int i = 0; i < MostSteps; i++)
        {
            Complex first = Complex.Exp(logs[0] - logs[1]);
            Complex last = Complex.Exp(logs[2] - logs[1]);
            Complex slope = (last - 1) / (z[2] - z[1]);
            Complex bend = (slope - (1 - first) / (z[1] - z[0])) / (z[2] - z[0]);
            slope += bend * (z[2] - z[1]);
            Complex root = Complex.Sqrt(slope * slope - 4 * last * bend);
            Complex step =
                -2 * last / ((slope + root).Magnitude > (slope - root).Magnitude ? slope + root : slope - root);

            double size = step.Magnitude / z[2].Magnitude;
            if (size < FinalStep)
                return z[2] + step;
            if (lastStep < NoisyStep && !(size < lastStep))
                return z[2];
            if (!(size < 1))
                return null;
            lastStep = size;
            z = [z[1], z[2], z[2] + step];
            logs = [logs[1], logs[2], Deflated(z[2])];
        }
        return null;
    }

    /// <summary>Where a function grows exponentially, Muller's steps can also vanish far from any zero.</summary>
    private bool IsZero(Complex z) => Deflated(z * new Complex(1, -TestStep)).Real - Deflated(z).Real > LeastRise;

    private Complex Deflated(Complex z)
    {
        Complex value = logarithm(z);
        foreach (var zero in Zeros)
            value -= Complex.Log(z == zero ? Maths.Epsilon * z : z - zero);
        return value;
    }

    /// <summary>A cut across the strip.</summary>
    /// <param name="Lower">Its lower end.</param>
    /// <param name="Upper">Its upper end.</param>
    /// <param name="Sides">The phase's change out along the lower side to here, and back along the upper.</param>
    /// <param name="Winding">That, with the change up the cut.</param>
    private sealed record Gate(LogSample Lower, LogSample Upper, double Sides, double Winding)
    {
        public double Place => Lower.U.Real;
    }
}
