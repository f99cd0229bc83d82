using System.Numerics;

namespace Fluxoid.Pumps;

/// <summary>The disturbances of a pumped state whose frequencies lie between two others.</summary>
internal sealed class Strip
{
    /// <summary>
    /// As a share of the width: slower growth, 100 Hz or so, cannot be told from a lossless mode's none.
    /// </summary>
    public const double Resolution = 1e-8;

    /// <summary>Nothing is sought that grows or decays faster than this many pump frequencies.</summary>
    private const double FastestGrowth = 4;

    /// <summary>Nor by more than e to this along the lines, which would overflow.</summary>
    private const double LargestExponent = 200;

    private readonly PlainState state;
    private readonly double from;
    private readonly double width;
    private readonly LowestZero zeros;

    public Strip(PlainState state, double from, double to)
    {
        this.state = state;
        this.from = from;
        width = to - from;
        var values = state.Circuit.Values;
        double delay = values.Linear.Lines.Select(line => line.Delay.Value).Append(0).Max();
        double depth = Math.Min(
            FastestGrowth * values.Frequencies.Max(each => each.Value),
            LargestExponent / (Math.Tau * delay)
        );
        zeros = new(u => LogDeterminant(FrequencyAt(u)), -depth / width, depth / width, Resolution);
    }

    /// <summary>How many grow; not a number if they could not be counted.</summary>
    public double Growing => zeros.BelowAxis;

    /// <summary>A guess of the one that is nearest to growing.</summary>
    public Disturbance Nearest => new(FrequencyAt(zeros.NearAxis), Centre);

    private double Centre => from + width / 2;

    /// <summary>
    /// The one that grows fastest or decays slowest: null if there is none, and not a number if the search failed.
    /// </summary>
    public Disturbance? Fastest()
    {
        List<Disturbance> met = [];
        var lowest = zeros.Find(guess =>
        {
            if (new Disturbance(FrequencyAt(guess), Centre).Polished(state) is not { } found)
                return null;
            met.Add(found);
            return PlaceOf(found);
        });
        return lowest is { } u ? met.Find(each => PlaceOf(each) == u) ?? new(FrequencyAt(u), Centre) : null;
    }

    private Complex FrequencyAt(Complex u) => from + width * u;

    private Complex PlaceOf(Disturbance disturbance) => (disturbance.Frequency - from) / width;

    /// <summary>The zeros of the free static phases are divided out.</summary>
    private Complex LogDeterminant(Complex frequency)
    {
        var circuit = state.Circuit;
        var free = new DeterminantSink();
        for (int place = 0; place < state.Sidebands.Count; place++)
            free.Take(frequency + circuit.FrequencyOf(state.Sidebands[place]).Value);
        return state.Workspace.LogDeterminant(state.At(frequency.ToPhasor(), Centre))
            + circuit.Layout.FreeOrder * free.Logarithm;
    }
}
