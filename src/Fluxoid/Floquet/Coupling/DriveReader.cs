using System.Numerics;
using Fluxoid.Pumps;
using Fluxoid.Spectra;

namespace Fluxoid.Floquet;

/// <summary>A phasor P at a tone, which stands for Re(P exp(iθ)).</summary>
internal readonly record struct Wave(Tone Tone, Complex Phasor);

/// <summary>What the drives put into each channel at some frequency.</summary>
/// <param name="Fundamental">The frequency of the tone (1, 0).</param>
/// <param name="Second">That of (0, 1), if there is one.</param>
/// <param name="Waves">For each channel, the parts of its signal.</param>
internal sealed record Signals(double Fundamental, double Second, Wave[][] Waves)
{
    /// <summary>A channel's signal when the two fundamentals have some phases.</summary>
    public double At(int channel, double first, double second = 0)
    {
        double sum = 0;
        foreach (var (tone, phasor) in Waves[channel])
            sum += phasor.Magnitude * Math.Cos(tone.First * first + tone.Second * second + phasor.Phase);
        return sum;
    }
}

/// <summary>A circuit's drives at one point, as numbers.</summary>
/// <param name="Inputs">The plan's inputs.</param>
/// <param name="Frequencies">Each drive's.</param>
/// <param name="Phasors">Each one's amplitude and phase.</param>
/// <param name="Fluxes">For each channel, the flux on each branch; empty for a charge.</param>
internal sealed record DriveSetting(double[] Inputs, double[] Frequencies, Complex[] Phasors, double[][] Fluxes)
{
    /// <summary>Null if the drives have more than two frequencies.</summary>
    public Tuning? Tuning { get; } = Tuning.Of(Frequencies);
}

/// <summary>One thread's kernels for the numbers of a circuit's <see cref="DriveChannels"/>.</summary>
internal sealed class DriveReader
{
    private readonly TermTable values;
    private readonly Machine gains;

    /// <summary>The caller holds the tape's lock.</summary>
    public DriveReader(QuantumTape tape, DriveChannels channels)
    {
        Channels = channels.All;
        Drives = channels.Drives.Length;
        values = new(
            tape,
            [
                .. channels.Drives.SelectMany(drive => new[] { drive.Frequency, drive.Amplitude, drive.Phase }),
                .. Channels.OfType<Channel.Flux>().SelectMany(channel => channel.Fluxes),
            ]
        );
        Term[] frequencies = Arrays.Fill(Drives, _ => tape.Tape.Symbol());
        var phasors = Channels.SelectMany(channel => channel.Gains).Select(pair => pair.Value(frequencies[pair.Key]));
        gains = new(tape.Compile([.. phasors.SelectMany(gain => new[] { gain.Real, gain.Imaginary })], frequencies), 1);
    }

    public Channel[] Channels { get; }
    private int Drives { get; }

    public DriveSetting At(double[] inputs)
    {
        double[] all = values.At(inputs)[0];
        int next = 3 * Drives;
        return new(
            inputs,
            Arrays.Fill(Drives, drive => all[3 * drive]),
            Arrays.Fill(Drives, drive => Complex.FromPolarCoordinates(all[3 * drive + 1], all[3 * drive + 2])),
            Channels.Map(channel => channel is Channel.Flux flux ? all[next..(next += flux.Fluxes.Length)] : [])
        );
    }

    /// <summary>
    /// The signals with the first drive at a frequency, and the others in the same ratios to it as ever.
    /// </summary>
    public Signals SignalsAt(DriveSetting setting, double frequency)
    {
        double[] frequencies = setting.Frequencies.Map(own => own * (frequency / setting.Frequencies[0]));
        double[] parts = new double[2 * Channels.Sum(channel => channel.Gains.Count)];
        lock (gains)
            gains.Run([.. setting.Inputs, .. frequencies], parts);

        var tuning = setting.Tuning!;
        var (first, second) = tuning.Fundamentals(frequencies.AsReals());
        int next = 0;
        return new(first, second, Channels.Map(channel => channel.Gains.Keys.Select(WaveOf).ToArray()));

        Wave WaveOf(int drive) =>
            new(tuning.Tones[drive], setting.Phasors[drive] * new Complex(parts[next++], parts[next++]));
    }
}
