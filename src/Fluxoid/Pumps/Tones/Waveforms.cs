using System.Numerics;
using System.Runtime.InteropServices;
using FftFlat;

namespace Fluxoid.Pumps;

/// <summary>
/// Goes between a waveform's phasors and its samples. A law acts on each instant alone, so it cannot tell true
/// frequencies from any others that mix alike. Each tone is therefore given a bin of one Fourier transform, as if the
/// frequencies were whole numbers far enough apart. One thread uses it at a time.
/// </summary>
internal sealed class Waveforms
{
    /// <summary>With this many samples for each harmonic, no product of three tones falls on a wrong one.</summary>
    private const int Oversampling = 4;

    private readonly int secondBin;
    private readonly int signalBin;
    private readonly RealFourierTransform transform;
    private double[] buffer = [];

    public Waveforms(int pumps, int order, int signalOrder)
    {
        secondBin = pumps > 0 ? Oversampling * order + 1 : 1;
        signalBin = pumps > 1 ? secondBin * secondBin : secondBin;
        Samples = (int)
            BitOperations.RoundUpToPowerOf2((uint)Math.Max(Oversampling, signalBin * (Oversampling * signalOrder + 1)));
        transform = new(Samples);
    }

    public int Samples { get; }

    /// <summary>The transform keeps its highest bin beyond the samples.</summary>
    private int Stride => Samples + 2;

    public void ToSamples<T>(JetSpace space, ToneSet tones, ReadOnlySpan<Phasor<T>> phasors, Span<T> samples)
        where T : struct, IScalar<T>, ITaylor<T>
    {
        for (int order = 0; order < space.Count; order++)
        {
            var bins = MemoryMarshal.Cast<double, Complex>(Row(space, order));
            bins.Clear();
            for (int place = tones.Middle; place < tones.Count; place++)
                bins[BinOf(tones[place])] =
                    Samples * new Complex(phasors[place].Real[order], phasors[place].Imaginary[order]);
            transform.Inverse(bins);
        }
        for (int sample = 0; sample < Samples; sample++)
            samples[sample] = T.Of(space, buffer.AsSpan(sample), Stride);
    }

    public void ToPhasors<T>(JetSpace space, ToneSet tones, ReadOnlySpan<T> samples, Span<Phasor<T>> phasors)
        where T : struct, IScalar<T>, ITaylor<T>
    {
        double weight = 1.0 / Samples;
        for (int order = 0; order < space.Count; order++)
        {
            var row = Row(space, order);
            for (int sample = 0; sample < Samples; sample++)
                row[sample] = weight * samples[sample][order];
            transform.Forward(row);
        }
        for (int place = tones.Middle; place < tones.Count; place++)
        {
            var bin = buffer.AsSpan(2 * BinOf(tones[place]));
            phasors[place] = new(T.Of(space, bin, Stride), T.Of(space, bin[1..], Stride));
        }
        tones.Mirror(phasors);
    }

    private int BinOf(Tone tone) => tone.First + secondBin * tone.Second + signalBin * tone.Signal;

    private Span<double> Row(JetSpace space, int order)
    {
        if (buffer.Length < space.Count * Stride)
            buffer = new double[space.Count * Stride];
        return buffer.AsSpan(order * Stride, Stride);
    }
}
