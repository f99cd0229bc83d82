using System.Numerics;
using System.Runtime.InteropServices;
using Fluxoid.Circuits;

namespace Fluxoid.Expansion;

/// <summary>One thread's dynamic stiffness D(f), as numbers.</summary>
internal sealed class WaveMatrix(WaveLayout layout)
{
    private readonly Phasor<Real>[] entries = new Phasor<Real>[layout.Entries.Length];
    private readonly BandedLu factors = new(layout.Size, layout.Band);

    public WaveLayout Layout => layout;
    public WaveValues<Real> Values { get; set; } = new([], []);

    public static Complex Across(Incidence[] row, ReadOnlySpan<Complex> x)
    {
        Complex sum = 0;
        foreach (var (coordinate, sign) in row)
            sum += sign * x[coordinate];
        return sum;
    }

    /// <summary>Adds a current along a row to the currents into the unknowns.</summary>
    public static void Inject(Incidence[] row, Complex current, Span<Complex> currents)
    {
        foreach (var (coordinate, sign) in row)
            currents[coordinate] += sign * current;
    }

    /// <summary>The factors at a frequency, until the next are made. At a pole, one unknown must be pinned.</summary>
    public BandedLu Factor(Complex frequency, int? pinned = null)
    {
        var values = EntriesAt(frequency);
        factors.Clear();
        for (int e = 0; e < values.Length; e++)
        {
            var entry = layout.Entries[e];
            foreach (var left in entry.Left)
            {
                foreach (var right in entry.Right)
                {
                    var value = left.Sign == right.Sign ? values[e] : -values[e];
                    factors[left.Coordinate, right.Coordinate] += value;
                    if (!entry.IsSquare)
                        factors[right.Coordinate, left.Coordinate] += value;
                }
            }
        }
        if (pinned is { } unknown)
            factors.Pin(unknown);
        factors.Factor();
        return factors;
    }

    /// <summary>D(f) x.</summary>
    public Complex[] Apply(Complex frequency, Complex[] x)
    {
        var values = EntriesAt(frequency);
        var currents = new Complex[layout.Size];
        for (int e = 0; e < values.Length; e++)
        {
            var (left, right) = layout.Entries[e];
            Inject(left, values[e] * Across(right, x), currents);
            if (!layout.Entries[e].IsSquare)
                Inject(right, values[e] * Across(left, x), currents);
        }
        return currents;
    }

    private ReadOnlySpan<Complex> EntriesAt(Complex frequency)
    {
        Values.Write(new(frequency.Real, frequency.Imaginary), entries);
        return MemoryMarshal.Cast<Phasor<Real>, Complex>(entries);
    }
}
