namespace Fluxoid.Pumps;

/// <summary>A driven circuit at one point, as plain numbers or with their derivatives.</summary>
internal sealed class DrivenCircuit<T>(PumpLayout layout, PumpValues<T> values, Tuning tuning, JetSpace space)
    where T : struct, IScalar<T>, ITaylor<T>
{
    /// <summary>
    /// An equilibrium's phase that is this near a point of symmetry differs from it only by rounding.
    /// </summary>
    private const double SymmetricPhase = 1e-13;

    private readonly (T First, T Second) fundamentals = tuning.Fundamentals(values.Frequencies);

    public PumpLayout Layout => layout;
    public PumpValues<T> Values => values;
    public Tuning Tuning => tuning;
    public JetSpace Space => space;

    /// <summary>Whether half a period's delay only turns the state's sign, here and at all the values nearby.</summary>
    public bool IsSymmetric =>
        tuning.Pumps > 0
        && Array.TrueForAll(tuning.Tones, tone => tone.IsOdd)
        && values
            .Laws.Zip(values.RestPhases)
            .All(branch =>
            {
                var (law, phase) = branch;
                double offset = law.IsPeriodic ? Math.IEEERemainder(phase.Value, Math.PI) : phase.Value;
                return law.IsEven && Math.Abs(offset) < SymmetricPhase && IsFixed(phase, SymmetricPhase);
            });

    /// <summary>Whether the drives stay in their ratio as the parameters move.</summary>
    public bool KeepsTuning =>
        values
            .Frequencies.Zip(tuning.Tones)
            .All(drive => IsFixed(drive.First - FrequencyOf(drive.Second), Tuning.SameShare));

    /// <summary>A tone's frequency, but for the signal's part.</summary>
    public T FrequencyOf(Tone tone) => tone.First * fundamentals.First + tone.Second * fundamentals.Second;

    /// <summary>A drive's phasor at its own tone, for a unit amplitude times its own.</summary>
    public Phasor<T> PhasorOf(int drive) =>
        0.5 * values.Amplitudes[drive] * new Phasor<T>(values.Drives[drive].Phase).Turn();

    private bool IsFixed(T value, double slack) =>
        Enumerable.Range(1, space.Count - 1).All(order => Math.Abs(value[order]) <= slack);
}
