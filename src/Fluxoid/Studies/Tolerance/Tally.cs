using System.Runtime.InteropServices;

namespace Fluxoid.Studies;

/// <summary>The centre and scale of a quantity: its values are summed as z = (value - centre) / scale.</summary>
internal readonly record struct Standardisation(double Centre, double Scale);

/// <summary>
/// One quantity's running sums, in constant memory. They are all integers, with z in fixed point, so merging is exact,
/// and the result is the same however the samples are shared out.
/// </summary>
internal sealed class Tally(Standardisation frame, int draws)
{
    public const int Bins = 8192;

    /// <summary>
    /// The fixed-point 1 of z and of a draw, and the largest z, whose square still sums within 128 bits.
    /// </summary>
    private const double One = 1 << 30;
    private const double DrawOne = 1 << 20;
    private const double Farthest = 1 << 21;

    /// <summary>Half the bins cover |z| up to this.</summary>
    private const double Knee = 4;

    private readonly Int128[] own = new Int128[(int)OwnSum.Kinds];
    private readonly Int128[] ofDraws = new Int128[(int)DrawSum.Kinds * draws];
    private readonly long[] histogram = new long[Bins];
    private readonly double[] extremes = [double.PositiveInfinity, double.NegativeInfinity];

    private enum OwnSum
    {
        Count,
        Clipped,
        Z,
        ZZ,
        Kinds,
    }

    /// <summary>Sums of products of z, a draw w, and its Hermite polynomial h = w² - 1.</summary>
    private enum DrawSum
    {
        W,
        H,
        ZW,
        ZH,
        WW,
        WH,
        HH,
        Kinds,
    }

    public Standardisation Frame => frame;
    public double Count => (double)own[(int)OwnSum.Count];
    public bool IsClipped => own[(int)OwnSum.Clipped] > 0;
    public IReadOnlyList<long> Histogram => histogram;
    public double Least => extremes[0];
    public double Greatest => extremes[1];

    /// <summary>The mean of z.</summary>
    public double Mean => (double)own[(int)OwnSum.Z] / Count / One;

    public double Variance => Math.Max(0, (double)own[(int)OwnSum.ZZ] / Count / (One * One) - Mean * Mean);

    /// <summary>Maps the whole line of z onto the bins, finest near the centre.</summary>
    public static double PlaceOf(double z) =>
        Math.Min(Math.BitDecrement(Bins), (1 + z / (Knee + Math.Abs(z))) * (Bins / 2));

    public static double ZAt(double place)
    {
        double u = 2 * place / Bins - 1;
        return Knee * u / (1 - Math.Abs(u));
    }

    /// <summary>Adds the values that are numbers.</summary>
    public void Add(ReadOnlySpan<double> values, ReadOnlySpan<double[]> drawn)
    {
        Span<long> fixedPoint = stackalloc long[values.Length];
        Int128 sum = 0;
        Int128 squares = 0;
        int count = 0;
        int clipped = 0;
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
                continue;
            double z = (values[i] - frame.Centre) / frame.Scale;
            if (Math.Abs(z) > Farthest)
            {
                z = Math.CopySign(Farthest, z);
                clipped++;
            }
            fixedPoint[i] = (long)Math.Round(z * One);
            count++;
            sum += fixedPoint[i];
            squares += Math.BigMul(fixedPoint[i], fixedPoint[i]);
            histogram[(int)PlaceOf(z)]++;
            extremes[0] = double.MinNative(extremes[0], values[i]);
            extremes[1] = double.MaxNative(extremes[1], values[i]);
        }
        AddTo(own, [count, clipped, sum, squares]);
        for (int d = 0; d < drawn.Length; d++)
            AddDraw(ofDraws.AsSpan((int)DrawSum.Kinds * d), values, fixedPoint, drawn[d]);
    }

    /// <summary>
    /// The share of the variance that a regression on one draw's w and h explains. It uses their covariances among the
    /// samples that count, as those are no longer normal once some have failed.
    /// </summary>
    public double Explained(int draw)
    {
        double w = Average(DrawSum.W, DrawOne);
        double h = Average(DrawSum.H, DrawOne);
        double zw = Average(DrawSum.ZW, One * DrawOne) - Mean * w;
        double zh = Average(DrawSum.ZH, One * DrawOne) - Mean * h;
        double ww = Average(DrawSum.WW, DrawOne * DrawOne) - w * w;
        double wh = Average(DrawSum.WH, DrawOne * DrawOne) - w * h;
        double hh = Average(DrawSum.HH, DrawOne * DrawOne) - h * h;
        double share = (zw * zw * hh - 2 * zw * zh * wh + zh * zh * ww) / (ww * hh - wh * wh) / Variance;

        // Chance alone lets each of the two terms explain 1/n of what is left.
        return double.IsFinite(share) ? share - (1 - share) * 2 / Count : 0;

        double Average(DrawSum sum, double one) => (double)ofDraws[(int)DrawSum.Kinds * draw + (int)sum] / Count / one;
    }

    public void Merge(Tally other)
    {
        AddTo(own, other.own);
        AddTo(ofDraws, other.ofDraws);
        for (int i = 0; i < Bins; i++)
            histogram[i] += other.histogram[i];
        extremes[0] = Math.Min(Least, other.Least);
        extremes[1] = Math.Max(Greatest, other.Greatest);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(frame.Centre);
        writer.Write(frame.Scale);
        writer.Write(MemoryMarshal.AsBytes(own.AsSpan()));
        writer.Write(MemoryMarshal.AsBytes(ofDraws.AsSpan()));
        writer.Write(MemoryMarshal.AsBytes(histogram.AsSpan()));
        writer.Write(MemoryMarshal.AsBytes(extremes.AsSpan()));
    }

    public static Tally Read(BinaryReader reader, int draws)
    {
        var tally = new Tally(new(reader.ReadDouble(), reader.ReadDouble()), draws);
        reader.ReadExactly(MemoryMarshal.AsBytes(tally.own.AsSpan()));
        reader.ReadExactly(MemoryMarshal.AsBytes(tally.ofDraws.AsSpan()));
        reader.ReadExactly(MemoryMarshal.AsBytes(tally.histogram.AsSpan()));
        reader.ReadExactly(MemoryMarshal.AsBytes(tally.extremes.AsSpan()));
        return tally;
    }

    private static void AddTo(Span<Int128> sums, ReadOnlySpan<Int128> more)
    {
        for (int i = 0; i < more.Length; i++)
            sums[i] += more[i];
    }

    private static void AddDraw(Span<Int128> sums, ReadOnlySpan<double> values, ReadOnlySpan<long> z, double[] drawn)
    {
        Int128 zw = 0;
        Int128 zh = 0;
        long sumW = 0;
        long sumH = 0;
        long ww = 0;
        long wh = 0;
        long hh = 0;
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
                continue;
            long w = (long)(drawn[i] * DrawOne);
            long h = (long)((drawn[i] * drawn[i] - 1) * DrawOne);
            zw += Math.BigMul(z[i], w);
            zh += Math.BigMul(z[i], h);
            sumW += w;
            sumH += h;
            ww += w * w;
            wh += w * h;
            hh += h * h;
        }
        AddTo(sums, [sumW, sumH, zw, zh, ww, wh, hh]);
    }
}
