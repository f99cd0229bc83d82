namespace Fluxoid.Studies;

/// <summary>A varied parameter as a coordinate from 0 to 1. A wide positive range is spaced by ratios.</summary>
internal sealed record Variable(string Name, double Low, double High)
{
    private bool ByRatio => Low > 0 && High > 4 * Low;

    public double Value(double x) => x == 0 ? Low : x == 1 ? High : ByRatio ? Low * Math.Pow(High / Low, x) : Low + x * (High - Low);

    /// <summary>d value / dx.</summary>
    public double Slope(double x) => ByRatio ? Value(x) * Math.Log(High / Low) : High - Low;

    public static Circuit Apply(Circuit circuit, IEnumerable<KeyValuePair<string, double>> values) =>
        circuit.With(values.Select(pair => KeyValuePair.Create(pair.Key, Text.Exact(pair.Value))));
}
