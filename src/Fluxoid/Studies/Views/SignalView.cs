using Fluxoid.Expressions;

namespace Fluxoid.Studies;

/// <summary>Finds where a weak signal is worth sweeping, in a circuit with feeds.</summary>
internal sealed class SignalView(Circuit circuit, Glance glance)
{
    /// <summary>A resonance is shown to this many linewidths each way, or else to the second share of it.</summary>
    private const double Linewidths = 4;
    private const double LargestReach = 0.5;

    /// <summary>In GHz, for a circuit with no mode.</summary>
    private const double UsualFrequency = 6;

    /// <summary>A range's ends and value are rounded to about this share of its width.</summary>
    private const double RoundedShare = 0.02;

    /// <summary>A longer line's survey would take as long as its first curve.</summary>
    private const int MostSurveyedNodes = 100;

    /// <summary>
    /// A curve's end is moved up to this many times, until each of its steps misses by the share of one.
    /// </summary>
    private const int MostNudges = 10;
    private const int CurveSteps = 1000;
    private const double LeastMiss = 0.01;

    /// <summary>A name that the file defines wins.</summary>
    private string Name =>
        Enumerable
            .Range(0, int.MaxValue)
            .Select(marks => "signal" + new string('_', marks))
            .First(name => !circuit.Parameters.Any(parameter => Text.Same(parameter.Name, name)));

    /// <summary>A circuit with one more parameter, a frequency in GHz.</summary>
    public static Circuit WithSignal(Circuit circuit, string name, double frequency)
    {
        if (!Parser.IsName(name) || circuit.Definition.Parameters.ContainsKey(name))
            throw new InputException($"the signal's frequency cannot be called '{name}'");
        var formula = Formula.Parse($"{Text.Exact(frequency)} GHz");
        var definition = circuit.Definition with
        {
            Parameters = new(circuit.Definition.Parameters) { [name] = formula },
        };
        return new(definition, circuit.Settings, circuit.Netlist.Topology);
    }

    /// <summary>Null for a circuit that is small enough to survey.</summary>
    public static GainBand? OfLongLine(Circuit circuit) =>
        circuit.Netlist is { Wiring.Nodes: > MostSurveyedNodes, Feeds: [_, ..], Drives: [_, ..] }
            ? RoundThePump(circuit)
            : null;

    public View OfAmplifier()
    {
        var (pair, low, high) = OfLongLine(circuit)
            ?? glance.Try(run => new AmplifierStudy(circuit, new(), run).Band())
            ?? RoundThePump(circuit);
        string path = $"({pair.Output}, {pair.Input}, {Name})";

        // Just off the middle, where the signal is its own idler.
        var signal = Rounded(double.Lerp(low, high, 0.5 - 2 * RoundedShare), low, high);
        return new(
            DeviceKind.Amplifier,
            [
                [$"gain{path}"],
                [$"efficiency{path}"],
            ]
        )
        {
            Over = Name,
            Signal = signal,
        };
    }

    public Signal NearLowestMode()
    {
        var (mode, kappa) = glance.At(circuit, ["mode(1)", "kappa(1)"]) is [> 0 and var found, > 0 and var width]
            ? (found, width)
            : (UsualFrequency, UsualFrequency);
        double reach = Math.Min(Linewidths * kappa, LargestReach * mode);
        return Rounded(mode, mode - reach, mode + reach);
    }

    /// <summary>
    /// A long line amplifies from its first feed to its last, on both sides of its pump or of half that.
    /// </summary>
    private static GainBand RoundThePump(Circuit circuit)
    {
        var feeds = circuit.Netlist.Feeds;
        double pump = circuit.Netlist.Drives[0].Frequency.Value;
        return new(new(feeds[^1].Path, feeds[0].Path), pump / 4, 3 * pump / 2);
    }

    private Signal Rounded(double value, double low, double high)
    {
        int decimals = Math.Clamp(-(int)Math.Floor(Math.Log10(RoundedShare * (high - low))), 0, 15);
        double start = Math.Round(low, decimals);
        var ends = Arrays.Fill(MostNudges, nudge => Math.Round(high + nudge * Math.Pow(10, -decimals), decimals));
        return new(
            Name,
            Math.Round(value, decimals),
            start,
            ends.FirstOrDefault(end => MissesThePump(start, end), ends[0])
        );
    }

    /// <summary>
    /// A point of the curve that lies on the pump, or on half of it, has a gain that depends on its phase.
    /// </summary>
    private bool MissesThePump(double low, double high) =>
        circuit
            .Netlist.Drives.SelectMany(drive => new[] { drive.Frequency.Value / 2, drive.Frequency.Value })
            .Select(frequency => CurveSteps * (frequency - low) / (high - low))
            .All(place => Math.Abs(place - Math.Round(place)) > LeastMiss);
}
