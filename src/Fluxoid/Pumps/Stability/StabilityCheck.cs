using System.Numerics;
using Fluxoid.Expansion;

namespace Fluxoid.Pumps;

internal enum Verdict
{
    Stable,
    Unstable,

    /// <summary>The check would take more than its budget.</summary>
    TooLarge,

    /// <summary>The disturbances could not be counted.</summary>
    Uncounted,
}

/// <summary>
/// Whether a pumped state lasts, by Hill's method. With one pump, every disturbance has a sideband between 0 and half
/// the pump's frequency, so one strip holds them all. Two pumps have no such period, and a strip is laid round each
/// mode.
/// </summary>
/// <param name="pumping">The state.</param>
/// <param name="slowest">Gives a frequency below every mode.</param>
/// <param name="budget">The work allowed, as a multiple of the default.</param>
internal sealed class StabilityCheck(Pumping pumping, Func<double> slowest, double budget)
{
    /// <summary>The complex products allowed, which take a few seconds.</summary>
    private const double MostWork = 1e10;

    /// <summary>A strip takes about this many determinants, and this many more for each mode.</summary>
    private const double BaseSamples = 100;
    private const double SamplesPerMode = 10;

    /// <summary>A small block's rows cost as much as this many products each, whatever they hold.</summary>
    private const double RowWork = 200;

    /// <summary>
    /// Zeros gather on a strip's ends, so it reaches these shares beyond them. Little goes below 0, where a constant Q
    /// has the wrong sign.
    /// </summary>
    private const double LowMargin = 1e-4;
    private const double HighMargin = 0.037;

    /// <summary>
    /// A circuit with lines has modes without end. Beyond the harmonics, only this many of the lowest count.
    /// </summary>
    public const int LineModes = 20;

    /// <summary>In GHz: growth above 1 Hz counts, as rounding can give a lossless mode a little.</summary>
    public const double LeastGrowth = 1e-9;

    /// <summary>
    /// More harmonics may yet tip a disturbance whose decay is below this share of the pump's frequency.
    /// </summary>
    private const double NearThreshold = 1e-3;

    private readonly Dictionary<PlainState, Strip[]?> strips = [];
    private Verdict? verdict;
    private (Settled<Disturbance>? Value, bool IsKnown) fastest;

    public Verdict Verdict => verdict ??= Judge();

    /// <summary>The disturbance that grows fastest or decays slowest; null if it cannot be had.</summary>
    public Settled<Disturbance>? Fastest => (fastest = fastest.IsKnown ? fastest : (FindFastest(), true)).Value;

    /// <summary>
    /// Whether two pumps beat so slowly that the sidebands cannot span their pull on a mode. The growth found then
    /// leans to that at the worst moment of the beat.
    /// </summary>
    public bool HasSlowBeat { get; private set; }

    private DrivenCircuit<Real> Circuit => pumping.Circuit;
    private PlainState Coarse => pumping[pumping.First!.Value]!;

    /// <summary>The frequency up to which the strips hold every disturbance.</summary>
    private double Reach => Coarse.Truncation.Order * Circuit.FrequencyOf(new(1)).Value;

    /// <summary>The modes of the circuit whose curvatures are the pumped ones' means.</summary>
    private Poles MeanPoles => field ??= PolesOfMean(slowest());

    private Verdict Judge()
    {
        if (Circuit.Tuning.Pumps == 0 || Circuit.Layout.Rows.Length == 0)
            return Verdict.Stable;
        if (!IsAffordable())
            return Verdict.TooLarge;
        double growing = StripsOf(Coarse)?.Sum(strip => strip.Growing) ?? double.NaN;
        if (growing == 0)
            return Array.Exists(StripsOf(Coarse)!, Tips) ? Verdict.Unstable : Verdict.Stable;

        // A mode at the edge of the sidebands lacks some of its partners, so growth must show at two truncations.
        growing = StripsOf(pumping[pumping.First!.Value + 1]!)?.Sum(strip => strip.Growing) ?? double.NaN;
        return growing switch
        {
            0 => Verdict.Stable,
            > 0 => Verdict.Unstable,
            _ => Verdict.Uncounted,
        };
    }

    /// <summary>Whether a strip's disturbance that is nearest to growing does grow, once it has settled.</summary>
    private bool Tips(Strip strip) =>
        Math.Abs(strip.Nearest.Growth) < NearThreshold * Circuit.FrequencyOf(new(1)).Value
        && strip.Nearest.Polished(Coarse) is { } nearest
        && Settled(nearest.Centred(Coarse))?.Value.Growth > LeastGrowth;

    private bool IsAffordable()
    {
        var layout = Circuit.Layout;
        int width = Coarse.Sidebands.Count;
        double modes = layout.Size + 2 * Reach * Circuit.Values.Linear.Lines.Sum(line => line.Delay.Value);
        double samples = Circuit.Tuning.Pumps == 1 ? BaseSamples + SamplesPerMode * modes : BaseSamples * modes;
        return samples * (layout.Pattern.Work(width) + RowWork * layout.Size * width) <= budget * MostWork;
    }

    private Settled<Disturbance>? FindFastest()
    {
        if (Verdict is Verdict.TooLarge or Verdict.Uncounted || !IsAffordable() || StripsOf(Coarse) is not { } own)
            return null;
        List<Disturbance> found = [.. own.Select(strip => strip.Fastest()?.Centred(Coarse)).OfType<Disturbance>()];
        if (Verdict == Verdict.Stable)
        {
            // The pump cannot reach the faster modes, which keep their own linewidths.
            found.AddRange(FastPoles().Select(pole => new Disturbance(pole, pole.Real)));
        }
        return found.Count == 0 || found.Exists(each => double.IsNaN(each.Growth))
            ? null
            : Settled(found.MaxBy(each => each.Growth)!);
    }

    private IEnumerable<Complex> FastPoles()
    {
        bool hasLines = Circuit.Values.Linear.Lines.Length > 0;
        var poles = hasLines || Reach == 0 ? MeanPoles : PolesOfMean(from: Reach);
        int modes = hasLines ? LineModes : Limits.LowModes;
        poles.Find(modes);
        return Known(poles).Take(modes).Where(pole => pole.Real > Reach);
    }

    private Settled<Disturbance>? Settled(Disturbance best)
    {
        double noise = Strip.Resolution * Math.Max(Reach, best.Frequency.Magnitude);
        return pumping.Settle(
            state => best = best.Polished(state) ?? best with { Shape = null },
            (before, after) => Math.Abs(after.Growth - before.Growth) / (Math.Abs(after.Growth) + noise)
        );
    }

    /// <summary>Null if the modes to lay them round could not be found.</summary>
    private Strip[]? StripsOf(PlainState state)
    {
        if (!strips.ContainsKey(state))
            strips[state] = Circuit.Tuning.Pumps switch
            {
                0 => [],
                1 => [WholeStrip(state)],
                _ => StripsRoundModes(state),
            };
        return strips[state];
    }

    /// <summary>A symmetric state's sidebands lie two pump frequencies apart, so its strip is twice as wide.</summary>
    private Strip WholeStrip(PlainState state)
    {
        double half = Circuit.FrequencyOf(new(1)).Value * (state.Truncation.IsSymmetric ? 1 : 0.5);
        return new(state, -LowMargin * half, (1 + HighMargin) * half);
    }

    /// <summary>
    /// Each is as wide as the slowest beat, so that it holds a sideband of its mode. If the pumps can pull a mode
    /// further, as when they lie close together, it is wider.
    /// </summary>
    private Strip[]? StripsRoundModes(PlainState state)
    {
        double beat = new Tone[] { new(1), new(0, 1), new(1, -1) }.Min(tone =>
            Math.Abs(Circuit.FrequencyOf(tone).Value)
        );
        double depth = ModulationDepth();
        MeanPoles.Find(Limits.LowModes, Reach);
        Strip[] round = [.. Known(MeanPoles).Where(pole => pole.Real <= Reach).Select(pole => Round(pole.Real))];
        return MeanPoles.HasFailed || round.Length is 0 or >= Limits.LowModes ? null : round;

        Strip Round(double mode)
        {
            double half = Math.Max((1 + HighMargin) * beat / 2, depth * mode);
            HasSlowBeat |= depth * mode > beat * state.Truncation.Order;
            return new(state, mode - half, mode + half);
        }
    }

    /// <summary>
    /// The largest swing of a curvature, as a share of its scale. A mode is pulled by under half of that.
    /// </summary>
    private double ModulationDepth()
    {
        var differences = Coarse.Truncation.Differences;
        var depths = Coarse
            .Mixing.Chunk(differences.Count)
            .Zip(Circuit.Values.Laws, (tones, law) =>
                tones.Skip(differences.Middle + 1).Sum(tone => tone.ToComplex().Magnitude) / law.CurvatureScale.Value
            );
        return Math.Min(0.5, depths.Append(0).Max());
    }

    private static IEnumerable<Complex> Known(Poles poles) =>
        Enumerable.Range(0, poles.Count).Select(mode => poles[mode]);

    private Poles PolesOfMean(double from)
    {
        var layout = Circuit.Layout;
        var differences = Coarse.Truncation.Differences;
        Admittance<Real>[] lumped = [.. Circuit.Values.Linear.Lumped];
        foreach (var (b, branch) in layout.Nonlinear.Index())
        {
            ref var entry = ref lumped[layout.Waves.EntryOf(branch)];
            entry = entry with
            {
                Stiffness = entry.Stiffness + Coarse.Mixing[b * differences.Count + differences.Middle],
            };
        }
        return new(new(layout.Waves) { Values = Circuit.Values.Linear with { Lumped = lumped } }, layout.Netlist, from);
    }
}
