using System.Numerics;

namespace Fluxoid.Studies;

/// <summary>A mode that is narrower than the step between the frequencies round it. All are in GHz.</summary>
internal sealed record MissedResonance(int Mode, double Frequency, double Linewidth, double Step)
{
    public Concern Concern(bool isOneOfMany) =>
        new(
            WarningKind.Study,
            "a resonance is narrower than the frequency step, and may be missed: "
                + $"{(isOneOfMany ? "at its narrowest, " : "")}mode({Mode}) = {Text.Number(Frequency, "G8")} GHz has "
                + $"kappa({Mode}) = {Megahertz(Linewidth)}, and the step is {Megahertz(Step)}",
            "take more frequencies, or a narrower range"
        );

    private static string Megahertz(double gigahertz) => Text.Number(Text.Rounded(1e3 * gigahertz, "G3")) + " MHz";
}

/// <summary>Looks for the resonances that a list of frequencies steps over.</summary>
internal sealed class MissedResonances(double[] frequencies)
{
    /// <summary>Fewer frequencies than this are spot values, from which nobody reads a resonance.</summary>
    private const int FewestInTrace = 10;

    /// <summary>The search for more modes than this would take far longer than the trace.</summary>
    private const int MostModes = 24;

    /// <summary>A linewidth below this share of the frequency is rounding: the mode meets no loss.</summary>
    private const double DarkShare = 1e-13;

    /// <summary>This many linewidths away, a resonance has faded into its background.</summary>
    private const double BackgroundLinewidths = 5;

    /// <summary>A resonance that moves no entry by this much, about 0.1 dB, would not show at any step.</summary>
    private const double LeastVisibleChange = 0.01;

    private readonly double[] sorted = [.. frequencies.Distinct().Order()];

    /// <summary>The narrowest that a study has missed, if there is any.</summary>
    public MissedResonance? Narrowest(ScatteringStudy study)
    {
        if (sorted.Length < FewestInTrace)
            return null;
        return study
            .LowestPoles(MostModes, ceiling: sorted[^1])
            .Select((pole, index) => new MissedResonance(index + 1, pole.Real, 2 * pole.Imaginary, StepAt(pole.Real)))
            .Where(mode => mode.Linewidth < mode.Step && mode.Linewidth > DarkShare * mode.Frequency)
            .OrderBy(mode => mode.Linewidth)
            .FirstOrDefault(mode => IsVisible(mode, study));
    }

    private static bool IsVisible(MissedResonance mode, ScatteringStudy study)
    {
        double offset = Math.Min(BackgroundLinewidths * mode.Linewidth, mode.Frequency / 2);
        var below = study.EntriesAt(mode.Frequency - offset);
        var above = study.EntriesAt(mode.Frequency + offset);
        var background = below.Zip(above, (low, high) => (low + high) / 2);
        return study
            .EntriesAt(mode.Frequency)
            .Zip(background, Complex.Subtract)
            .Any(change => change.Magnitude > LeastVisibleChange);
    }

    /// <summary>The distance between the two frequencies round one; 0 outside their range.</summary>
    private double StepAt(double frequency)
    {
        int next = Array.FindIndex(sorted, each => each >= frequency);
        return next > 0 ? sorted[next] - sorted[next - 1] : 0;
    }
}
