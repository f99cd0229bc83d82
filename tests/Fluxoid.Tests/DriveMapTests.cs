namespace Fluxoid.Tests;

public class DriveMapTests
{
    private static double[] Evenly(double from, double to, int points) =>
        [.. Enumerable.Range(0, points).Select(i => double.Lerp(from, to, i / (points - 1.0)))];

    [Fact]
    public void TheMapsCrossingsAreTheResonances()
    {
        var circuit = Reference("driven-transmon");
        var map = circuit.MapDrive(new() { Frequencies = Evenly(7, 10, 31), Amplitudes = Evenly(0, 0.6, 7) }, Quietly);
        Assert.True(map.Crossings.Count(crossing => crossing.Partner <= 5) >= 3);
        Assert.Equal(map.Crossings.OrderByDescending(crossing => crossing.Rate), map.Crossings);
        foreach (var crossing in map.Crossings.Where(crossing => crossing.Partner <= 5))
        {
            string pair = $"({crossing.State}, {crossing.Partner}, {crossing.Photons})";
            var there = circuit.With("depth", crossing.Amplitude);
            double rate = there.Evaluate("rate" + pair, Quietly);
            Close(rate, crossing.Rate, 0.15);

            // The map estimates a crossing from up to 50 MHz away.
            Close(there.Evaluate("resonance" + pair, Quietly), crossing.Frequency, 0, 0.01);
        }
    }

    [Fact]
    public void MixingIsAHalfAtACrossingAndLorentzianBesideIt()
    {
        var circuit = Reference("driven-transmon").With("depth", 1.5);
        double centre = circuit.Evaluate("resonance(0, 1, 3)");
        double width = 2 * circuit.Evaluate("rate(0, 1, 3)") / 3;
        var map = circuit.MapDrive(
            new() { Frequencies = [centre, centre + width, centre + 10 * width], Amplitudes = [1.5] },
            Quietly
        );
        Close(
            new double[] { 0, 1, 10 }.Select(offset => (1 - offset / double.Hypot(1, offset)) / 2),
            map.Mixing[0].ToArray(),
            0.1
        );
        Assert.Equal(double.NaN, map.QuasiLevels[1].Span[0]);
        Close(circuit.With("fd", map.Frequencies[2]).Evaluate("quasi_level(1)"), map.QuasiLevels[1].Span[2], 0, 1e-4);
    }

    [Fact]
    public void ADisplacedOscillatorDoesNotMix()
    {
        var circuit = Make(
            "parameters: {p: 0 Phi0}\nground: g\ndrives: {d: {frequency: 7 GHz, parameter: p, amplitude: 0.01 Phi0}}",
            "L: inductor a g EL: 100 GHz, flux: p",
            "C: capacitor a g EC: 0.03 GHz"
        );
        var map = circuit.MapDrive(new() { Frequencies = [6.3, 7.7], Amplitudes = [0, 0.01, 0.02] });
        Assert.All(map.Mixing.SelectMany(own => own.ToArray()), mixing => Assert.InRange(mixing, 0, 1e-5));
        Assert.All(map.QuasiLevels[1].ToArray(), level => Close(Math.Sqrt(8 * 0.03 * 100), level, 1e-5));
        Assert.Empty(map.Crossings);
    }

    [Fact]
    public void AChaoticRangeHasNoValuesAndSaysSo()
    {
        var options = new DriveMapOptions
        {
            Frequencies = [4.9, 5],
            Amplitudes = [0.01, 4],
            Levels = 30,
        };
        var map = Reference("driven-transmon").MapDrive(options, Quietly);
        Assert.Equal([false, true, false, true], map.Mixing[1].ToArray().Select(double.IsNaN));
        Assert.Contains(map.Warnings, warning => warning.Contains("state 1 could not be followed at 2 of 4 points"));
        Assert.Equal(
            map.ToJson(),
            Reference("driven-transmon").MapDrive(options, Quietly with { Threads = 1 }).ToJson()
        );
    }

    [Fact]
    public void ADevicesStatesAndPartnersAreNamedByParts()
    {
        var options = new DriveMapOptions
        {
            Frequencies = [0.62, 0.63],
            Amplitudes = [0.02],
            States = ["La"],
            Levels = 12,
        };
        var worst = Reference("beam-splitter").MapDrive(options).Crossings[0];
        Assert.Equal(("La", 1, 0, 1), (worst.State, worst.Photons, worst.PartnerParts["La"], worst.PartnerParts["Lb"]));
    }

    [Fact]
    public void BadAxesAreRefused()
    {
        var circuit = Reference("driven-transmon");
        Assert.Contains("must rise", Refusal(new() { Amplitudes = [0.2, 0.1] }));
        Assert.Contains("above zero", Refusal(new() { Frequencies = [0, 1] }));
        Assert.Contains("no element 'Q'", Refusal(new() { States = ["Q"] }));
        Assert.Contains("not among the lowest 5", Refusal(new() { States = ["7"], Levels = 5 }));

        string Refusal(DriveMapOptions options) =>
            Assert.Throws<InputException>(() => circuit.MapDrive(options)).Message;
    }
}
