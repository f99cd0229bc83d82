namespace Fluxoid.Pumps;

/// <summary>
/// The tones up to some order. If every law is odd in its current about the equilibrium, and only odd tones are driven,
/// the state is symmetric: it has only odd tones, and a signal only even sidebands.
/// </summary>
internal sealed class Truncation
{
    public Truncation(int pumps, int order, bool isSymmetric)
    {
        Pumps = pumps;
        Order = order;
        IsSymmetric = isSymmetric;
        Differences = new(pumps, 2 * order, 0, isSymmetric ? false : null);
        Harmonics = new(new(pumps, order, 0, isSymmetric ? true : null), Differences);
        Sidebands = isSymmetric ? new(new(pumps, order, 0, areOdd: false), Differences) : Harmonics;
        Waveforms = new(pumps, order, 0);
    }

    public int Pumps { get; }
    public int Order { get; }
    public bool IsSymmetric { get; }

    /// <summary>The tones of the pumped state.</summary>
    public MixedTones Harmonics { get; }

    /// <summary>Those that are added to a weak signal's frequency.</summary>
    public MixedTones Sidebands { get; }

    /// <summary>The tones of the curvatures, which take any of those to any other.</summary>
    public ToneSet Differences { get; }

    public Waveforms Waveforms { get; }

    /// <summary>The orders to try, one after another: 3, 5, 7, 9, 11, 15, 19, 23, 31 and so on.</summary>
    public static int OrderAt(int rung) => rung == 0 ? 3 : OrderAt(rung - 1) + (rung < 5 ? 2 : 4 << ((rung - 5) / 3));
}

/// <summary>
/// Some tones, and where the difference of each two lies among the tones of a curvature. Along a row those places
/// mostly rise one by one, so they are kept as runs.
/// </summary>
internal sealed class MixedTones
{
    public MixedTones(ToneSet tones, ToneSet differences)
    {
        Tones = tones;
        Differences = differences;
        Runs = [.. Enumerable.Range(0, tones.Count).SelectMany(RunsOf)];
    }

    public ToneSet Tones { get; }
    public ToneSet Differences { get; }

    public Run[] Runs { get; }

    private List<Run> RunsOf(int row)
    {
        List<Run> runs = [];
        for (int column = 0; column < Tones.Count; column++)
        {
            int difference = Differences.PlaceOf(Tones[column] - Tones[row]);
            if (runs is [.., var last] && last.Difference + last.Length == difference)
                runs[^1] = last with { Length = last.Length + 1 };
            else
                runs.Add(new(row, column, difference, 1));
        }
        return runs;
    }

    /// <summary>Some columns of a row, with the place of the first one's tone less the row's.</summary>
    public readonly record struct Run(int Row, int Column, int Difference, int Length);
}
