using System.Numerics;

namespace Fluxoid;

/// <summary>A circuit's S-matrix against frequency, at several values of its parameters.</summary>
public sealed class ScatteringMap
{
    private static readonly EntryPart[] Polar =
    [
        new("gain", "dB", entry => 20 * Math.Log10(entry.Magnitude)),
        new("s_phase", "rad", entry => entry.Phase),
    ];
    private static readonly EntryPart[] Cartesian =
    [
        new("real", "", entry => entry.Real),
        new("imag", "", entry => entry.Imaginary),
    ];

    private readonly Column[] columns;
    private readonly Axis[] inputs;
    private readonly WarningList warnings;

    internal ScatteringMap(Column[] columns, Axis[] inputs, Scattering[] points, WarningList warnings)
    {
        this.columns = columns;
        this.inputs = inputs;
        this.warnings = warnings;
        Points = points;
    }

    /// <summary>Each point's S-matrix. All have the same frequencies and feeds.</summary>
    public IReadOnlyList<Scattering> Points { get; }

    /// <summary>What a user should know before trusting the numbers, from all the points.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>
    /// A row for each point and frequency, the frequency fastest. The columns are the inputs, <c>frequency</c>, and for
    /// each feed out and then each feed in, <c>gain(out, in)</c> in dB and <c>s_phase(out, in)</c> in rad.
    /// </summary>
    /// <param name="cartesian">Gives <c>real(out, in)</c> and <c>imag(out, in)</c> instead.</param>
    public Table ToTable(bool cartesian = false)
    {
        var feeds = Points[0].Feeds;
        var frequencies = Points[0].Frequencies;
        List<Column> headings = [.. columns, new("frequency", "GHz")];
        List<double[]> values =
        [
            .. inputs.Select(input => Tabulate((point, _) => input[point])),
            Tabulate((_, frequency) => frequencies[frequency]),
        ];
        for (int entry = 0; entry < feeds.Count * feeds.Count; entry++)
        {
            var (output, input) = Math.DivRem(entry, feeds.Count);
            foreach (var part in cartesian ? Cartesian : Polar)
            {
                headings.Add(new($"{part.Name}({feeds[output]}, {feeds[input]})", part.Unit));
                values.Add(Tabulate((point, frequency) => part.Of(Points[point].At(frequency, output, input))));
            }
        }
        return new(headings, [.. values], warnings);

        double[] Tabulate(Func<int, int, double> valueAt) =>
            Arrays.Fill(Points.Count * frequencies.Count, row =>
                valueAt(row / frequencies.Count, row % frequencies.Count)
            );
    }

    /// <summary>One of the two real numbers that stand for an entry.</summary>
    private sealed record EntryPart(string Name, string Unit, Func<Complex, double> Of);
}
