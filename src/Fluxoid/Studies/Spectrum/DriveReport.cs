using System.Numerics;
using Fluxoid.Circuits;
using Fluxoid.Floquet;
using Fluxoid.Pumps;
using Fluxoid.Spectra;

namespace Fluxoid.Studies;

/// <summary>The drives' part of a device's Hamiltonian, as a Fourier series in time.</summary>
internal static class DriveReport
{
    /// <summary>In GHz: a term whose matrix has a smaller norm is left out.</summary>
    private const double Negligible = 1e-8;

    public static DriveTerm[] TermsOf(Circuit circuit, LumpedCircuit lumped, DeviceStates states, int count)
    {
        if (circuit.Drives.Count == 0)
            return [];
        var (modulated, modulation) = Modulation.Of(circuit);
        var reader = new DriveReader(QuantumTape.Constant(), new(lumped, modulated, modulation));
        var setting = reader.At([]);
        var tuning = setting.Tuning ?? throw new NoAnswerException(PumpConcerns.ManyPumps.Statement);
        var operators = new DrivenLevels(states, reader.Channels, setting).Operators;
        var signals = reader.SignalsAt(setting, setting.Frequencies[0]);

        // Each factor is a polynomial in its signal, and so has only so many tones.
        int order = tuning.Highest * operators.Select(each => each.Degree).Append(1).Max();
        var tones = new ToneSet(tuning.Pumps, order, 0, areOdd: null);
        var waveforms = new Waveforms(tuning.Pumps, order, 0);
        var factors = operators.Map(each => PhasorsOf(each, signals.Waves[each.Channel], tones, waveforms));

        List<DriveTerm> terms = [];
        for (int place = tones.Middle; place < tones.Count; place++)
        {
            // c exp(iθ) and its conjugate make 2 Re c cos θ + 2 Im c cos(θ + π/2).
            double frequency = tones[place].First * signals.Fundamental + tones[place].Second * signals.Second;
            Add(frequency, 0, factors.Map(own => (place == tones.Middle ? 1 : 2) * own[place].Real.Value));
            Add(frequency, Math.PI / 2, factors.Map(own => 2 * own[place].Imaginary.Value));
        }
        return [.. terms.OrderBy(term => term.Frequency)];

        void Add(double frequency, double phase, double[] weights)
        {
            var sum = operators
                .Zip(weights)
                .Aggregate(new ComplexMatrix(states.Energies.Length), (total, each) =>
                    total.Plus(each.Second, each.First.Matrix)
                );
            sum = sum.Plus(-sum[0, 0].Real, ComplexMatrix.Identity(sum.Size));
            var rows = Arrays.Fill(count, i => Arrays.Fill(count, j => (sum[i, j] + Complex.Conjugate(sum[j, i])) / 2));
            if (sum.Norm > Negligible)
                terms.Add(
                    new()
                    {
                        Frequency = Math.Abs(frequency),
                        Phase = frequency < 0 ? -phase : phase,
                        Operator = rows,
                    }
                );
        }
    }

    private static Phasor<Real>[] PhasorsOf(DriveOperator term, Wave[] waves, ToneSet tones, Waveforms waveforms)
    {
        var phasors = new Phasor<Real>[tones.Count];
        foreach (var (tone, phasor) in waves)
            phasors[tones.PlaceOf(tone)] += (phasor / 2).ToPhasor();
        var samples = new Real[waveforms.Samples];
        waveforms.ToSamples<Real>(JetSpace.Plain, tones, phasors, samples);
        waveforms.ToPhasors<Real>(
            JetSpace.Plain,
            tones,
            samples.Map<Real, Real>(signal => term.Factor(signal)),
            phasors
        );
        return phasors;
    }
}
