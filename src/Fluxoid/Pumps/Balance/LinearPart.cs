using Fluxoid.Expansion;

namespace Fluxoid.Pumps;

/// <summary>
/// The dynamic stiffness D of all but the nonlinear branches, at each of some tones above a frequency.
/// </summary>
internal sealed class LinearPart<T>(DrivenCircuit<T> circuit, ToneSet tones)
    where T : struct, IScalar<T>, ITaylor<T>
{
    /// <summary>In GHz: a tone below 100 Hz is taken as static, as rounding would hide a capacitance there.</summary>
    public const double StaticFrequency = 1e-7;

    private readonly WaveEntry[] pattern = circuit.Layout.Entries;

    public ToneSet Tones => tones;

    /// <summary>All the entries of the first tone, then those of the next.</summary>
    public Phasor<T>[] Entries { get; } = new Phasor<T>[tones.Count * circuit.Layout.Entries.Length];

    /// <summary>Sets each tone to its own frequency, with a strong signal's.</summary>
    public LinearPart<T> AtHarmonics(T signal)
    {
        for (int tone = 0; tone < tones.Count; tone++)
        {
            T frequency = circuit.FrequencyOf(tones[tone]) + tones[tone].Signal * signal;
            Write(tone, new(frequency), frequency.Value < 0);
        }
        return this;
    }

    /// <summary>
    /// Sets each tone to a sideband of a frequency. A constant Q loses energy only if it turns sign with the frequency,
    /// and so each sideband keeps the sign that it has at a reference, about which D is then analytic.
    /// </summary>
    public LinearPart<T> AtSidebands(Phasor<T> frequency, double reference)
    {
        for (int tone = 0; tone < tones.Count; tone++)
        {
            T shift = circuit.FrequencyOf(tones[tone]);
            Write(tone, frequency with { Real = frequency.Real + shift }, reference + shift.Value < 0);
        }
        return this;
    }

    /// <summary>Adds D x to some currents, for the tones from one on.</summary>
    public void AddCurrents(Phasor<T>[] x, Phasor<T>[] currents, int firstTone = 0)
    {
        int count = tones.Count;
        for (int e = 0; e < pattern.Length; e++)
        {
            var (left, right) = pattern[e];
            for (int tone = firstTone; tone < count; tone++)
            {
                var value = Entries[tone * pattern.Length + e];
                currents.Draw(left, count, tone, value * x.Across(right, count, tone));
                if (!pattern[e].IsSquare)
                    currents.Draw(right, count, tone, value * x.Across(left, count, tone));
            }
        }
    }

    private void Write(int tone, Phasor<T> frequency, bool isNegative)
    {
        var values = circuit.Values.Linear;
        var entries = Entries.AsSpan(tone * pattern.Length, pattern.Length);
        bool isStatic = Math.Abs(frequency.Real.Value) + Math.Abs(frequency.Imaginary.Value) < StaticFrequency;
        entries[values.Count..].Fill(new(isStatic ? 1 : 0));
        if (isStatic)
        {
            values.WriteStatic(entries);
            return;
        }

        // A real circuit has D(-f*) = D(f)*.
        values.Write(isNegative ? -frequency.Conjugate : frequency, entries);
        for (int e = 0; isNegative && e < values.Count; e++)
            entries[e] = entries[e].Conjugate;
    }
}
