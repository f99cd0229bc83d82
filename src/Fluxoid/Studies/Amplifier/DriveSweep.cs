using Fluxoid.Circuits;
using Fluxoid.Expressions;
using Fluxoid.Pumps;
using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>
/// Raises all of an amplifier's drives together: for the level at which it stops working, and for its gain on the way.
/// </summary>
internal sealed class DriveSweep(Circuit circuit, SignalProbe probe, FeedPair pair, double frequency, RunOptions run)
{
    /// <summary>
    /// In dB: the limit is sought from the first to the second, in steps of the third, and found to the fourth.
    /// </summary>
    private const double LowestLevel = -40;
    private const double HighestLevel = 10;
    private const double FirstStep = 1;
    private const double FinestStep = 0.002;

    /// <summary>The table spans this many dB, and ends this far past the limit, on which no row then falls.</summary>
    private const double Span = 10;
    private const double Overshoot = 0.565;

    /// <summary>Its points; fewer for a line too long to have a known limit.</summary>
    private const int ManyPoints = 41;
    private const int FewPoints = 16;

    private readonly Plan plan = probe.Plan([SignalProbe.Of("gain", pair)], withLevel: true);

    private Worker? searcher;

    /// <summary>The first limit that the drives meet, and its level.</summary>
    public (DriveLimit Limit, double Level) FindLimit(bool isWorking)
    {
        // A circuit that works now has passed no fold, but it may have oscillated on the way; that is no limit to it.
        double low = isWorking ? 0 : LowestLevel;
        double high = low;
        DriveLimit limit;
        while ((limit = LimitAt(high)) == DriveLimit.None && high < HighestLevel)
            (low, high) = (high, high + FirstStep);
        if (limit is DriveLimit.None or DriveLimit.Unknown || high == low)
            return (limit, double.NaN);

        while (high - low > FinestStep)
        {
            double middle = (low + high) / 2;
            var here = LimitAt(middle);
            if (here == DriveLimit.Unknown)
                return (here, double.NaN);
            (low, high, limit) = here == DriveLimit.None ? (middle, high, limit) : (low, middle, here);
        }
        return (limit, (low + high) / 2);
    }

    public Table Tabulate(DriveLimit limit, double margin, RunOptions part)
    {
        double top =
            limit == DriveLimit.None ? HighestLevel / 2 : Math.Max(0, double.IsNaN(margin) ? 0 : margin) + Overshoot;
        double bottom = Math.Min(top - Span, Math.Min(0, double.IsNaN(margin) ? 0 : margin) - Span / 2);
        double[] levels = [.. BandFinder.Evenly(bottom, top, limit == DriveLimit.Unknown ? FewPoints : ManyPoints)];
        var rows = new (double Gain, List<Concern> Met)[levels.Length];
        plan.InChunks(levels.Length, part, WarningLog.ForExploring(), (worker, i) => rows[i] = At(worker, levels[i]))
            .Run();

        var (strength, strengths) = StrengthsAt(levels);
        double[] stable = rows.Map(row =>
            double.IsNaN(row.Gain) || IsStable(row.Met) is not { } lasts ? double.NaN
            : lasts ? 1
            : 0
        );
        return new(
            [new("level", "dB"), strength, new("gain", "dB"), new("stable", "")],
            [levels, strengths, rows.Map(row => row.Gain), stable],
            WarningList.None
        );
    }

    /// <summary>What the concerns that a state raised say of it; null if it was not checked.</summary>
    public static bool? IsStable(List<Concern> met) =>
        met.Contains(PumpConcerns.Unchecked) || met.Contains(PumpConcerns.Uncounted)
            ? null
            : !met.Contains(PumpConcerns.Unstable);

    private (double Gain, List<Concern> Met) At(Worker worker, double level)
    {
        var log = WarningLog.ForExploring();
        double gain = worker.Begin(run.Budget, log).Ground([frequency, level])[0];
        return (gain, log.Concerns().ConvertAll(each => each.Key));
    }

    private (Column, double[]) StrengthsAt(double[] levels)
    {
        var drive = circuit.Netlist.Drives[0];
        var column = drive.Column(circuit.Netlist);
        if (drive.Parameter is not { } parameter)
            return (column, levels.Map(level => Units.LevelOf(drive.Strength).Value + level));
        double amplitude = drive.Strength.Value / circuit.Netlist.Parameters.Values[parameter].Unit.Scale;
        return (column, levels.Map(level => amplitude * Math.Pow(10, level / 20)));
    }

    private DriveLimit LimitAt(double level)
    {
        var (gain, met) = At(searcher ??= plan.Rent(run, WarningLog.ForExploring()), level);
        if (double.IsNaN(gain) || met.Contains(PumpConcerns.Bistable))
            return DriveLimit.Jump;
        return IsStable(met) switch
        {
            true => DriveLimit.None,
            false => DriveLimit.Oscillation,
            null => DriveLimit.Unknown,
        };
    }
}
