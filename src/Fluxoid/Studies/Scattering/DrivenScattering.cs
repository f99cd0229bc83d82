using System.Numerics;

namespace Fluxoid.Studies;

/// <summary>The S-matrix of a weak signal on the pumped state, at the signal's own frequency.</summary>
internal static class DrivenScattering
{
    /// <summary>Fills the entries by frequency, then by output, then by input.</summary>
    public static void Fill(Circuit circuit, double[] frequencies, Complex[] values, RunOptions run, WarningLog log)
    {
        var probe = new SignalProbe(circuit);
        var plan = probe.Plan([
            .. probe.Pairs.SelectMany(pair => new[] { SignalProbe.Of("gain", pair), SignalProbe.Of("s_phase", pair) }),
        ]);
        int points = frequencies.Length;
        double[] columns = new double[2 * values.Length];
        var own = WarningLog.ForExploring();
        plan.Evaluate(points, frequencies, columns, run, own);

        // Feeds that nothing joins have no gain in dB, and need no warning.
        var gaps = plan.Trace.Quantities.Select(quantity => quantity.Gap).ToHashSet();
        foreach (var (concern, extent) in own.Concerns().Where(pair => !gaps.Contains(pair.Key)))
            log.Add(concern, Extent.At(new(0, []), extent.Worst));
        for (int i = 0; i < values.Length; i++)
        {
            var (point, pair) = Math.DivRem(i, probe.Pairs.Length);
            double gain = columns[2 * pair * points + point];
            double phase = columns[(2 * pair + 1) * points + point];
            values[i] = Complex.FromPolarCoordinates(double.IsNaN(gain) ? 0 : Math.Pow(10, gain / 20), phase);
        }
    }
}
