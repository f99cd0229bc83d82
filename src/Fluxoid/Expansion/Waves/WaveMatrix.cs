using System.Numerics;
using System.Runtime.InteropServices;
using Fluxoid.Circuits;

namespace Fluxoid.Expansion;

/// <summary>One thread's dynamic stiffness D(f), as numbers.</summary>
internal sealed class WaveMatrix(WaveLayout layout)
{
    private readonly Phasor<Real>[] entries = new Phasor<Real>[layout.Entries.Length];
    private readonly BandedLu factors = new(layout.Size, layout.Band, layout.Reach);
    private Stamp[]? stamps;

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
        var places = factors.Entries;
        foreach (var (entry, place, sign) in stamps ??= [.. Stamps()])
            places[place] += sign * values[entry];
        if (pinned is { } unknown)
            factors.Pin(unknown);
        factors.Factor();
        return factors;
    }

    /// <summary>
    /// The logarithm of det D(f), less each line's factor j exp(jω delay). Without loss, what is left is real for real
    /// f.
    /// </summary>
    public Complex LogDeterminant(Complex frequency)
    {
        Complex phase = 0;
        foreach (var (_, delay) in Values.Lines)
            phase += Math.Tau * frequency * delay.Value + Math.PI / 2;
        return Factor(frequency).LogDeterminant() - Complex.ImaginaryOne * phase;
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

    private IEnumerable<Stamp> Stamps()
    {
        foreach (var (number, entry) in layout.Entries.Index())
        {
            foreach (var (left, right) in entry.Left.SelectMany(_ => entry.Right, (left, right) => (left, right)))
            {
                double sign = left.Sign * right.Sign;
                yield return new(number, factors.PlaceOf(left.Coordinate, right.Coordinate), sign);
                if (!entry.IsSquare)
                    yield return new(number, factors.PlaceOf(right.Coordinate, left.Coordinate), sign);
            }
        }
    }

    private ReadOnlySpan<Complex> EntriesAt(Complex frequency)
    {
        Values.Write(new(frequency.Real, frequency.Imaginary), entries);
        return MemoryMarshal.Cast<Phasor<Real>, Complex>(entries);
    }

    /// <summary>One place in the matrix to which an entry's value is added.</summary>
    private readonly record struct Stamp(int Entry, int Place, double Sign);
}
