using static Fluxoid.Cli.Output.Engineering;

namespace Fluxoid.Cli.Reports;

internal static class DriveMapReport
{
    /// <summary>A point is called safe while a state's mixing is below this.</summary>
    private const double SafeMixing = 0.01;

    /// <summary>A crossing's rate is an estimate.</summary>
    private const int RateDigits = 3;
    private const int PlaceDigits = 5;

    public static Page Of(Circuit circuit, DriveMap map)
    {
        var page = new Page().Line(HeadingOf(circuit));
        page.Section($"Map of {circuit.Drives[0].Name}, on {map.Levels} levels");
        page.Table([
            Range("frequency", map.Frequencies, "GHz"),
            Range(map.Amplitude.Name, map.Amplitudes, map.Amplitude.Unit),
        ]);
        page.Section(Verdict(map));
        page.Table(
            ["state", "most mixing", $"points over {Percent(SafeMixing)}", "points lost"],
            map.States.Zip(map.Mixing, (state, mixing) => Row(state, mixing.ToArray()))
        );
        if (map.Crossings.Count == 0)
            return page;
        page.Section("Worst crossings");
        page.Table(
            ["state", "partner", "photons", "frequency", "amplitude", "rate"],
            map.Crossings.Take(Page.LongestList).Select(crossing => Row(crossing, map.Amplitude.Unit))
        );
        return page.Rest(map.Crossings.Count, "crossings");
    }

    /// <summary>The parameters that only set the first drive's frequency or strength are the map's axes.</summary>
    public static string HeadingOf(Circuit circuit) =>
        Heading.Of(circuit, circuit.Drives[0].Values.Where(each => each.Key != "phase").Select(each => each.Value));

    /// <summary>The partner's excited parts, as in <c>Q=1 R=2</c>; empty for a circuit of one part.</summary>
    public static string PartsOf(Crossing crossing) =>
        string.Join(' ', from part in crossing.PartnerParts where part.Value > 0 select $"{part.Key}={part.Value}");

    private static string Verdict(DriveMap map)
    {
        int points = map.Frequencies.Count * map.Amplitudes.Count;
        int risky = Enumerable.Range(0, points).Count(point => map.Mixing.Any(own => !(own.Span[point] < SafeMixing)));
        string limit = Percent(SafeMixing);
        if (risky > 0)
            return $"Not safe at {risky} of {Page.Count(points, "point")}: a state mixes by over {limit}, or is lost";
        return map.Crossings.Count > 0
            ? $"Safe at the map's points, where no state mixes by {limit}, but not on the crossings between them"
            : $"Safe: no state mixes by {limit}, and no crossing was found";
    }

    private static string[] Range(string name, IReadOnlyList<double> values, string unit) =>
        [name, $"{Number(values[0])} to {AsIs(values[^1], unit)}", Page.Count(values.Count, "point")];

    private static string[] Row(string state, double[] mixing) =>
        [
            state,
            Percent(mixing.Where(double.IsFinite).DefaultIfEmpty(double.NaN).Max(), RateDigits),
            $"{mixing.Count(share => share >= SafeMixing)}",
            $"{mixing.Count(double.IsNaN)}",
        ];

    private static string[] Row(Crossing crossing, string unit) =>
        [
            crossing.State,
            $"level {crossing.Partner}" + (PartsOf(crossing) is [_, ..] parts ? $" ({parts})" : ""),
            $"{crossing.Photons}",
            Value(crossing.Frequency, "GHz", PlaceDigits),
            AsIs(crossing.Amplitude, unit, PlaceDigits),
            Value(crossing.Rate, "GHz", RateDigits),
        ];
}
