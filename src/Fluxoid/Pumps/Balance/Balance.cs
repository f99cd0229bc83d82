namespace Fluxoid.Pumps;

/// <summary>
/// Kirchhoff's current law at each tone, with the drives at a share s of their strength:
/// <code>
/// R(x, s) = D x + s loads + Aᵀ [I(rest + A x + s fluxes) - I(rest)].
/// </code>
/// x is the shift from the equilibrium, its static tone included. Each law I acts on samples in time.
/// </summary>
internal sealed class Balance<T>
    where T : struct, IScalar<T>, ITaylor<T>
{
    private readonly DrivenCircuit<T> circuit;
    private readonly ToneSet tones;
    private readonly Waveforms waveforms;
    private readonly (int Place, Phasor<T> Phasor, T[] Fluxes)[] fluxDrives;
    private readonly T[] restCurrents;
    private readonly T[] samples;
    private readonly Phasor<T>[] phasors;

    /// <param name="circuit">The circuit.</param>
    /// <param name="tones">The tones that are kept.</param>
    /// <param name="waveforms">A transform that holds them.</param>
    /// <param name="signal">The frequency of a strong signal, if the tones have one.</param>
    public Balance(DrivenCircuit<T> circuit, ToneSet tones, Waveforms waveforms, T signal = default)
    {
        this.circuit = circuit;
        this.tones = tones;
        this.waveforms = waveforms;
        var values = circuit.Values;
        Linear = new LinearPart<T>(circuit, tones).AtHarmonics(signal);
        fluxDrives = Arrays
            .Where(values.Drives.Length, drive => values.Drives[drive].Fluxes.Length > 0)
            .Map(drive => (PlaceOf(drive), circuit.PhasorOf(drive), values.Drives[drive].Fluxes));
        restCurrents = Arrays.Fill(Branches, b => values.Laws[b].Current(values.RestPhases[b]));
        samples = new T[waveforms.Samples];
        phasors = new Phasor<T>[tones.Count];
        Loads = new Phasor<T>[circuit.Layout.Size * tones.Count];
        for (int drive = 0; drive < values.Drives.Length; drive++)
            AddLoads(drive);
        tones.Mirror<T>(Loads);
    }

    public LinearPart<T> Linear { get; }

    /// <summary>The currents that the whole drives draw through the linear elements.</summary>
    public Phasor<T>[] Loads { get; }

    public bool DrivesNonlinearFluxes => fluxDrives.Length > 0;

    private int Branches => circuit.Layout.Rows.Length;

    public Phasor<T>[] Residual(Phasor<T>[] x, double share)
    {
        var currents = Loads.Map(load => (T)share * load);
        for (int b = 0; b < Branches; b++)
        {
            var law = circuit.Values.Laws[b];
            Sample(b, x, share, circuit.Values.RestPhases[b]);
            foreach (ref T sample in samples.AsSpan())
                sample = law.Current(sample) - restCurrents[b];
            DrawSamples(b, currents);
        }
        return WithLinear(x, currents);
    }

    /// <summary>The nonlinear branches' curvatures in time, one branch after another.</summary>
    public T[] Curvatures(Phasor<T>[] x, double share)
    {
        var curvatures = new T[Branches * samples.Length];
        for (int b = 0; b < Branches; b++)
            SampleCurvature(b, x, share).CopyTo(curvatures.AsSpan(b * samples.Length));
        return curvatures;
    }

    /// <summary>
    /// The same as conjugate phasors at some tones, which is how a row of a <see cref="Conversion{T}"/> runs.
    /// </summary>
    public Phasor<T>[] Mixing(Phasor<T>[] x, double share, ToneSet differences)
    {
        var mixing = new Phasor<T>[Branches * differences.Count];
        for (int b = 0; b < Branches; b++)
        {
            var own = mixing.AsSpan(b * differences.Count, differences.Count);
            waveforms.ToPhasors(circuit.Space, differences, SampleCurvature(b, x, share), own);
            own.Reverse();
        }
        return mixing;
    }

    /// <summary>The Jacobian times a shift, at a state with the given <see cref="Curvatures"/>.</summary>
    public Phasor<T>[] Linearised(T[] curvatures, Phasor<T>[] shift)
    {
        var currents = new Phasor<T>[shift.Length];
        for (int b = 0; b < Branches; b++)
        {
            Sample(b, shift, share: 0, rest: 0);
            for (int sample = 0; sample < samples.Length; sample++)
                samples[sample] *= curvatures[b * samples.Length + sample];
            DrawSamples(b, currents);
        }
        return WithLinear(shift, currents);
    }

    /// <summary>The tones of all the nonlinear branches' phases, which decide the rest of a state.</summary>
    public Phasor<T>[] BranchPhases(Phasor<T>[] x, double share)
    {
        var all = new Phasor<T>[Branches * tones.Count];
        for (int b = 0; b < Branches; b++)
            PhasorsOf(b, x, share).CopyTo(all.AsSpan(b * tones.Count));
        return all;
    }

    /// <summary>A branch whose phase leaves the range in which its law holds; -1 if there is none.</summary>
    public int BranchOutOfRange(Phasor<T>[] x)
    {
        for (int b = 0; b < Branches; b++)
        {
            if (circuit.Values.Laws[b].Range is not { } range)
                continue;
            Sample(b, x, 1, circuit.Values.RestPhases[b]);
            if (Array.Exists(samples, phase => Math.Abs(phase.Value) > range.Value))
                return circuit.Layout.Nonlinear[b];
        }
        return -1;
    }

    private int PlaceOf(int drive) => tones.PlaceOf(circuit.Tuning.Tones[drive]);

    private void AddLoads(int drive)
    {
        var layout = circuit.Layout;
        var values = circuit.Values.Drives[drive];
        var phasor = circuit.PhasorOf(drive);
        int place = PlaceOf(drive);
        foreach (var (row, admittance) in values.Loads)
            Loads.Draw(row, tones.Count, place, admittance.At(values.Frequency) * phasor);

        // A line's flux adds to the difference of its ends' phases, which is on the left of its first two entries.
        foreach (var (line, flux) in values.LineFluxes.Index())
        {
            foreach (int e in layout.Waves.EntriesOf(line).Take(2))
                Loads.Draw(
                    layout.Entries[e].Right,
                    tones.Count,
                    place,
                    flux * (Linear.Entries[place * layout.Entries.Length + e] * phasor)
                );
        }
    }

    private Phasor<T>[] PhasorsOf(int b, Phasor<T>[] x, double share)
    {
        for (int tone = tones.Middle; tone < tones.Count; tone++)
            phasors[tone] = x.Across(circuit.Layout.Rows[b], tones.Count, tone);
        foreach (var (place, phasor, fluxes) in fluxDrives)
            phasors[place] += share * fluxes[b] * phasor;
        return phasors;
    }

    private void Sample(int b, Phasor<T>[] x, double share, T rest)
    {
        waveforms.ToSamples<T>(circuit.Space, tones, PhasorsOf(b, x, share), samples);
        foreach (ref T sample in samples.AsSpan())
            sample += rest;
    }

    private ReadOnlySpan<T> SampleCurvature(int b, Phasor<T>[] x, double share)
    {
        var law = circuit.Values.Laws[b];
        Sample(b, x, share, circuit.Values.RestPhases[b]);
        foreach (ref T sample in samples.AsSpan())
            sample = law.Curvature(sample);
        return samples;
    }

    private void DrawSamples(int b, Phasor<T>[] currents)
    {
        waveforms.ToPhasors<T>(circuit.Space, tones, samples, phasors);
        for (int tone = tones.Middle; tone < tones.Count; tone++)
            currents.Draw(circuit.Layout.Rows[b], tones.Count, tone, phasors[tone]);
        phasors.AsSpan(0, tones.Middle).Clear();
    }

    private Phasor<T>[] WithLinear(Phasor<T>[] x, Phasor<T>[] currents)
    {
        Linear.AddCurrents(x, currents, tones.Middle);
        tones.Mirror<T>(currents);
        return currents;
    }
}
