using Fluxoid.Circuits;
using Fluxoid.Expressions;

namespace Fluxoid.Studies;

/// <summary>A map's two axes, checked, with the amplitudes as shares of the largest.</summary>
internal sealed class DriveAxes
{
    private const int UsualFrequencies = 101;
    private const int UsualAmplitudes = 40;
    private const int MostPoints = 4_000_000;

    private readonly DriveTone first;
    private readonly double scale;

    public DriveAxes(Netlist netlist, DriveMapOptions options)
    {
        first = netlist.Drives[0];
        Column = first.Column(netlist);
        scale = first.Parameter is { } name ? netlist.Parameters.Values[name].Unit.Scale : 1;
        double own = first.Frequency.Value;
        Frequencies = [.. options.Frequencies ?? BandFinder.Evenly(own / 2, 1.5 * own, UsualFrequencies)];
        Amplitudes =
        [
            .. options.Amplitudes
                ?? Enumerable
                    .Range(1, UsualAmplitudes)
                    .Select(step => ValueOf(Math.Abs(first.Amplitude.Value) * step / UsualAmplitudes)),
        ];

        double[] inner = Amplitudes.Map(AmplitudeOf);
        if (
            Frequencies.Length == 0
            || !Array.TrueForAll(Frequencies, each => each is > 0 and < double.PositiveInfinity)
        )
            throw new InputException("a map needs frequencies, all above zero");
        if (
            inner is not [>= 0, ..]
            || inner[^1] is not (> 0 and < double.PositiveInfinity)
            || inner.Zip(inner.Skip(1)).Any(pair => !(pair.First < pair.Second))
        )
            throw new InputException(
                "a map's amplitudes must rise, from zero or above; give some if the drive's own is zero"
            );
        if ((long)Frequencies.Length * Amplitudes.Length > MostPoints)
            throw new InputException($"a map is limited to {MostPoints:N0} points");
        Largest = inner[^1];
        Shares = inner.Map(amplitude => amplitude / Largest);
    }

    public Column Column { get; }
    public double[] Frequencies { get; }
    public double[] Amplitudes { get; }
    public double[] Shares { get; }

    /// <summary>The first drive's largest amplitude, in inner units.</summary>
    public double Largest { get; }

    /// <summary>The distance from a frequency to its farther neighbour.</summary>
    public double StepAt(int place) =>
        Math.Max(
            Math.Abs(Frequencies[place] - Frequencies[Math.Max(0, place - 1)]),
            Math.Abs(Frequencies[place] - Frequencies[Math.Min(Frequencies.Length - 1, place + 1)])
        );

    private double AmplitudeOf(double value) =>
        first.Feed is null ? value * scale : Math.Sqrt(Units.PowerOf<Real>(value));

    private double ValueOf(double amplitude) =>
        first.Feed is null ? amplitude / scale : Units.LevelOf<Real>(amplitude * amplitude);
}
